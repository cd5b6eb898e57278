package fetch

import (
	"cmp"
	"context"
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
)

// The server tests a condition on every point of a span, so the spans here are kept short.
const (
	// firstLookPoints is about how many points of each series the first look covers.
	firstLookPoints = 500
	// widening is how much longer each further look is.
	widening = 4
	// nearMillis is how far apart points may be to share a statement.
	nearMillis = 60_000
)

// lastPassing looks back in widening ranges for each series' last point that passes the conditions.
func (s Server) lastPassing(ctx context.Context, b *source.Batch, r calendar.Range) (source.Points, error) {
	extents, err := s.Summaries(ctx, b.AllPoints(), r.AsOneBucket(), source.Extent)
	if err != nil {
		return nil, err
	}
	open, length := map[source.SeriesID]calendar.Range{}, math.Inf(1)
	for device, fields := range extents {
		for field, extent := range fields {
			if extent.Count[0] > 0 {
				own := calendar.Range{From: s.millis(extent.First.Times[0]), End: s.millis(extent.Last.Times[0]) + 1}
				open[source.SeriesID{Device: device, Field: field}] = own
				length = min(length, math.Ceil(own.Length()*firstLookPoints/float64(extent.Count[0])))
			}
		}
	}
	points, all := source.Points{}, len(open)
	for end := r.End; len(open) > 0; length *= widening {
		look := calendar.Range{From: end, End: math.MinInt64}
		for _, own := range open {
			look = calendar.Range{From: min(look.From, own.From), End: max(look.End, min(own.End, end))}
		}
		if length < look.Length() {
			look.From = look.End - int64(length)
		}
		found, err := s.nearestInOneRead(ctx, covering(b, maps.Keys(open), all), source.Search{Range: look, Last: true})
		if err != nil {
			return nil, err
		}
		for id, own := range open {
			point, isFound := found[id]
			if isFound {
				points[id] = point
			}
			if isFound || own.From >= look.From {
				delete(open, id)
			}
		}
		end = look.From
	}
	return points, nil
}

// covering returns one batch that reads at least these of a batch's series, of which there are all.
func covering(b *source.Batch, series iter.Seq[source.SeriesID], all int) *source.Batch {
	if devices := source.DevicesOf(series); len(devices) <= source.BatchSize && len(devices)*len(b.Fields) < all {
		return b.OnlyDevices(devices)[0]
	}
	return b
}

// nearby is some series whose points lie in one range.
type nearby struct {
	calendar.Range
	series []source.SeriesID
}

// byTime groups points by their age, so that a sensor which died last year does not make the others read a year.
func (s Server) byTime(points source.Points) (groups []nearby) {
	newestFirst := func(a, b source.SeriesID) int { return cmp.Compare(points[b].Times[0], points[a].Times[0]) }
	for _, id := range slices.SortedFunc(maps.Keys(points), newestFirst) {
		at, last := s.millis(points[id].Times[0]), len(groups)-1
		age := func(of int64) float64 { return calendar.Range{From: of, End: groups[0].End}.Length() }
		if last < 0 || age(at) > nearMillis+widening*age(groups[last].End) {
			groups, last = append(groups, nearby{Range: calendar.Range{End: at + 1}}), last+1
		}
		groups[last].From, groups[last].series = at, append(groups[last].series, id)
	}
	return groups
}
