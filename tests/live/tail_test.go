// Package live_test follows real servers through the built binary's live channels.
package live_test

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// patience is how many polls a test waits for something that should take one.
const patience = 40

type message struct {
	Run    string
	Seq    int64
	Until  int64
	Frames []*data.Frame
	Reload bool
	Error  string
}

type point struct {
	Nanos int64
	Value any
}

// pathOf hashes a query. Go's JSON is canonical as long as the text has no <, > or &.
func pathOf(t *testing.T, q rig.JSON) string {
	text, err := json.Marshal(q)
	require.NoError(t, err)
	return fmt.Sprintf("tail/%x", sha256.Sum256(text))
}

// tail is a channel as its viewers receive it.
type tail struct {
	t      *testing.T
	stream *rig.Stream
	last   message
}

// follow opens a channel, and waits for its first poll.
func follow(t *testing.T, d *rig.DataSource, q rig.JSON) *tail {
	t.Helper()
	joined, err := d.Subscribe(pathOf(t, q), q)
	require.NoError(t, err)
	require.Equal(t, backend.SubscribeStreamStatusOK, joined.Status)
	tl := &tail{t: t, stream: d.Stream(pathOf(t, q), q)}
	first := tl.next()
	require.Empty(t, first.Error)
	require.True(t, first.Reload)
	require.Empty(t, first.Frames)
	return tl
}

func (tl *tail) next() message {
	tl.t.Helper()
	var m message
	require.NoError(tl.t, json.Unmarshal(tl.stream.Next(), &m))
	require.Equal(tl.t, tl.last.Seq+1, m.Seq)
	tl.last = m
	return m
}

// await skips to the first message that passes a test.
func (tl *tail) await(wanted func(message) bool) message {
	tl.t.Helper()
	for range patience {
		if m := tl.next(); wanted(m) {
			return m
		}
	}
	tl.t.Fatalf("The message did not come. The last one was %+v.", tl.last)
	return message{}
}

// drain returns, by a label's value, every point that is sent until a poll that began after the call.
// Nothing may need a reload: the points alone must do.
func (tl *tail) drain(label string) map[string][]point {
	tl.t.Helper()
	now, points := time.Now().UnixMilli(), map[string][]point{}
	tl.await(func(m message) bool {
		require.False(tl.t, m.Reload)
		require.Empty(tl.t, m.Error)
		for _, frame := range m.Frames {
			name := frame.Fields[1].Labels[label]
			points[name] = append(points[name], pointsOf(frame)...)
		}
		return m.Until > now
	})
	return points
}

func pointsOf(frame *data.Frame) []point {
	points := make([]point, frame.Rows())
	for i := range points {
		at, _ := frame.Fields[0].ConcreteAt(i)
		value, _ := frame.Fields[1].ConcreteAt(i)
		points[i] = point{at.(time.Time).UnixNano(), value}
	}
	return points
}

// at is the point that a server stores for a time in its own ticks.
func at(s rig.Server, ticks int64, value any) point { return point{ticks * int64(s.Tick), value} }

// plant writes the series `v` of some devices in one of the two models.
type plant struct {
	query rig.JSON
	// label tells the devices apart, and name gives its value for one.
	label string
	name  func(device string) string
	write func(device string, times []int64, values ...float64)
}

func treePlant(t *testing.T, s rig.Server) plant {
	prefix := rig.Prefix(t)
	name := func(device string) string { return prefix + "." + device }
	return plant{rig.JSON{"series": []string{prefix + ".*.v"}}, "device", name,
		func(device string, times []int64, values ...float64) { s.Insert(t, name(device), "v", times, values) }}
}

func tablePlant(t *testing.T, s rig.Server) plant {
	table := rig.TableName(t)
	return plant{rig.JSON{"model": "table", "table": table, "columns": []string{"v"}}, "unit", func(device string) string { return device },
		func(device string, times []int64, values ...float64) {
			s.InsertRows(t, table, map[string]string{"site": "one", "unit": device}, times, rig.JSON{"v": values})
		}}
}

// inBothModels runs a test in parallel on each of the servers, in each model that it has.
func inBothModels(t *testing.T, servers []rig.Server, test func(*testing.T, rig.Server, plant)) {
	rig.Each(t, servers, func(t *testing.T, s rig.Server) {
		for name, model := range map[string]func(*testing.T, rig.Server) plant{"tree": treePlant, "table": tablePlant} {
			if name == "tree" || s.Major >= 2 {
				t.Run(name, func(t *testing.T) {
					t.Parallel()
					test(t, s, model(t, s))
				})
			}
		}
	})
}
