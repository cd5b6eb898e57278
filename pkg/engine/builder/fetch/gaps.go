package fetch

import (
	"context"
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// pointsAtOnce is the most points that an aggregate holds in memory to find the gaps between them.
const pointsAtOnce = 250_000

// noGap marks two neighbouring points between which no point fails the conditions.
const noGap = math.MaxInt64

// PointsWithGaps returns the points that pass the conditions, and a null wherever
// a run of points that fail them begins. Such a point ends the holding of the one before it.
//
// The failing points are those of a second read, without the conditions, that the
// first one lacks. NOT would miss the points for which a condition is null.
func (f Fetcher) PointsWithGaps(ctx context.Context, b *Batch, w Window) (Points, error) {
	return f.pointsWithGaps(ctx, b, w, true)
}

func (f Fetcher) pointsWithGaps(ctx context.Context, b *Batch, w Window, counted bool) (Points, error) {
	all := b.allPoints()
	// A point that is written between the two reads would seem to fail.
	newest, err := f.Nearest(ctx, all, Search{w, aggregate.Last})
	if err != nil {
		return nil, err
	}
	passing, err := f.collect(ctx, b, collecting{span: f.spanOf(w), uncounted: !counted})
	if err != nil {
		return nil, err
	}
	gaps, err := scan[[]gapFinder]{
		sql: selectPoints(f.spanOf(w), anyOrder, 0), timed: true, columns: len(b.Types),
		open: func(device string, _ *limits.Usage) ([]gapFinder, error) {
			fields := make([]gapFinder, len(b.Types))
			for field := range fields {
				series := SeriesID{device, field}
				fields[field] = newGapFinder(passing[series].Times, newest[series])
			}
			return fields, nil
		},
		visit: func(fields []gapFinder, times []int64, columns []column.Column, _ *limits.Usage) error {
			for field, finder := range fields {
				finder.add(times, &columns[field])
			}
			return nil
		},
	}.run(ctx, f, all)
	for device, fields := range gaps {
		for field, finder := range fields {
			series := SeriesID{device, field}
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
	newest aggregate.Point
}

func newGapFinder(passing []int64, newest aggregate.Point) gapFinder {
	return gapFinder{passing: passing, gaps: slices.Repeat([]int64{noGap}, len(passing)+1), newest: newest}
}

// add takes any of the series' points, in any order.
func (g gapFinder) add(times []int64, values *column.Column) {
	if !g.newest.Exists() {
		return
	}
	for row, t := range times {
		if values.IsNull(row) || t > g.newest.Time {
			continue
		}
		if next, passes := slices.BinarySearch(g.passing, t); !passes {
			g.gaps[next] = min(g.gaps[next], t)
		}
	}
}

func (g gapFinder) insertNulls(values column.Column, t column.Type) frames.Series {
	var times []int64
	var rows []int
	for i, gap := range g.gaps {
		if gap != noGap {
			times, rows = append(times, gap), append(rows, -1)
		}
		if i < len(g.passing) {
			times, rows = append(times, g.passing[i]), append(rows, i)
		}
	}
	values.Type = t
	return frames.Series{Times: times, Values: values.Take(rows)}
}

// NeedsGaps reports whether Buckets also reads the points that fail the conditions, since they end held time.
func NeedsGaps(b *Batch, needs aggregate.Needs) bool {
	return needs.Has(aggregate.Held) && b.PicksPoints()
}

// bucketsWithGaps works out held time under conditions that pick points.
func (f Fetcher) bucketsWithGaps(ctx context.Context, b *Batch, needs aggregate.Needs, w Window) (DeviceBuckets, error) {
	whole, edges := DeviceBuckets{}, w.Edges(f.Reader.Traits.Tick)
	err := f.inParts(ctx, b.allPoints(), w.From, w.End, func(part Window) error {
		points, err := f.pointsWithGaps(ctx, b, part, false)
		if err != nil {
			return err
		}
		for series, one := range points {
			if whole[series.Device] == nil {
				values := int64((len(whole) + 1) * len(b.Types) * w.Grid.Len())
				if err := f.Reader.CheckAndAcquireSlot(ctx, values); err != nil {
					return err
				}
				whole[series.Device] = emptyBuckets(b, needs, w.Grid.Len())
			}
			whole[series.Device][series.Field].AddWithGaps(edges, one.Times, &one.Values, f.Counter)
		}
		return nil
	})
	return whole, err
}

// inParts calls visit, in order of time, for parts of [from, end) that hold at most pointsAtOnce points.
func (f Fetcher) inParts(ctx context.Context, b *Batch, from, end int64, visit func(Window) error) error {
	points, err := f.countPoints(ctx, b, from, end)
	switch {
	case err != nil:
		return err
	case points == 0 && !f.DryRun:
		return nil
	case points <= pointsAtOnce || end-from == 1:
		if err := f.Reader.AcquireSlot(ctx, 2*points); err != nil {
			return err
		}
		return visit(OneBucket(from, end))
	}
	middle := from + (end-from)/2
	if err := f.inParts(ctx, b, from, middle, visit); err != nil {
		return err
	}
	return f.inParts(ctx, b, middle, end, visit)
}
