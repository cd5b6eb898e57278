package fetch

import (
	"cmp"
	"context"
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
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

// lastPassing looks back in widening windows for each series' last point that passes the conditions.
func (f Fetcher) lastPassing(ctx context.Context, b *Batch, w Window) (NearestPoints, error) {
	extents, err := f.Buckets(ctx, b.allPoints(), aggregate.Count|aggregate.First|aggregate.Last, OneBucket(w.From, w.End))
	if err != nil {
		return nil, err
	}
	open, length := map[SeriesID]Window{}, math.Inf(1)
	for device, fields := range extents {
		for field, extent := range fields {
			if extent.Count[0] > 0 {
				own := OneBucket(f.millis(extent.First.Times[0]), f.millis(extent.Last.Times[0])+1)
				open[SeriesID{device, field}] = own
				length = min(length, math.Ceil(own.length()*firstLookPoints/float64(extent.Count[0])))
			}
		}
	}
	points, all := NearestPoints{}, len(open)
	for end := w.End; len(open) > 0; length *= widening {
		look := OneBucket(end, math.MinInt64)
		for _, own := range open {
			look = OneBucket(min(look.From, own.From), max(look.End, min(own.End, end)))
		}
		if length < look.length() {
			look = OneBucket(look.End-int64(length), look.End)
		}
		found, err := f.nearestInOneRead(ctx, b.covering(maps.Keys(open), all), Search{look, aggregate.Last})
		if err != nil {
			return nil, err
		}
		for series, own := range open {
			if found[series].Exists() {
				points[series] = found[series]
			}
			if found[series].Exists() || own.From >= look.From {
				delete(open, series)
			}
		}
		end = look.From
	}
	return points, nil
}

func (w Window) length() float64 { return float64(w.End) - float64(w.From) }

// covering returns one batch that reads at least these of its series, of which there are all.
func (b *Batch) covering(series iter.Seq[SeriesID], all int) *Batch {
	if devices := DevicesOf(series); len(devices) <= BatchSize && len(devices)*len(b.Fields) < all {
		return b.OnlyDevices(devices)[0]
	}
	return b
}

// nearby is some series whose points lie in one window.
type nearby struct {
	Window
	series []SeriesID
}

// byTime groups points by their age, so that a sensor which died last year does not make the others read a year.
func (f Fetcher) byTime(points NearestPoints) (groups []nearby) {
	newestFirst := func(a, b SeriesID) int { return cmp.Compare(points[b].Time, points[a].Time) }
	for _, series := range slices.SortedFunc(maps.Keys(points), newestFirst) {
		at, last := f.millis(points[series].Time), len(groups)-1
		age := func(of int64) float64 { return OneBucket(of, groups[0].End).length() }
		if last < 0 || age(at) > nearMillis+widening*age(groups[last].End) {
			groups, last = append(groups, nearby{Window: OneBucket(at, at+1)}), last+1
		}
		groups[last] = nearby{OneBucket(at, groups[last].End), append(groups[last].series, series)}
	}
	return groups
}
