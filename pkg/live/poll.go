package live

import (
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// mostPoints is more than a message has room for. Past it viewers reload, which reduces the points.
const mostPoints = 50_000

type poller struct {
	runner Runner
	query  query.Query
	// marks holds the time of each series' last point, in ns. It is nil before the first poll that succeeds.
	marks map[string]int64
}

func newPoller(runner Runner, q query.Query) *poller {
	q.Purpose, q.SkipCache, q.Legend = query.Panel, true, ""
	q.Builder.Steps = false
	q.Builder.CarryIn, q.Builder.Fill, q.Builder.Limit, q.Builder.Order = false, query.FillNone, 0, query.Ascending
	return &poller{runner: runner, query: q}
}

// poll looks no further than now. A point from a clock that runs ahead is sent
// when its time comes, and one stamped far ahead cannot hide those before it.
func (p *poller) poll(ctx context.Context, now int64) Message {
	message := Message{Until: now}
	latest, err := p.runner.Run(ctx, p.probe(now))
	if err != nil {
		message.Error, message.ErrorCode = err.Error(), messages.CodeOf(err)
		return message
	}
	var gaps []gap
	if gaps, message.Reload = p.advance(latest); message.Reload {
		return message
	}
	// The marks have moved on, so what cannot be sent must be reloaded.
	var ok bool
	message.Frames, ok = p.fetch(ctx, gaps)
	message.Reload = !ok
	return message
}

// probe asks for the last point of each device's series, which a server keeps at hand.
func (p *poller) probe(now int64) query.Query {
	q := p.query
	q.Range = query.Range{From: now, To: now}
	if q.Builder.Read != query.Latest {
		// The last point that meets a condition can take a search through all of history.
		q.Builder.Read, q.Builder.Where, q.Builder.SplitBy = query.Latest, "", nil
	}
	return q
}

// advance moves the marks to the last points, and returns what lies between. A
// series that is new, gone or went back in time changed in more than that.
func (p *poller) advance(latest []*frames.Frame) (gaps []gap, changed bool) {
	marks := make(map[string]int64, len(latest))
	for _, frame := range latest {
		if !isSeries(frame) {
			continue
		}
		key, last := keyOf(frame), timesOf(frame)[frame.Len()-1]
		marks[key] = last
		if mark, known := p.marks[key]; !known || last < mark {
			changed = true
		} else if last > mark {
			gaps = append(gaps, gap{span{mark + 1, last}, key, frame})
		}
	}
	changed = changed || p.marks == nil || len(marks) != len(p.marks)
	p.marks = marks
	return gaps, changed
}

func (p *poller) fetch(ctx context.Context, gaps []gap) ([]*data.Frame, bool) {
	var found []*frames.Frame
	if p.query.Builder.Read == query.Latest {
		for _, g := range gaps {
			found = append(found, g.latest)
		}
		return convert(found)
	}
	points := 0
	for _, w := range windows(gaps) {
		result, err := p.runner.Run(ctx, p.read(w))
		if err != nil {
			return nil, false
		}
		for _, frame := range result {
			if part := p.newPart(frame, w); part != nil {
				found, points = append(found, part), points+part.Len()
			}
		}
		if points > mostPoints {
			return nil, false
		}
	}
	return convert(found)
}

// combines reports whether a series may hold several devices, so that it has no mark of its own.
func (p *poller) combines() bool { return p.query.Builder.SplitBy != nil }

func (p *poller) read(w window) query.Query {
	q := p.query
	q.Builder.Read = query.Raw
	q.Range = query.Range{From: query.Millis(w.first, time.Nanosecond), To: query.Millis(w.last, time.Nanosecond)}
	if !p.combines() && len(w.gaps) < len(p.marks) {
		q.AdHocFilters = slices.Concat(q.AdHocFilters, w.filters(q.Model))
	}
	return q
}

// newPart cuts a series down to the points that viewers lack, or gives nil if there are none.
func (p *poller) newPart(frame *frames.Frame, w window) *frames.Frame {
	if !isSeries(frame) {
		return nil
	}
	wanted := w.span
	if !p.combines() {
		g, ok := w.gaps[keyOf(frame)]
		if !ok {
			return nil
		}
		wanted = g.span
	}
	var rows []int
	for row, t := range timesOf(frame) {
		if wanted.first <= t && t <= wanted.last {
			rows = append(rows, row)
		}
	}
	if len(rows) == 0 {
		return nil
	}
	part := &frames.Frame{Fields: slices.Clone(frame.Fields)}
	for i := range part.Fields {
		part.Fields[i].Values = part.Fields[i].Values.Take(rows)
	}
	return part
}

// convert leaves out legends and the SQL: viewers keep those of their own read.
func convert(found []*frames.Frame) ([]*data.Frame, bool) {
	converted := make([]*data.Frame, len(found))
	for i, frame := range found {
		plain, err := (&frames.Frame{Fields: frame.Fields}).SDK()
		if err != nil {
			return nil, false
		}
		plain.Meta, plain.Fields[1].Config = nil, nil
		converted[i] = plain
	}
	return converted, true
}

func isSeries(frame *frames.Frame) bool {
	return len(frame.Fields) == 2 && frame.Fields[0].Values.Type == column.Timestamp && frame.Len() > 0
}

func timesOf(series *frames.Frame) []int64 { return series.Fields[0].Values.Int64s }

func keyOf(series *frames.Frame) string {
	value := series.Fields[1]
	key, _ := json.Marshal([]any{value.Name, map[string]string(value.Labels)})
	return string(key)
}
