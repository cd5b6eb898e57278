package timeline

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

const (
	// marginShare is the part of a range's length that is read on each side of it, along with few points.
	marginShare = 16
	// MostFewChunks bounds those points of one feed, in chunks.
	MostFewChunks = 128
)

// readFew reads each feed whose series are all short, with a margin that is likely to hold their nearest points too. For
// many short series, each further statement would cost as much as this one. It reports whether all feeds are read.
func (r *Reader) readFew(ctx context.Context, usage *limits.Usage) (areAllRead bool, err error) {
	wide, margin := r.Range, (r.Range.End-r.Range.From)/marginShare+1
	if r.Reach.Before {
		wide.From -= margin
	}
	if r.Reach.After {
		wide.End += margin
	}
	options := source.PointOptions{MostOfSeries: r.FewPoints, MostOfAll: MostFewChunks * r.Spec.ChunkRows}
	r.Feeds, err = limits.ParallelMap(ctx, r.Feeds, func(ctx context.Context, feed Feed) (Feed, error) {
		if feed.IsRead || feed.Batch.PicksPoints() || feed.Batch.MayMixDevices {
			return feed, nil
		}
		counted := r.Scratch()
		defer counted.Release()
		found, err := r.Source.Points(ctx, feed.Batch, wide, options, counted)
		if errors.Is(err, source.ErrLongSeries) {
			return feed, nil
		}
		feed.IsRead, feed.InRange, feed.wide = true, r.within(found, r.Range), r.within(found, wide)
		return feed, err
	})
	for _, feed := range r.Feeds {
		for _, points := range feed.wide {
			err = cmp.Or(err, usage.Add(points.Len(), points.Values.TextSize(0, points.Len())))
		}
	}
	return !slices.ContainsFunc(r.Feeds, func(feed Feed) bool { return !feed.IsRead }), err
}

// within returns the series that have points in a range, with just those.
func (r *Reader) within(all source.Points, part calendar.Range) source.Points {
	some := source.Points{}
	for id, points := range all {
		if from, to := points.Search(0, r.Spec.ticks(part.From)), points.Search(0, r.Spec.ticks(part.End)); from < to {
			some[id] = points.Slice(from, to)
		}
	}
	return some
}

// nearestOfFew takes the points that the feed's margin holds, and asks the source only for the other series. known holds
// those of a table that have come up so far.
func (r *Reader) nearestOfFew(ctx context.Context, feed Feed, search source.Search, known source.Points) (source.Points, error) {
	b, found := feed.Batch, source.Points{}
	devices := b.Devices
	switch {
	case b.Model == iotdb.Table && search.Last:
		// A table may have devices that nothing else has told of.
		return r.Source.Nearest(ctx, b, search)
	case b.Model == iotdb.Table:
		devices = source.DevicesOf(maps.Keys(known))
		devices = column.Distinct(append(devices, source.DevicesOf(maps.Keys(feed.InRange))...))
	}
	var missing []source.SeriesID
	for _, device := range devices {
		for field := range b.Fields {
			id := source.SeriesID{Device: device, Field: field}
			points := feed.wide[id]
			row := points.Search(0, r.Spec.ticks(r.Range.End))
			if search.Last {
				row = points.Search(0, r.Spec.ticks(r.Range.From)) - 1
			}
			if row >= 0 && row < points.Len() && points.Values.Has(row) {
				found[id] = points.Slice(row, row+1)
			} else {
				missing = append(missing, id)
			}
		}
	}
	reads := b.OnlySeries(missing)
	if len(reads) > len(b.Fields) {
		return r.Source.Nearest(ctx, b, search)
	}
	others, err := limits.ParallelMap(ctx, reads, func(ctx context.Context, read source.FieldBatch) (source.Points, error) {
		return r.Source.Nearest(ctx, read.Batch, search)
	})
	for i, read := range reads {
		for id, points := range others[i] {
			found[source.SeriesID{Device: id.Device, Field: read.Field}] = points
		}
	}
	return found, err
}
