package live

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

const (
	shortestRest = time.Second
	longestRest  = 15 * time.Second
	// largestMessage stays well below the 4 MiB that Grafana queues for a browser before it drops the connection.
	largestMessage = 1 << 20
)

// Runner answers a query. The engine is one.
type Runner interface {
	Run(context.Context, query.Query) ([]*frames.Frame, error)
}

// Message is the outcome of one poll.
type Message struct {
	// Run names one run of a tail, and Seq counts its messages, so that a viewer can tell that it missed some.
	Run string `json:"run"`
	Seq int64  `json:"seq"`
	// Until is how far the poll looked, in epoch milliseconds.
	Until int64 `json:"until"`
	// Frames each hold all points of a series from the frame's first time to its last.
	Frames []*data.Frame `json:"frames,omitempty"`
	// Reload tells viewers to read their range again: something changed that appending cannot show.
	Reload    bool           `json:"reload,omitempty"`
	Error     string         `json:"error,omitempty"`
	ErrorCode *messages.Code `json:"errorCode,omitempty"`
}

// Tail polls until ctx ends or send fails, and sends each Message as JSON.
func Tail(ctx context.Context, runner Runner, q query.Query, send func([]byte) error) error {
	p := newPoller(runner, q)
	run := rand.Text()
	for seq := int64(1); ; seq++ {
		began := time.Now()
		message := p.poll(ctx, began.UnixMilli())
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		message.Run, message.Seq = run, seq
		packet, err := encode(message)
		if err == nil {
			err = send(packet)
		}
		if err != nil {
			return err
		}
		// A costly poll rests longer, so that it never keeps the server busy.
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(min(max(3*time.Since(began), shortestRest), longestRest)):
		}
	}
}

func encode(message Message) ([]byte, error) {
	if packet, err := json.Marshal(message); err == nil && len(packet) <= largestMessage {
		return packet, nil
	}
	message.Frames, message.Reload = nil, true
	return json.Marshal(message)
}
