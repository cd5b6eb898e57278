package builder

import (
	"context"
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/compile"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/reduce"
)

// pointsAtOnce is the most points that an aggregate holds in memory to find the gaps between them.
const pointsAtOnce = 250_000

// noGap marks two neighbouring points between which no point fails the conditions.
const noGap = math.MaxInt64

// pointsWithGaps returns the points that pass the conditions, and a null wherever
// a run of points that fail them begins. Such a point ends the holding of the one before it.
//
// The failing points are those of a second read, without the conditions, that the
// first one lacks. NOT would miss the points for which a condition is null.
func (j *job) pointsWithGaps(ctx context.Context, b *batch, w window, counted bool) (map[pick]frames.Series, error) {
	all := b.allPoints()
	// A point that is written between the two reads would seem to fail.
	newest, err := j.nearest(ctx, all, search{w, reduce.Last})
	if err != nil {
		return nil, err
	}
	passing, err := j.collect(ctx, b, collecting{span: j.spanOf(w), uncounted: !counted})
	if err != nil {
		return nil, err
	}
	gaps, err := scan[[]gapFinder]{
		sql: all.Points(j.spanOf(w), compile.AnyOrder, 0), timed: true, columns: len(b.Types),
		open: func(device string, _ *read.Tally) ([]gapFinder, error) {
			fields := make([]gapFinder, len(b.Types))
			for field := range fields {
				series := pick{device, field}
				fields[field] = newGapFinder(passing[series].Times, newest[series])
			}
			return fields, nil
		},
		visit: func(fields []gapFinder, times []int64, columns []column.Column, _ *read.Tally) error {
			for field, finder := range fields {
				finder.add(times, &columns[field])
			}
			return nil
		},
	}.run(ctx, j, all)
	for device, fields := range gaps {
		for field, finder := range fields {
			series := pick{device, field}
			passing[series] = finder.insertNulls(passing[series].Values, b.Types[field])
		}
	}
	return passing, err
}

// gapFinder finds the first failing point before each passing one, and after the last.
type gapFinder struct {
	passing []int64
	// gaps[i] is the time of the first failing point between passing[i-1] and passing[i].
	gaps   []int64
	newest reduce.Point
}

func newGapFinder(passing []int64, newest reduce.Point) gapFinder {
	return gapFinder{passing: passing, gaps: slices.Repeat([]int64{noGap}, len(passing)+1), newest: newest}
}

// add takes any of the series' points, in any order.
func (f gapFinder) add(times []int64, values *column.Column) {
	if !f.newest.Exists() {
		return
	}
	for row, t := range times {
		if values.IsNull(row) || t > f.newest.Time {
			continue
		}
		if next, passes := slices.BinarySearch(f.passing, t); !passes {
			f.gaps[next] = min(f.gaps[next], t)
		}
	}
}

func (f gapFinder) insertNulls(values column.Column, t column.Type) frames.Series {
	var times []int64
	var rows []int
	for i, gap := range f.gaps {
		if gap != noGap {
			times, rows = append(times, gap), append(rows, -1)
		}
		if i < len(f.passing) {
			times, rows = append(times, f.passing[i]), append(rows, i)
		}
	}
	values.Type = t
	return frames.Series{Times: times, Values: values.Take(rows)}
}

func foldsWithGaps(b *batch, needs reduce.Needs) bool {
	return needs.Has(reduce.Held) && b.PicksPoints()
}

// foldWithGaps works out held time under conditions that pick points.
func (j *job) foldWithGaps(ctx context.Context, b *batch, needs reduce.Needs, w window) (folded, error) {
	whole, edges := folded{}, j.edgesOf(w)
	err := j.inParts(ctx, b.allPoints(), w.from, w.end, func(part window) error {
		points, err := j.pointsWithGaps(ctx, b, part, false)
		if err != nil {
			return err
		}
		for series, one := range points {
			if whole[series.device] == nil {
				values := int64((len(whole) + 1) * len(b.Types) * w.grid.Len())
				if err := j.reader.Admit(ctx, values); err != nil {
					return err
				}
				whole[series.device] = emptyBuckets(b, needs, w.grid.Len())
			}
			whole[series.device][series.field].AddWithGaps(edges, one.Times, &one.Values, j.counter)
		}
		return nil
	})
	return whole, err
}

// inParts calls visit, in order of time, for parts of [from, end) that hold at most pointsAtOnce points.
func (j *job) inParts(ctx context.Context, b *batch, from, end int64, visit func(window) error) error {
	points, err := j.countPoints(ctx, b, from, end)
	switch {
	case err != nil:
		return err
	case points == 0 && !j.preview:
		return nil
	case points <= pointsAtOnce || end-from == 1:
		if err := j.reader.Place(ctx, 2*points); err != nil {
			return err
		}
		return visit(oneBucket(from, end))
	}
	middle := from + (end-from)/2
	if err := j.inParts(ctx, b, from, middle, visit); err != nil {
		return err
	}
	return j.inParts(ctx, b, middle, end, visit)
}
