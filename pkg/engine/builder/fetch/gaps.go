package fetch

import (
	"context"
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// noGap marks two neighbouring points between which no point fails the conditions.
var noGap = span{First: math.MaxInt64, Last: math.MinInt64}

// pointsWithGaps finds the failing points by a second read, without the conditions: they are those that the first one
// lacks. NOT would miss the points for which a condition is null.
func (s Server) pointsWithGaps(
	ctx context.Context, b *source.Batch, r calendar.Range, usage *limits.Usage,
) (source.Points, error) {
	all := b.AllPoints()
	// A point that is written between the two reads would seem to fail.
	newest, err := s.Nearest(ctx, all, source.Search{Range: r, Last: true})
	if err != nil {
		return nil, err
	}
	passing, err := s.Points(ctx, b, r, source.PointOptions{}, usage)
	if err != nil {
		return nil, err
	}
	finders := map[source.SeriesID]gapFinder{}
	for id, last := range newest {
		times := passing[id].Times
		finders[id] = gapFinder{passing: times, gaps: slices.Repeat([]span{noGap}, len(times)+1), newest: last.Times[0]}
	}
	c := s.pointScan(all, r, anyOrder, 0)
	c.visit = func(device string, times []int64, columns []column.Column) error {
		for field := range columns {
			if finder, has := finders[source.SeriesID{Device: device, Field: field}]; has {
				finder.add(times, &columns[field])
			}
		}
		return nil
	}
	err = s.scan(ctx, all, c)
	for id, finder := range finders {
		passing[id] = finder.insertNulls(passing[id].Values, b.Types[id.Field])
	}
	return passing, err
}

// gapFinder finds the failing points before each passing one, and after the last.
type gapFinder struct {
	passing []int64
	// gaps[i] is the span of the failing points between passing[i-1] and passing[i].
	gaps   []span
	newest int64
}

// add takes any of the series' points, in any order.
func (g gapFinder) add(times []int64, values *column.Column) {
	for row, t := range times {
		if values.IsNull(row) || t > g.newest {
			continue
		}
		if next, passes := slices.BinarySearch(g.passing, t); !passes {
			g.gaps[next] = span{min(g.gaps[next].First, t), max(g.gaps[next].Last, t)}
		}
	}
}

func (g gapFinder) insertNulls(values column.Column, t column.Type) column.Points {
	var times []int64
	var rows []int
	for i, gap := range g.gaps {
		if gap != noGap {
			times, rows = append(times, gap.First), append(rows, -1)
		}
		if gap.Last > gap.First {
			times, rows = append(times, gap.Last), append(rows, -1)
		}
		if i < len(g.passing) {
			times, rows = append(times, g.passing[i]), append(rows, i)
		}
	}
	values.Type = t
	return column.Points{Times: times, Values: values.Take(rows)}
}
