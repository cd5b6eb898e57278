package parcel

import (
	"context"
	"crypto/rand"
	"fmt"
	"regexp"
	"sync"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
)

// maxSize stays under the 2 GiB that gRPC can send.
const maxSize = 2000 << 20

// waiting holds each ticket's []frames.Encoded until its request ends.
var waiting sync.Map

var ticketName = regexp.MustCompile(`parcel:[A-Z2-7]{26}`)

// Send returns the frames to give the SDK in place of an answer. ctx must be the gRPC request's.
func Send(ctx context.Context, refID string, answer []*frames.Frame) (data.Frames, error) {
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
	waiting.Store(ticket, encoded)
	context.AfterFunc(ctx, func() { waiting.Delete(ticket) })
	// The SDK fills in an empty refId, which is the user's text and could look like a ticket.
	return data.Frames{{Name: ticket, RefID: "-"}}, nil
}

// collect returns the answer that a response's frames stand for, if they are a ticket.
func collect(sent [][]byte) ([]frames.Encoded, error) {
	if len(sent) != 1 || !ticketName.Match(sent[0]) {
		return nil, nil
	}
	encoded, found := waiting.LoadAndDelete(string(ticketName.Find(sent[0])))
	if !found {
		return nil, context.Canceled
	}
	return encoded.([]frames.Encoded), nil
}
