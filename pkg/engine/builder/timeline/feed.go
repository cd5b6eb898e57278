package timeline

import (
	"context"
	"iter"
	"maps"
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
	// Partners, if set, gives each device the one of the batch whose points it takes. Several can have the same.
	Partners map[string]string
	// IsSparse says that all its points in the range fit in memory, and IsSummarized that the reader has summaries of it.
	IsSparse, IsSummarized bool `json:"-"`
	// IsRead says that InRange holds the points in the range already.
	IsRead  bool          `json:"-"`
	InRange source.Points `json:"-"`
	// wide, if set, holds those and the points of a margin around them.
	wide source.Points
}

// SeriesOf returns the series of the batch that gives a device one of the signals. Without a partner, it names none.
func (f Feed) SeriesOf(device string, field int) source.SeriesID {
	if f.Partners == nil {
		return source.SeriesID{Device: device, Field: field}
	}
	if partner, has := f.Partners[device]; has {
		return source.SeriesID{Device: partner, Field: field}
	}
	return source.SeriesID{Field: -1}
}

// Takers lists the devices that take the points of some of the batch's.
func (f Feed) Takers(devices iter.Seq[string]) (takers []string) {
	read := slices.Sorted(devices)
	if f.Partners == nil {
		return read
	}
	for device, partner := range f.Partners {
		if _, takes := slices.BinarySearch(read, partner); takes {
			takers = append(takers, device)
		}
	}
	return takers
}

// Where returns a feed of the fields that pass a test. It may have none.
func (f Feed) Where(test func(field int) bool) Feed {
	fields := column.RowsWhere(len(f.Signals), test)
	f.Batch, f.Signals = f.Batch.OnlyFields(fields...), column.Pick(f.Signals, fields)
	return f
}

// Narrow returns the feeds of at most source.BatchSize devices.
func Narrow(feeds []Feed, devices []string) (narrow []Feed) {
	for _, feed := range feeds {
		if own, hasAny := feed.narrowedTo(devices); hasAny {
			narrow = append(narrow, own)
		}
	}
	return narrow
}

// narrowedTo takes nil for all devices. hasAny is false if the feed has none of them.
func (f Feed) narrowedTo(devices []string) (_ Feed, hasAny bool) {
	if devices == nil {
		return f, true
	}
	if all := f.Partners; all != nil {
		f.Partners = map[string]string{}
		for _, device := range devices {
			if partner, has := all[device]; has {
				f.Partners[device] = partner
			}
		}
		devices = slices.Compact(slices.Sorted(maps.Values(f.Partners)))
	}
	// Beside keys, the empty name stands in for a table without rows. A statement would take it for every device.
	devices = slices.DeleteFunc(slices.Clone(devices), func(device string) bool { return device == "" && len(f.Batch.Keys) > 0 })
	if len(devices) == 0 {
		return f, false
	}
	f.Batch = f.Batch.OnlyDevices(devices)[0]
	return f, true
}

// Widen adds to a reach what the signals need to tell how long their values hold.
func (s *Spec) Widen(reach Reach) Reach {
	for _, signal := range s.Signals {
		reach.Before = reach.Before || signal.FindsOutages || signal.IsEndStamped || signal.IsCleaned || signal.NeedsRecent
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
	// tails holds the last points in the range of some summarized series.
	tails source.Points
}

func (r *Reader) readOutside(ctx context.Context, feed Feed) (found outside, err error) {
	b, end := feed.Batch, r.Range.End
	before := func(ctx context.Context) (err error) {
		if !r.Reach.Before {
			return nil
		}
		if found.before, err = r.nearest(ctx, feed, source.LastBefore(r.Range.From), nil); err != nil {
			return err
		}
		found.pasts, err = r.lookBack(ctx, feed, found.before)
		return err
	}
	after := func(ctx context.Context, known source.Points) (err error) {
		if r.Reach.After {
			found.after, err = r.nearest(ctx, feed, source.FirstFrom(end), known)
		} else if r.Reach.Closing && r.Spec.Stop == r.Spec.End {
			found.after, err = r.Source.Nearest(ctx, b, source.Search{Range: calendar.Range{From: end, End: end + 1}})
		}
		return err
	}
	if feed.wide == nil || b.Model == iotdb.Tree {
		err = limits.Together(ctx, before, func(ctx context.Context) error { return after(ctx, nil) })
	} else if err = before(ctx); err == nil {
		err = after(ctx, found.before)
	}
	if err == nil {
		found.tails, err = r.readTails(ctx, feed, found.after)
	}
	return found, err
}

// nearest returns the points on one side of the range. A null at the range's edge stands for any nearer ones that fail
// the batch's conditions.
func (r *Reader) nearest(ctx context.Context, feed Feed, search source.Search, known source.Points) (source.Points, error) {
	b := feed.Batch
	if search.Adjacent, search.SkipNaN = true, r.Reach.SkipNaN; feed.wide != nil {
		return r.nearestOfFew(ctx, feed, search, known)
	}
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
