package fetch

import (
	"context"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// NearestPoints holds one point for each series of a batch that has one.
type NearestPoints map[SeriesID]aggregate.Point

// Search is a stretch of time, and the end of it whose point is wanted: aggregate.First or aggregate.Last.
type Search struct {
	Window
	side aggregate.Needs
}

// LastBefore looks for the last point before a time, however old.
func LastBefore(end int64) Search { return Search{OneBucket(Unbounded, end), aggregate.Last} }

// FirstBetween looks for the first point in [from, end).
func FirstBetween(from, end int64) Search { return Search{OneBucket(from, end), aggregate.First} }

// Nearest returns each series' first or last point that passes the conditions. It may be NaN.
func (f Fetcher) Nearest(ctx context.Context, b *Batch, s Search) (NearestPoints, error) {
	if s.End <= 0 && s.From == Unbounded && f.Reader.Traits.NeedsLowerBound {
		return nil, nil // Such a server looks back only to 1970, and fails on an empty span.
	}
	if s.side == aggregate.Last && b.PicksPoints() && !f.DryRun {
		return f.lastPassing(ctx, b, s.Window)
	}
	if s.From == Unbounded && s.side == aggregate.Last && b.suitsLastCache() {
		return f.lastFromCache(ctx, b, s)
	}
	return f.nearestInOneRead(ctx, b, s)
}

func (f Fetcher) nearestInOneRead(ctx context.Context, b *Batch, s Search) (NearestPoints, error) {
	found, err := f.Buckets(ctx, b, s.side, s.Window)
	points := NearestPoints{}
	for device, fields := range found {
		for field, one := range fields {
			picks := &one.Last
			if s.side == aggregate.First {
				picks = &one.First
			}
			if picks.Has(0) {
				points[SeriesID{device, field}] = picks.Point(0)
			}
		}
	}
	return points, err
}

// NearestNumber is nearest, but passes over NaN.
func (f Fetcher) NearestNumber(ctx context.Context, b *Batch, s Search) (NearestPoints, error) {
	points, err := f.Nearest(ctx, b, s)
	if err != nil {
		return nil, err
	}
	return f.SkipNaN(ctx, b, s, points)
}

// Neighbours returns each series' point next to the range, unless that point
// fails the conditions. An older one that passes them no longer holds.
func (f Fetcher) Neighbours(ctx context.Context, b *Batch, s Search) (NearestPoints, error) {
	if !b.PicksPoints() {
		return f.Nearest(ctx, b, s)
	}
	all, err := f.Nearest(ctx, b.allPoints(), s)
	if err != nil || len(all) == 0 {
		return nil, err
	}
	passing := NearestPoints{}
	for _, near := range f.byTime(all) {
		s.Window = near.Window
		found, err := f.nearestInOneRead(ctx, b.covering(slices.Values(near.series), len(all)), s)
		if err != nil {
			return nil, err
		}
		for _, series := range near.series {
			passing[series] = found[series]
		}
	}
	maps.DeleteFunc(passing, func(series SeriesID, point aggregate.Point) bool {
		return !point.Exists() || point.Time != all[series].Time
	})
	return passing, nil
}

// SkipNaN returns the points with each NaN replaced by the series' nearest number, if it has one.
func (f Fetcher) SkipNaN(ctx context.Context, b *Batch, s Search, points NearestPoints) (NearestPoints, error) {
	var invalid []SeriesID
	for series, point := range points {
		if point.IsNaN() {
			invalid = append(invalid, series)
		}
	}
	numbers, err := limits.ParallelMap(ctx, invalid, func(ctx context.Context, series SeriesID) (aggregate.Point, error) {
		return f.readUntilNumber(ctx, b.only(series.Field, []string{series.Device})[0], s)
	})
	if err != nil {
		return nil, err
	}
	points = maps.Clone(points)
	for i, series := range invalid {
		points[series] = numbers[i]
		if !numbers[i].Exists() {
			delete(points, series)
		}
	}
	return points, nil
}

// readUntilNumber reads the one series of a batch from one end, because SQL has no
// test for NaN that every server takes. The limit spares the table model a sort of all history.
func (f Fetcher) readUntilNumber(ctx context.Context, b *Batch, s Search) (number aggregate.Point, err error) {
	order := latestFirst
	if s.side == aggregate.First {
		order = earliestFirst
	}
	for limit := 1024; ; limit *= 32 {
		rows := 0
		_, err := scan[struct{}]{
			sql: selectPoints(f.spanOf(s.Window), order, limit), timed: true, columns: 1,
			start: func() { rows = 0 },
			open:  func(string, *limits.Usage) (struct{}, error) { return struct{}{}, nil },
			visit: func(_ struct{}, times []int64, columns []column.Column, _ *limits.Usage) error {
				rows += len(times)
				for row, t := range times {
					if !columns[0].IsNull(row) && !columns[0].IsNaN(row) {
						number = aggregate.Point{Time: t, Value: columns[0].Take([]int{row})}
						return errEnough
					}
				}
				return nil
			},
		}.run(ctx, f, b)
		if err != nil || number.Exists() || rows != limit {
			return number, err
		}
	}
}

// Points returns each point as a series of its own.
func (nearest NearestPoints) Points() Points {
	points := make(Points, len(nearest))
	for id, point := range nearest {
		points[id] = frames.Series{Times: []int64{point.Time}, Values: point.Value.Take([]int{0})}
	}
	return points
}
