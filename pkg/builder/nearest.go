package builder

import (
	"context"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/buckets"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/compile"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/reduce"
)

// lookAhead is how far past the present a next point is looked for. A span without an end stalls IoTDB 1.0.
const lookAhead = 3650 * buckets.Day

// pointOf holds one point for each series of a batch that has one.
type pointOf map[pick]reduce.Point

// search is a stretch of time, and the end of it whose point is wanted: reduce.First or reduce.Last.
type search struct {
	window
	side reduce.Needs
}

func lastBefore(end int64) search { return search{oneBucket(compile.Ever, end), reduce.Last} }

func firstBetween(from, end int64) search { return search{oneBucket(from, end), reduce.First} }

// nearest returns each series' first or last point that passes the conditions. It may be NaN.
func (j *job) nearest(ctx context.Context, b *batch, s search) (pointOf, error) {
	if s.end <= 0 && s.from == compile.Ever && !j.reader.Traits.OpenRanges {
		return nil, nil // Such a server looks back only to 1970, and fails on an empty span.
	}
	found, err := j.fold(ctx, b, s.side, s.window)
	points := pointOf{}
	for device, fields := range found {
		for field, one := range fields {
			picks := &one.Last
			if s.side == reduce.First {
				picks = &one.First
			}
			if picks.Has(0) {
				points[pick{device, field}] = picks.Point(0)
			}
		}
	}
	return points, err
}

// nearestNumber is nearest, but passes over NaN.
func (j *job) nearestNumber(ctx context.Context, b *batch, s search) (pointOf, error) {
	points, err := j.nearest(ctx, b, s)
	if err != nil {
		return nil, err
	}
	return j.skipNaN(ctx, b, s, points)
}

// neighbours returns each series' point next to the range, unless that point
// fails the conditions. An older one that passes them no longer holds.
func (j *job) neighbours(ctx context.Context, b *batch, s search) (pointOf, error) {
	if !b.PicksPoints() {
		return j.nearest(ctx, b, s)
	}
	all, err := j.nearest(ctx, b.allPoints(), s)
	if err != nil || len(all) == 0 {
		return nil, err
	}
	var times []int64
	for _, point := range all {
		times = append(times, j.millis(point.Time))
	}
	s.window = oneBucket(slices.Min(times), slices.Max(times)+1)
	passing, err := j.nearest(ctx, b, s)
	maps.DeleteFunc(passing, func(series pick, point reduce.Point) bool {
		return !all[series].Exists() || point.Time != all[series].Time
	})
	return passing, err
}

// skipNaN returns the points with each NaN replaced by the series' nearest number, if it has one.
func (j *job) skipNaN(ctx context.Context, b *batch, s search, points pointOf) (pointOf, error) {
	var invalid []pick
	for series, point := range points {
		if point.IsNaN() {
			invalid = append(invalid, series)
		}
	}
	numbers, err := read.Together(ctx, invalid, func(ctx context.Context, series pick) (reduce.Point, error) {
		narrow, err := b.only(series.field, []string{series.device})
		if err != nil {
			return reduce.Point{}, err
		}
		return j.readUntilNumber(ctx, narrow[0], s)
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
func (j *job) readUntilNumber(ctx context.Context, b *batch, s search) (number reduce.Point, err error) {
	order := compile.Latest
	if s.side == reduce.First {
		order = compile.Earliest
	}
	for limit := 1024; ; limit *= 32 {
		rows := 0
		_, err := scan[struct{}]{
			sql: b.Points(j.spanOf(s.window), order, limit), timed: true, columns: 1,
			start: func() { rows = 0 },
			open:  func(string, *read.Tally) (struct{}, error) { return struct{}{}, nil },
			visit: func(_ struct{}, times []int64, columns []column.Column, _ *read.Tally) error {
				rows += len(times)
				for row, t := range times {
					if !columns[0].IsNull(row) && !columns[0].IsNaN(row) {
						number = reduce.Point{Time: t, Value: columns[0].Take([]int{row})}
						return errEnough
					}
				}
				return nil
			},
		}.run(ctx, j, b)
		if err != nil || number.Exists() || rows != limit {
			return number, err
		}
	}
}

// lines gives a line of one point for each series.
func (points pointOf) lines(b *batch) (lines []line) {
	for series, point := range points {
		l := b.line(series.device, series.field)
		l.Times, l.Values = []int64{point.Time}, point.Value.Take([]int{0})
		lines = append(lines, l)
	}
	return lines
}
