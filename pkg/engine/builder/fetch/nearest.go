package fetch

import (
	"cmp"
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// longSearch is the span from which the first point is found sooner without an end: 20 years take five times as long.
const longSearch = 365 * calendar.Day

// Nearest takes the quickest way that the batch allows.
func (s Server) Nearest(ctx context.Context, b *source.Batch, search source.Search) (found source.Points, err error) {
	isAllHistory := search.From == calendar.Unbounded
	switch {
	case search.End <= 0 && isAllHistory && b.Traits.NeedsLowerBound:
		return nil, nil // Such a server looks back only to 1970, and fails on an empty span.
	case search.Adjacent && b.PicksPoints():
		found, err = s.adjacent(ctx, b, search)
	case search.Last && b.PicksPoints():
		found, err = s.lastPassing(ctx, b, search.Range)
	case search.Last && isAllHistory && suitsLastCache(b):
		found, err = s.lastFromCache(ctx, b, search)
	default:
		found, err = s.nearestInOneRead(ctx, b, search)
	}
	if err != nil || !search.SkipNaN {
		return found, err
	}
	return found, s.addNumbers(ctx, b, search, found)
}

func (s Server) nearestInOneRead(ctx context.Context, b *source.Batch, search source.Search) (source.Points, error) {
	side, read := aggregate.First, search.Range
	if search.Last {
		side = aggregate.Last
	} else if b.Traits.OpenEndIsQuicker && read.Length() > longSearch {
		read.End = endless
	}
	found, err := s.Summaries(ctx, b, read.AsOneBucket(), side|aggregate.Rows)
	points := source.Points{}
	for device, fields := range found {
		for field, one := range fields {
			if picks := cmp.Or(one.First, one.Last); picks.Has(0) && picks.Times[0] < s.ticks(search.End) {
				points[source.SeriesID{Device: device, Field: field}] = picks.Points
			}
		}
	}
	return points, err
}

// adjacent finds each series' nearest point whatever the conditions, and then tests just that one.
func (s Server) adjacent(ctx context.Context, b *source.Batch, search source.Search) (source.Points, error) {
	all, err := s.Nearest(ctx, b.AllPoints(), source.Search{Range: search.Range, Last: search.Last})
	if err != nil {
		return nil, err
	}
	passing := source.Points{}
	for _, near := range s.byTime(all) {
		search.Range = near.Range
		found, err := s.nearestInOneRead(ctx, covering(b, slices.Values(near.series), len(all)), search)
		if err != nil {
			return nil, err
		}
		for _, id := range near.series {
			if slices.Equal(found[id].Times, all[id].Times) {
				passing[id] = found[id]
			}
		}
	}
	return passing, nil
}

// addNumbers adds the series' nearest number, if it has one, to each NaN that was found.
func (s Server) addNumbers(ctx context.Context, b *source.Batch, search source.Search, found source.Points) error {
	var invalid []source.SeriesID
	for id, point := range found {
		if point.Values.IsNaN(0) {
			invalid = append(invalid, id)
		}
	}
	numbers, err := limits.ParallelMap(ctx, invalid, func(ctx context.Context, id source.SeriesID) (column.Points, error) {
		return s.readUntilNumber(ctx, b.OnlyFields(id.Field).OnlyDevices([]string{id.Device})[0], search)
	})
	for i, id := range invalid {
		both, nan := numbers[i], found[id]
		both.Append(&nan, 0, 1)
		found[id] = both.Sorted()
	}
	return err
}

// readUntilNumber reads the one series of a batch from one end, because SQL has no
// test for NaN that every server takes. The limit spares the table model a sort of all history.
func (s Server) readUntilNumber(ctx context.Context, b *source.Batch, search source.Search) (number column.Points, err error) {
	order := earliestFirst
	if search.Last {
		order = latestFirst
	}
	for limit := 1024; ; limit *= 32 {
		c, rows := s.pointScan(b, search.Range, order, limit), 0
		c.forget = func([]string) { rows = 0 }
		c.visit = func(_ string, times []int64, columns []column.Column) error {
			rows += len(times)
			for row, t := range times {
				if columns[0].Has(row) {
					number.AppendRow(t, &columns[0], row)
					return source.ErrEnough
				}
			}
			return nil
		}
		if err := s.scan(ctx, b, c); err != nil || number.Len() > 0 || rows != limit {
			return number, err
		}
	}
}
