package builder

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/fetch"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
)

// readRaw gives every point.
func readRaw(ctx context.Context, r *request) ([]resolve.Series, error) {
	// A row of a table is one device's, so there splitBy merges nothing.
	layout := resolve.Layout{ByDevice: r.tabular()}
	return r.eachBatch(ctx, layout, func(ctx context.Context, b *resolve.Batch) ([]resolve.Series, error) {
		if err := warnOfMixedDevices(ctx, r, b); err != nil {
			return nil, err
		}
		if r.MarksStates && b.PicksPoints() && !r.tabular() {
			return readStates(ctx, r, b)
		}
		points, err := r.fetcher.Points(ctx, &b.Batch, r.wholeRange(), r.paging())
		if err != nil {
			return nil, err
		}
		return carryIn(ctx, r, b, seriesOf(b, points))
	})
}

// readStates reads points with a null wherever a state ends because the next point fails the conditions.
func readStates(ctx context.Context, r *request, b *resolve.Batch) ([]resolve.Series, error) {
	points, err := r.fetcher.PointsWithGaps(ctx, &b.Batch, r.wholeRange())
	if err != nil {
		return nil, err
	}
	series, err := carryIn(ctx, r, b, seriesOf(b, points))
	for i := range series {
		// A null at the start ends no state.
		if s := &series[i]; s.Values.IsNull(0) {
			s.Times, s.Values = s.Times[1:], s.Values.Slice(1, len(s.Times))
		}
	}
	return slices.DeleteFunc(series, func(s resolve.Series) bool { return len(s.Times) == 0 }), err
}

// seriesOf labels the series that have points.
func seriesOf(b *resolve.Batch, points fetch.Points) (series []resolve.Series) {
	for id, one := range points {
		if len(one.Times) > 0 {
			s := b.Series(id)
			s.Times, s.Values, s.DownsampledFrom = one.Times, one.Values, one.DownsampledFrom
			series = append(series, s)
		}
	}
	return series
}

// carryIn starts each series with the last value before the range, if the query
// asks for that and the series has no point of its own at the range's start.
func carryIn(ctx context.Context, r *request, b *resolve.Batch, series []resolve.Series) ([]resolve.Series, error) {
	if !r.Builder.CarryIn {
		return series, nil
	}
	carried, err := r.fetcher.Neighbours(ctx, &b.Batch, fetch.LastBefore(r.Range.From))
	if err != nil {
		return nil, err
	}
	start, indexOf := r.ticks(r.Range.From), map[string]int{}
	for i, s := range series {
		indexOf[s.Key()] = i
	}
	for _, point := range seriesOf(b, carried.Points()) {
		point.Times[0] = start
		i, hasPoints := indexOf[point.Key()]
		switch {
		case hasPoints && series[i].Times[0] != start:
			own := &series[i]
			if own.DownsampledFrom != nil {
				own.DownsampledFrom.Add(&point.Values, 0)
			}
			point.Values.Append(&own.Values, 0, len(own.Times))
			own.Times, own.Values = append(point.Times, own.Times...), point.Values
		case !hasPoints && r.Range.From <= r.now: // No value holds past the present.
			series = append(series, point)
		}
	}
	return series, nil
}

// warnOfMixedDevices tells when splitBy puts the points of several devices into one series.
func warnOfMixedDevices(ctx context.Context, r *request, b *resolve.Batch) error {
	if b.Table == nil || b.Table.TagsIfMerged() == nil {
		return nil
	}
	isMixed, err := r.fetcher.MixesDevices(ctx, &b.Batch, b.Table.TagsIfMerged(), r.wholeRange())
	if isMixed {
		r.log.AddNotice(frames.Warning("A series holds the points of several devices, so its line jumps between them. " +
			"Split by more tags, or set Read to Aggregate to combine the devices."))
	}
	return err
}
