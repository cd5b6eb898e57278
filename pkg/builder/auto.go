package builder

import (
	"context"
	"slices"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/buckets"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/compile"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/reduce"
)

const (
	pointsPerPixel = 4
	ends           = reduce.First | reduce.Last
	extremes       = reduce.Min | reduce.Max | reduce.ExtremeTimes
)

func (j *job) auto(ctx context.Context) ([]line, error) {
	return j.eachBatch(ctx, layout{byKind: true, drawsPoints: true}, func(ctx context.Context, b *batch) ([]line, error) {
		lines, err := j.fitPanel(ctx, b)
		if err == nil {
			lines, err = j.carryInto(ctx, b, lines)
		}
		return lines, err
	})
}

// fitPanel counts each series' points first, and reduces only those with too many.
func (j *job) fitPanel(ctx context.Context, b *batch) ([]line, error) {
	// A preview counts too where that is cheap, so that it lists the statements that would really run.
	counter := &job{q: j.q, reader: j.reader, database: j.database, preview: j.preview && b.OnValues}
	overview, err := counter.fold(ctx, b, reduce.Count|ends, oneBucket(j.q.Range.From, j.q.Range.End()))
	j.adopt(counter)
	if err != nil {
		return nil, err
	}
	var long []pick
	short := make([][]string, len(b.Types))
	for device, fields := range overview {
		for field, total := range fields {
			if total.Count[0] > j.q.MaxDataPoints {
				long = append(long, pick{device, field})
			} else if total.Count[0] > 0 {
				short[field] = append(short[field], device)
			}
		}
	}
	if len(long) == 0 {
		return j.points(ctx, b)
	}
	j.notice(frames.Info("Series with more points than the panel has pixels are reduced to real points: the lowest and highest " +
		"of each pixel, or the changes of state. For means and totals, set Read to Aggregate."))
	lines, err := j.reduced(ctx, b, long, overview)
	if err != nil {
		return nil, err
	}
	rest, err := j.pointsOf(ctx, b, short)
	return append(lines, rest...), err
}

// adopt takes over what another job has run and noticed.
func (j *job) adopt(other *job) {
	for _, sql := range other.statements {
		j.statement(sql, 0)
	}
	for _, notice := range other.notices {
		j.notice(notice)
	}
}

// pointsOf reads every point of the given devices of each field.
func (j *job) pointsOf(ctx context.Context, b *batch, devices [][]string) ([]line, error) {
	var batches []*batch
	for field, some := range devices {
		slices.Sort(some)
		narrow, err := b.only(field, some)
		if err != nil {
			return nil, err
		}
		batches = append(batches, narrow...)
	}
	parts, err := read.Together(ctx, batches, j.points)
	return slices.Concat(parts...), err
}

// pixels returns fewer buckets than the panel has pixels, which leaves room for
// a carried point. Their length is rounded up to two digits, so that the
// buckets stay put while a range slides or grows.
func (j *job) pixels() window {
	from, end, most := j.q.Range.From, j.q.Range.End(), j.q.MaxDataPoints-2
	if most < 1 {
		return oneBucket(from, end)
	}
	length, scale := (end-from+most-1)/most, int64(1)
	for ; length > 100; scale *= 10 {
		length = (length + 9) / 10
	}
	return j.windowOf(buckets.Clock{Step: buckets.Step{Millis: length * scale}, Zone: time.UTC})
}

func (j *job) reduced(ctx context.Context, b *batch, long []pick, overview folded) ([]line, error) {
	outline := j.outlineNumbers
	if !b.Types[0].Numeric() {
		outline = j.outlineStates
	}
	pointsOf, err := outline(ctx, b, overview)
	if err != nil || j.preview {
		return nil, err
	}
	var lines []line
	values := 0
	for _, p := range long {
		l := b.line(p.device, p.field)
		if l.Times, l.Values = pointsOf(p); len(l.Times) > 0 {
			lines, values = append(lines, l), values+len(l.Times)
		}
	}
	return lines, j.reader.Reserve(ctx, int64(values))
}

type outliner func(pick) ([]int64, column.Column)

// outlineNumbers keeps each pixel's lowest and highest point, and the series'
// first and last. Where a series has a gap, it also keeps each pixel's first and
// last, or the line would cross the gap from a spike.
func (j *job) outlineNumbers(ctx context.Context, b *batch, overview folded) (outliner, error) {
	w, needs := j.pixels(), extremes
	if !b.Serves(needs) {
		needs |= ends // The points are streamed anyway.
	}
	peaks, err := j.fold(ctx, b, needs, w)
	edges := overview
	if needs.Has(ends) {
		edges = peaks
	} else if err == nil && peaks.hasGap(overview, j.q.MaxDataPoints) {
		edges, err = j.fold(ctx, b, ends, w)
	}
	return func(p pick) ([]int64, column.Column) {
		var picks []*reduce.Picks
		if fields := peaks[p.device]; fields != nil {
			picks = append(picks, &fields[p.field].Min, &fields[p.field].Max)
		}
		if fields := edges[p.device]; fields != nil {
			picks = append(picks, &fields[p.field].Last, &fields[p.field].First)
		}
		return reduce.Outline(b.Types[p.field], picks...)
	}, err
}

func (f folded) hasGap(overview folded, longerThan int64) bool {
	for device, fields := range f {
		for i, field := range fields {
			if overview[device] != nil && overview[device][i].Count[0] > longerThan && field.HasGap() {
				return true
			}
		}
	}
	return false
}

func (j *job) outlineStates(ctx context.Context, b *batch, _ folded) (outliner, error) {
	w := j.pixels()
	edges := j.edgesOf(w)
	devices, err := scan[[]*reduce.States]{
		sql: b.Points(j.span(), compile.EachInTime, 0), timed: true, columns: len(b.Types), passing: true,
		open: func(_ string, tally *read.Tally) ([]*reduce.States, error) {
			fields := make([]*reduce.States, len(b.Types))
			if err := tally.Keep(w.grid.Len()*len(fields), 0); err != nil {
				return nil, err
			}
			for i, t := range b.Types {
				fields[i] = reduce.NewStates(t, edges, pointsPerPixel*int(j.q.MaxDataPoints)-1)
			}
			return fields, nil
		},
		visit: func(fields []*reduce.States, times []int64, columns []column.Column, _ *read.Tally) error {
			for i, field := range fields {
				field.Add(times, &columns[i])
			}
			return nil
		},
	}.run(ctx, j, b)
	return func(p pick) ([]int64, column.Column) {
		if devices[p.device] == nil {
			return nil, column.Column{}
		}
		return devices[p.device][p.field].Points()
	}, err
}
