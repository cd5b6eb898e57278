package live

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/seeded"
)

// store stands in for the engine. It holds the times of each device's points, in milliseconds.
type store struct {
	times map[string][]int64
	// failing is the read mode that fails, if any.
	failing query.Read
	delay   time.Duration
	asked   []query.Query
}

func (s *store) Run(_ context.Context, q query.Query) ([]*frames.Frame, error) {
	time.Sleep(s.delay)
	s.asked = append(s.asked, q)
	if q.Builder.Read == s.failing {
		return nil, errors.New("unreachable")
	}
	var series []frames.Series
	for device, all := range s.times {
		if slices.ContainsFunc(q.AdHocFilters, func(f query.Filter) bool { return !slices.Contains(f.Values, device) }) {
			continue
		}
		times := slices.DeleteFunc(slices.Sorted(slices.Values(all)), func(at int64) bool {
			return at > q.Range.To || (at < q.Range.From && q.Builder.Read != query.Latest)
		})
		if q.Builder.Read == query.Latest {
			times = times[max(0, len(times)-1):]
		}
		series = append(series, frames.Series{
			Name: "v", Labels: data.Labels{"device": device}, Times: times, Values: column.Column{Type: column.Int64, Int64s: times},
		})
	}
	return frames.Style{Clock: frames.Clock{Tick: time.Millisecond}}.Multi(series), nil
}

func (s *store) add(device string, times ...int64) {
	s.times[device] = append(s.times[device], times...)
}

// following returns a poller that has seen the devices a and b with a point at 0.
func following(t require.TestingT, builder query.Builder) (*poller, *store) {
	s := &store{times: map[string][]int64{"a": {0}, "b": {0}}}
	p := newPoller(s, query.Query{Model: iotdb.Tree, Builder: builder})
	require.True(t, p.poll(context.Background(), 0).Reload, "viewers read their range after the first message")
	return p, s
}

func sent(message Message) map[string][]int64 {
	times := map[string][]int64{}
	for _, frame := range message.Frames {
		device := frame.Fields[1].Labels["device"]
		for row := range frame.Rows() {
			times[device] = append(times[device], frame.Fields[0].At(row).(time.Time).UnixMilli())
		}
	}
	return times
}

func TestEachPointIsSentOnceWhateverTheDevicesClocks(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		p, s := following(t, query.Builder{Read: query.Auto})
		got, now := map[string][]int64{"a": {0}, "b": {0}}, int64(0)
		poll := func() {
			message := p.poll(t.Context(), now)
			require.False(t, message.Reload)
			for device, times := range sent(message) {
				require.LessOrEqual(t, slices.Max(times), now)
				got[device] = append(got[device], times...)
			}
		}
		for range 4 {
			for _, device := range []string{"a", "b"} {
				for _, step := range rapid.SliceOfN(rapid.SampledFrom([]int64{1, 1000, 60_000}), 0, 3).Draw(t, "steps") {
					s.add(device, slices.Max(s.times[device])+step)
				}
			}
			now += rapid.SampledFrom([]int64{1, 1000, 200_000}).Draw(t, "pause")
			s.failing = rapid.SampledFrom([]query.Read{"", "", query.Latest}).Draw(t, "failing")
			poll()
		}
		s.failing, now = "", 1e7
		poll()
		require.Equal(t, s.times, got)
	})
}

func TestWhatAppendingCannotShowMakesViewersReload(t *testing.T) {
	for name, change := range map[string]func(*store){
		"a new series":                   func(s *store) { s.add("c", 5) },
		"a series that is gone":          func(s *store) { delete(s.times, "b") },
		"one series in place of another": func(s *store) { s.times = map[string][]int64{"a": {0}, "c": {0}} },
		"a deleted last point":           func(s *store) { s.times["a"] = []int64{-5} },
		"new points that cannot be read": func(s *store) {
			s.add("a", 5)
			s.failing = query.Raw
		},
		"a burst of points": func(s *store) {
			for at := range int64(mostPoints + 1) {
				s.add("a", at+1)
			}
		},
	} {
		p, s := following(t, query.Builder{Read: query.Raw})
		change(s)
		assert.Equal(t, Message{Until: 1e6, Reload: true}, p.poll(t.Context(), 1e6), name)
		assert.False(t, p.poll(t.Context(), 2e6).Reload, "the poll after %s", name)
	}
}

func TestAFailedPollSaysWhy(t *testing.T) {
	p, s := following(t, query.Builder{Read: query.Raw})
	s.failing = query.Latest
	assert.Equal(t, Message{Until: 10, Error: "unreachable"}, p.poll(t.Context(), 10))
}

func TestLatestSendsOnlyTheNewestPointOfTheSeriesThatChanged(t *testing.T) {
	p, s := following(t, query.Builder{Read: query.Latest})
	s.add("a", 3, 4, 11)
	assert.Equal(t, map[string][]int64{"a": {4}}, sent(p.poll(t.Context(), 10)))
}

func TestNewPointsAreReadUnderTheConditionAndNeverCutOrCached(t *testing.T) {
	p, s := following(t, query.Builder{Read: query.Auto, Where: "v > 1", Limit: 1, CarryIn: true})
	s.add("a", 3, 4)
	p.poll(t.Context(), 10)
	read := s.asked[len(s.asked)-1]
	assert.Equal(t, query.Range{From: 0, To: 4}, read.Range)
	assert.Equal(t, query.Raw, read.Builder.Read)
	assert.Equal(t, "v > 1", read.Builder.Where)
	assert.Zero(t, read.Builder.Limit)
	assert.True(t, read.SkipCache)
}

func TestATailNumbersItsMessagesAndRestsLongerAfterASlowPoll(t *testing.T) {
	for poll, period := range map[time.Duration]time.Duration{0: time.Second, 2 * time.Second: 8 * time.Second, time.Minute: 75 * time.Second} {
		synctest.Test(t, func(t *testing.T) {
			var messages []Message
			gone := errors.New("the viewer has left")
			err := Tail(t.Context(), &store{delay: poll}, query.Query{}, func(packet []byte) error {
				var message Message
				require.NoError(t, json.Unmarshal(packet, &message))
				if messages = append(messages, message); len(messages) == 2 {
					return gone
				}
				return nil
			})
			require.ErrorIs(t, err, gone)
			assert.Equal(t, Message{Run: messages[0].Run, Seq: 2, Until: messages[0].Until + period.Milliseconds()}, messages[1])
		})
	}
}

func TestATailStopsWhenTheLastViewerLeaves(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), 2500*time.Millisecond)
		defer cancel()
		s := &store{}
		assert.ErrorIs(t, Tail(ctx, s, query.Query{}, func([]byte) error { return nil }), context.DeadlineExceeded)
		assert.Len(t, s.asked, 3)
	})
}

func TestAMessageThatIsTooLargeForGrafanaBecomesAReload(t *testing.T) {
	huge := data.NewFrame("", data.NewField("v", nil, []string{strings.Repeat("x", largestMessage)}))
	packet, err := encode(Message{Run: "r", Seq: 7, Until: 9, Frames: []*data.Frame{huge}})
	require.NoError(t, err)
	assert.JSONEq(t, `{"run": "r", "seq": 7, "until": 9, "reload": true}`, string(packet))
}
