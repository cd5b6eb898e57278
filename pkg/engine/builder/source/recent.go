package source

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

const (
	// widening is how much longer each further look is, and how much longer than it asks for a series' look may be.
	widening = 4
	// mostExcess is how many times the points that are wanted a look may find, before it is given up for a shorter one.
	mostExcess = 64
)

// lookBack is the search for one series' last points. It has those from end on, and looks at length before that next.
type lookBack struct {
	device             string
	first, end, length int64
	found              column.Points
}

// Recent returns the last n points of some series before a time, or all if they have fewer. No statement can limit each
// series by itself, so it reads short ranges, which the series of like density share.
func Recent(
	ctx context.Context, from Source, b *Batch, wanted []SeriesID, end int64, n int, scratch func() *limits.Usage,
) (Points, error) {
	reads := b.OnlySeries(wanted)
	found, err := limits.ParallelMap(ctx, reads, func(ctx context.Context, read FieldBatch) ([]*lookBack, error) {
		return lookBackIn(ctx, from, read.Batch, end, n, scratch)
	})
	points := Points{}
	for i, all := range found {
		for _, l := range all {
			last := column.AllRows(l.found.Len())[max(0, l.found.Len()-n):]
			points[SeriesID{Device: l.device, Field: reads[i].Field}] = l.found.Take(last)
		}
	}
	return points, err
}

// lookBackIn searches each device of a batch that has one field.
func lookBackIn(ctx context.Context, from Source, b *Batch, end int64, n int, scratch func() *limits.Usage) (all []*lookBack, err error) {
	extents, err := from.Summaries(ctx, b.AllPoints(), LastBefore(end).AsOneBucket(), Extent)
	for device, fields := range extents {
		if extent := fields[0]; extent.Points() > 0 {
			l := &lookBack{device: device, first: query.Millis(extent.First.Times[0], b.Traits.Tick)}
			l.end = query.Millis(extent.Last.Times[0], b.Traits.Tick) + 1
			l.length = int64(math.Ceil(float64(l.end-l.first) * min(1, 1.5*float64(n)/float64(extent.Points()))))
			all = append(all, l)
		}
	}
	for open := slices.Clone(all); len(open) > 0 && err == nil; {
		err = limits.ParallelEach(ctx, sharedLooks(open), func(ctx context.Context, look sharedLook) error {
			usage := scratch()
			defer usage.Release()
			return look.read(ctx, from, b, n, usage)
		})
		open = slices.DeleteFunc(open, func(l *lookBack) bool { return l.found.Len() >= n || l.end <= l.first })
	}
	return all, err
}

// sharedLook is one range that serves several searches.
type sharedLook struct {
	calendar.Range
	members  []*lookBack
	shortest int64
}

func sharedLooks(open []*lookBack) (looks []sharedLook) {
	slices.SortFunc(open, func(a, b *lookBack) int {
		return cmp.Or(cmp.Compare(a.length, b.length), cmp.Compare(a.device, b.device))
	})
	for _, l := range open {
		own := calendar.Range{From: max(l.first, l.end-l.length), End: l.end}
		joined := func(look sharedLook) calendar.Range {
			return calendar.Range{From: min(look.From, own.From), End: max(look.End, own.End)}
		}
		i := slices.IndexFunc(looks, func(look sharedLook) bool { return joined(look).Length() <= widening*float64(look.shortest) })
		if i < 0 {
			i, looks = len(looks), append(looks, sharedLook{Range: own, shortest: l.length})
		}
		looks[i].Range, looks[i].members = joined(looks[i]), append(looks[i].members, l)
	}
	return looks
}

func (look sharedLook) read(ctx context.Context, from Source, b *Batch, n int, usage *limits.Usage) error {
	var devices []string
	for _, l := range look.members {
		devices = append(devices, l.device)
	}
	options := PointOptions{MostOfSeries: mostExcess * n}
	if look.shortest == 1 {
		options.MostOfSeries = 0
	}
	found, err := from.Points(ctx, b.OnlyDevices(devices)[0], look.Range, options, usage)
	isTooLong := errors.Is(err, ErrLongSeries)
	for _, l := range look.members {
		if isTooLong {
			l.length = max(1, l.length/(widening*widening))
			continue
		}
		earlier := found[SeriesID{Device: l.device}]
		earlier = earlier.Slice(0, earlier.Search(0, query.Ticks(l.end, b.Traits.Tick)))
		earlier.Append(&l.found, 0, l.found.Len())
		l.found, l.end, l.length = earlier, look.From, min(widening*l.length, max(1, look.From-l.first))
	}
	if isTooLong {
		return nil
	}
	return err
}
