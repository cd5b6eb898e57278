package engine

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"sync"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

type flightKey [sha256.Size]byte

// identity is the same for queries that must give the same result.
func identity(q query.Query) flightKey {
	encoded, _ := json.Marshal(q) // A query holds only what it read from JSON, and numbers.
	return sha256.Sum256(append(encoded, q.Zone.String()...))
}

// flights runs identical reads once. Unlike singleflight, it cancels a read
// when, and only when, the last caller has left.
type flights struct {
	// joined is called for each caller that has become part of a read that was already running.
	joined  func()
	mu      sync.Mutex
	running map[flightKey]*flight
}

type flight struct {
	callers int
	cancel  context.CancelFunc
	done    chan struct{}
	result  []*frames.Frame
	err     error
}

func (f *flights) join(
	ctx context.Context, key flightKey, work func(context.Context) ([]*frames.Frame, error),
) ([]*frames.Frame, error) {
	f.mu.Lock()
	shared := f.running[key]
	if shared == nil {
		shared = f.start(ctx, key, work)
	} else {
		f.joined()
	}
	shared.callers++
	f.mu.Unlock()
	defer f.leave(key, shared)

	select {
	case <-shared.done:
		return shared.result, shared.err
	case <-ctx.Done():
		return nil, messages.CanceledInGrafana.With(ctx.Err())
	}
}

func (f *flights) start(ctx context.Context, key flightKey, work func(context.Context) ([]*frames.Frame, error)) *flight {
	ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	shared := &flight{cancel: cancel, done: make(chan struct{})}
	if f.running == nil {
		f.running = map[flightKey]*flight{}
	}
	f.running[key] = shared
	go func() {
		shared.result, shared.err = work(ctx)
		f.mu.Lock()
		f.forget(key, shared)
		f.mu.Unlock()
		close(shared.done)
	}()
	return shared
}

func (f *flights) leave(key flightKey, shared *flight) {
	f.mu.Lock()
	defer f.mu.Unlock()
	shared.callers--
	if shared.callers == 0 {
		f.forget(key, shared)
		shared.cancel()
	}
}

func (f *flights) forget(key flightKey, shared *flight) {
	if f.running[key] == shared {
		delete(f.running, key)
	}
}
