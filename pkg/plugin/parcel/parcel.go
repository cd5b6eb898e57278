package parcel

import (
	"context"
	"crypto/rand"
	"fmt"
	"regexp"
	"sync"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/data"
	"google.golang.org/grpc/mem"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
)

const (
	// maxSize stays under the 2 GiB that gRPC can send.
	maxSize = 2000 << 20
	// lostAfter gives up on hearing that an answer was sent. gRPC may not tell when a connection breaks.
	lostAfter = time.Minute
)

type parcel struct {
	frames  []frames.Encoded
	size    int
	sending func(bytes int) (sent func())
}

// waiting holds each ticket's *parcel until gRPC collects it or its request ends.
var waiting sync.Map

var ticketName = regexp.MustCompile(`parcel:[A-Z2-7]{26}`)

// Send returns the frames to give the SDK in place of an answer. ctx must be the gRPC request's.
// sending is told the answer's size, and gives the function to call when gRPC is done with it.
func Send(ctx context.Context, refID string, answer []*frames.Frame, sending func(bytes int) (sent func())) (data.Frames, error) {
	encoded, size := make([]frames.Encoded, len(answer)), 0
	for i, frame := range answer {
		var err error
		if encoded[i], err = frame.Encode(refID); err != nil {
			return nil, err
		}
		size += encoded[i].Size()
	}
	if size > maxSize {
		return nil, fmt.Errorf("The answer takes %d MB, more than Grafana can receive. Narrow the time range, or aggregate.", size>>20)
	}
	ticket := "parcel:" + rand.Text()[:26]
	p := &parcel{frames: encoded, size: size, sending: sending}
	waiting.Store(ticket, p)
	context.AfterFunc(ctx, func() { waiting.Delete(ticket) })
	// The SDK fills in an empty refId, which is the user's text and could look like a ticket.
	return data.Frames{{Name: ticket, RefID: "-"}}, nil
}

// collect returns the answer that a response's frames stand for, if they are a ticket.
func collect(sent [][]byte) (*parcel, error) {
	if len(sent) != 1 || !ticketName.Match(sent[0]) {
		return nil, nil
	}
	p, found := waiting.LoadAndDelete(string(ticketName.Find(sent[0])))
	if !found {
		return nil, context.Canceled
	}
	return p.(*parcel), nil
}

// watch wraps the last bytes of a parcel, so as to hear when gRPC has written them.
func (p *parcel) watch(last []byte) mem.Buffer {
	sent := p.sending(p.size)
	lost := time.AfterFunc(lostAfter, sent)
	// gRPC gives only buffers above 1 KB back to their pool.
	last = append(make([]byte, 0, len(last)+2048), last...)
	return mem.NewBuffer(&last, receipt(func() { lost.Stop(); sent() }))
}

// receipt is a pool that is called when its one buffer comes back.
type receipt func()

func (receipt) Get(length int) *[]byte { return new(make([]byte, length)) }

func (r receipt) Put(*[]byte) { r() }
