package timeline

import (
	"context"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
)

// depth says how much of a device is read. Outages and glitches are judged by the points before them, which clean data
// never needs. So a timeline that lacks some ends with the least depth that could give them, and the device is read again.
type depth int

// Each depth has all that the one before it has.
const (
	nearestPoint depth = iota
	recentPoints
	// allPoints lets no summary stand in.
	allPoints
	lastDays
	lastMonth
)

// reachBack holds how many milliseconds before the range each depth streams.
var reachBack = map[depth]int64{lastDays: 2 * calendar.Day, lastMonth: CounterMemory}

func (depth) Error() string { return "earlier points are needed" }

func (o outside) pastOf(id source.SeriesID) past {
	if known, has := o.pasts[id]; has {
		return known
	}
	return past{since: allTime}
}

// uses reports whether some signal that takes the points of one that is read passes a test.
func (s *Spec) uses(signal int, test func(Signal) bool) bool {
	return test(s.Signals[signal]) || slices.ContainsFunc(s.Signals, func(other Signal) bool {
		return other.IsEndStamped && other.Inputs[0] == signal && test(other)
	})
}

// lookBack tells what is known of each series in before. It adds the recent points of those that are likely to need them.
func (r *Reader) lookBack(ctx context.Context, feed Feed, before source.Points) (map[source.SeriesID]past, error) {
	peaks, err := r.peaks(ctx, feed, before)
	if err != nil {
		return nil, err
	}
	pasts, wanted := map[source.SeriesID]past{}, []source.SeriesID(nil)
	for id, points := range before {
		signal, last := feed.Signals[id.Field], points.Times[points.Len()-1]
		own := past{since: points.Times[0], lacksRecent: true, hasFallen: hasFallen(peaks[id], &points)}
		findsOutages := r.Spec.uses(signal, func(s Signal) bool { return s.FindsOutages })
		needsRecent := r.Spec.uses(signal, func(s Signal) bool { return s.NeedsRecent })
		isLikely := own.hasFallen || needsRecent || (findsOutages && ((r.ExpectsGaps && feed.wide == nil) || r.Spec.MayBeOutage(last, r.Spec.Start)))
		if pasts[id] = own; isLikely || r.depth >= recentPoints {
			wanted = append(wanted, id)
		}
	}
	recent, err := source.Recent(ctx, r.Source, feed.Batch, wanted, r.Range.From, RecentPoints, r.Scratch)
	for _, id := range wanted {
		all, nearest, own := recent[id], before[id], pasts[id]
		if own.since, own.lacksRecent = allTime, false; all.Len() == RecentPoints {
			own.since = all.Times[0]
		}
		all.Append(&nearest, 0, nearest.Len())
		all = all.Sorted()
		before[id] = all.Take(column.RowsWhere(all.Len(), func(row int) bool { return row == 0 || all.Times[row] > all.Times[row-1] }))
		pasts[id] = own
	}
	return pasts, err
}

// wants reports whether a device belongs to the read. A deeper one is only for those that have asked for it.
func (r *Reader) wants(device string) bool {
	return r.depth == nearestPoint || slices.Contains(r.Devices, device)
}

// peaks returns the highest value that each cleaned counter has had of late. The server has it in its file statistics.
func (r *Reader) peaks(ctx context.Context, feed Feed, before source.Points) (map[source.SeriesID]*aggregate.Buckets, error) {
	fields := column.RowsWhere(len(feed.Signals), func(field int) bool { return r.Spec.Signals[feed.Signals[field]].IsCleaned })
	if len(fields) == 0 || len(before) == 0 || r.depth == lastMonth {
		return nil, nil
	}
	month := calendar.Range{From: r.Range.From - CounterMemory, End: r.Range.From}
	found, err := r.Source.Summaries(ctx, feed.Batch.AllPoints().OnlyFields(fields...), month.AsOneBucket(), aggregate.Max|aggregate.PositiveMax|aggregate.Rows)
	peaks := map[source.SeriesID]*aggregate.Buckets{}
	for device, own := range found {
		for i, field := range fields {
			peaks[source.SeriesID{Device: device, Field: field}] = own[i]
		}
	}
	return peaks, err
}

// hasFallen takes a peak that is missing for 0, and one that is NaN for too high.
func hasFallen(peak *aggregate.Buckets, before *column.Points) bool {
	last := column.LastRowWhere(0, before.Len(), before.Values.Has)
	if peak == nil || peak.Points() == 0 || last < 0 {
		return false
	}
	return peak.Max.Values.IsNaN(0) || before.Values.Less(last, &peak.Max.Values, 0)
}

// deeper returns readers for the devices that have asked for more than this one gave.
func (r *Reader) deeper(asked map[string]depth) (readers []*Reader) {
	byDepth := map[depth][]string{}
	for _, device := range slices.Sorted(maps.Keys(asked)) {
		d := max(asked[device], r.depth+1)
		if d == allPoints && !slices.ContainsFunc(r.Parts, func(part Part) bool { return part.IsSummarized }) {
			d++
		}
		byDepth[d] = append(byDepth[d], device)
	}
	for d, devices := range byDepth {
		next := *r
		if next.depth = d; d >= allPoints {
			next.Parts = nil
		}
		next.Range.From -= reachBack[d] - reachBack[r.depth]
		for some := range slices.Chunk(devices, source.BatchSize) {
			narrow := next
			narrow.Devices, narrow.Feeds = some, Narrow(r.Feeds, some)
			for i := 0; i < len(narrow.Feeds) && d >= lastDays; i++ {
				feed := &narrow.Feeds[i]
				feed.IsRead, feed.InRange, feed.wide, feed.IsSparse = false, nil, nil, false
			}
			readers = append(readers, &narrow)
		}
	}
	return readers
}
