package timeline

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// Feed is the signals that one batch gives.
type Feed struct {
	Batch *source.Batch
	// Signals has the signal of each field.
	Signals []int
	// Shared, if set, holds the rows of the batch's one series, which stands for every device.
	Shared *column.Points
	// sharedPast is what is known before those.
	sharedPast past
	// IsRead says that InRange holds the points in the range already.
	IsRead  bool
	InRange source.Points
}

// Widen adds to a reach what the signals need to tell how long their values hold.
func (s *Spec) Widen(reach Reach) Reach {
	for _, signal := range s.Signals {
		reach.Before = reach.Before || signal.FindsOutages || signal.IsEndStamped || signal.IsCleaned
		reach.After = reach.After || signal.IsEndStamped || (signal.FindsOutages && s.End <= s.Now)
	}
	return reach
}

// Reach says what is needed of each signal, beside its points in the range.
type Reach struct {
	// Before asks for the last point before the range, and After for the first one after it.
	Before, After bool
	// Passing looks past the points that fail the batch's conditions, as a counter does.
	Passing bool
	// SkipNaN asks for the nearest number as well, where one of those is NaN.
	SkipNaN bool
	// Closing asks for a point just after the range, if the range ends before a whole second.
	Closing bool
	// Gaps lets a point that fails the batch's conditions end the holding.
	Gaps bool
}

// outside holds a batch's points on the two sides of the range.
type outside struct {
	before, after source.Points
	// pasts has an entry for each series in before.
	pasts map[source.SeriesID]past
}

func (r *Reader) readOutside(ctx context.Context, feed Feed) (found outside, err error) {
	b, end := feed.Batch, r.Range.End
	var reads []func(context.Context) error
	if r.Reach.Before {
		reads = append(reads, func(ctx context.Context) (err error) {
			if found.before, err = r.nearest(ctx, b, source.LastBefore(r.Range.From)); err != nil {
				return err
			}
			found.pasts, err = r.lookBack(ctx, feed, found.before)
			return err
		})
	}
	if r.Reach.After || (r.Reach.Closing && r.Spec.Stop == r.Spec.End) {
		reads = append(reads, func(ctx context.Context) (err error) {
			if r.Reach.After {
				found.after, err = r.nearest(ctx, b, source.FirstFrom(end))
			} else {
				found.after, err = r.Source.Nearest(ctx, b, source.Search{Range: calendar.Range{From: end, End: end + 1}})
			}
			return err
		})
	}
	err = limits.ParallelEach(ctx, reads, func(ctx context.Context, read func(context.Context) error) error { return read(ctx) })
	return found, err
}

// nearest returns the points on one side of the range. A null at the range's edge stands for any nearer ones that fail
// the batch's conditions.
func (r *Reader) nearest(ctx context.Context, b *source.Batch, search source.Search) (source.Points, error) {
	search.Adjacent, search.SkipNaN = true, r.Reach.SkipNaN
	adjacent, err := r.Source.Nearest(ctx, b, search)
	if err != nil || !r.Reach.Passing || !b.PicksPoints() {
		return adjacent, err
	}
	search.Adjacent = false
	passing, err := r.Source.Nearest(ctx, b, search)
	edge := query.Ticks(search.From, r.Spec.Tick)
	if search.Last {
		edge = query.Ticks(search.End, r.Spec.Tick) - 1
	}
	for id, points := range passing {
		if _, isAdjacent := adjacent[id]; !isAdjacent {
			points.AppendNull(edge)
			passing[id] = points.Sorted()
		}
	}
	return passing, err
}

// ReadShared returns a feed with all rows that any timeline can need of a batch's one series.
func (r Reader) ReadShared(ctx context.Context, b *source.Batch, usage *limits.Usage) (Feed, error) {
	r.Reach.Before, r.Reach.After, r.depth = true, true, recentPoints
	feed := Feed{Batch: b, Signals: []int{0}, Shared: &column.Points{}}
	around, err := r.readOutside(ctx, feed)
	if err != nil {
		return feed, err
	}
	within, err := r.Source.Points(ctx, b, r.Range, source.PointOptions{}, usage)
	id := source.SeriesID{Device: b.Devices[0]}
	for _, part := range []column.Points{around.before[id], within[id], around.after[id]} {
		feed.Shared.Append(&part, 0, part.Len())
	}
	feed.sharedPast = around.pastOf(id)
	return feed, err
}

// pointsAtOnce is the most points of a feed under conditions that are in memory at once.
const pointsAtOnce = 250_000

// inParts cuts a range into parts that hold at most pointsAtOnce points of a batch.
func (r *Reader) inParts(ctx context.Context, b *source.Batch, whole calendar.Range) ([]Part, error) {
	counts, err := source.Counts(ctx, r.Source, b.AllPoints(), whole)
	if err != nil || counts.Points(-1) <= pointsAtOnce || whole.End-whole.From == 1 {
		return []Part{{Range: whole}}, err
	}
	middle := whole.From + (whole.End-whole.From)/2
	halves, err := limits.ParallelMap(ctx, []calendar.Range{{From: whole.From, End: middle}, {From: middle, End: whole.End}},
		func(ctx context.Context, half calendar.Range) ([]Part, error) { return r.inParts(ctx, b, half) })
	return slices.Concat(halves...), err
}

// A signal is sparse if the densest has sparseRatio times its points, and it has at most pointsAtOnce.
const sparseRatio = 20

// setSparseApart moves the sparse signals of the tree model to a feed of their own.
func (r *Reader) setSparseApart(ctx context.Context) error {
	last := len(r.Feeds) - 1
	if last < 0 || r.Feeds[last].Batch.Model != iotdb.Tree || len(r.Feeds[last].Signals) < 2 || r.Feeds[last].Batch.PicksPoints() {
		return nil
	}
	all, most := r.Feeds[last], int64(0)
	counts, err := source.Counts(ctx, r.Source, all.Batch, r.Range)
	for field := range all.Signals {
		most = max(most, counts.Points(field))
	}
	feedOf := func(isSparse bool) Feed {
		fields := column.RowsWhere(len(all.Signals), func(field int) bool {
			return isSparse == (counts.Points(field) <= min(most/sparseRatio, pointsAtOnce))
		})
		return Feed{Batch: all.Batch.OnlyFields(fields...), Signals: column.Pick(all.Signals, fields)}
	}
	// In chunks of one row, tests have it done for few points too.
	if sparse := feedOf(true); len(sparse.Signals) > 0 && most > 0 && (most >= pointsAtOnce || r.Spec.ChunkRows == 1) {
		r.Feeds = append(slices.Clone(r.Feeds[:last]), sparse, feedOf(false))
	}
	return err
}
