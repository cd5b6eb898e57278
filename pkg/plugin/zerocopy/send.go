package zerocopy

import (
	"context"
	"crypto/rand"
	"regexp"
	"slices"
	"sync"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/data"
	"google.golang.org/grpc/mem"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// releaseTimeout gives up on hearing that a result was sent. gRPC may not tell when a connection breaks.
const releaseTimeout = time.Minute

type pendingResult struct {
	frames  []frames.Encoded
	size    int
	sending func(bytes int) (sent func())
}

// pending holds each placeholder's *pendingResult until gRPC collects it or its request ends.
var pending sync.Map

var placeholderName = regexp.MustCompile(`zerocopy:[A-Z2-7]{26}`)

// Send returns the frames to give the SDK in place of a result. ctx must be the gRPC request's.
// sending is told the result's size, and gives the function to call when gRPC is done with it.
func Send(
	ctx context.Context, refID string, result []*frames.Frame, sending func(bytes int) (sent func()),
) (data.Frames, error) {
	encoded, err := encode(ctx, refID, result)
	if err != nil {
		return nil, err
	}
	size := 0
	for _, frame := range encoded {
		size += frame.Size()
	}
	placeholder := "zerocopy:" + rand.Text()[:26]
	p := &pendingResult{frames: encoded, size: size, sending: sending}
	pending.Store(placeholder, p)
	context.AfterFunc(ctx, func() { pending.Delete(placeholder) })
	// The SDK fills in an empty refId, which is the user's text and could look like a placeholder.
	return data.Frames{{Name: placeholder, RefID: "-"}}, nil
}

// encode works on many frames side by side. Each costs Arrow some time, however small it is.
func encode(ctx context.Context, refID string, result []*frames.Frame) ([]frames.Encoded, error) {
	const framesAtOnce = 256
	parts, err := limits.ParallelMap(ctx, slices.Collect(slices.Chunk(result, framesAtOnce)),
		func(_ context.Context, some []*frames.Frame) (encoded []frames.Encoded, err error) {
			encoded = make([]frames.Encoded, len(some))
			for i := 0; i < len(some) && err == nil; i++ {
				encoded[i], err = some[i].Encode(refID)
			}
			return encoded, err
		})
	return slices.Concat(parts...), err
}

// takePending returns the result that a response's frames stand for, if they are a placeholder.
func takePending(sent [][]byte) (*pendingResult, error) {
	if len(sent) != 1 || !placeholderName.Match(sent[0]) {
		return nil, nil
	}
	p, found := pending.LoadAndDelete(string(placeholderName.Find(sent[0])))
	if !found {
		return nil, context.Canceled
	}
	return p.(*pendingResult), nil
}

// notifyWhenSent wraps the last bytes of a result, so that gRPC reports when it has written them.
func (p *pendingResult) notifyWhenSent(last []byte) mem.Buffer {
	sent := p.sending(p.size)
	lost := time.AfterFunc(releaseTimeout, sent)
	// gRPC gives only buffers above 1 KB back to their pool.
	last = append(make([]byte, 0, len(last)+2048), last...)
	return mem.NewBuffer(&last, onRelease(func() { lost.Stop(); sent() }))
}

// onRelease is called when gRPC has sent a buffer. gRPC reports that only by returning the buffer to its pool.
type onRelease func()

func (onRelease) Get(length int) *[]byte { return new(make([]byte, length)) }

func (r onRelease) Put(*[]byte) { r() }
