package timeline

import (
	"context"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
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
		isLikely := own.hasFallen || (findsOutages && (r.ExpectsGaps || r.Spec.MayBeOutage(last, r.Spec.Start)))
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

// readTails returns the last points of the summarized series that may have fallen silent by the range's end.
func (r *Reader) readTails(ctx context.Context, around []outside) (source.Points, error) {
	if !r.NeedsEnds || r.Parts == nil {
		return nil, nil
	}
	var wanted []source.SeriesID
	for device, fields := range r.Parts[0].Summaries {
		for field, s := range fields {
			id, next := source.SeriesID{Device: device, Field: field}, int64(never)
			if later := around[0].after[id]; later.Len() > 0 {
				next = later.Times[0]
			}
			last := column.LastRowWhere(0, s.Len(), s.Last.Has)
			if last < 0 || !r.Spec.Signals[r.Feeds[0].Signals[field]].FindsOutages {
				continue
			}
			rests := r.Reach.Closing && next == never && (last < s.Len()-1 || s.Count[last] == 1)
			if (rests || r.Spec.MayBeOutage(s.Last.Times[last], next)) && r.wants(device) {
				wanted = append(wanted, id)
			}
		}
	}
	return source.Recent(ctx, r.Source, r.Feeds[0].Batch, wanted, r.Range.End, RecentPoints, r.Scratch)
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
func (r *Reader) deeper(ctx context.Context, asked map[string]depth, usage *limits.Usage) (readers []*Reader, err error) {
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
		feeds, err := next.sharedAgain(ctx, next.Range != r.Range, usage)
		if err != nil {
			return nil, err
		}
		for some := range slices.Chunk(devices, source.BatchSize) {
			readers = append(readers, next.narrowedTo(feeds, some))
		}
	}
	return readers, nil
}

// sharedAgain returns the feeds, with the shared counters read over the reader's range if that has grown.
func (r *Reader) sharedAgain(ctx context.Context, hasGrown bool, usage *limits.Usage) (feeds []Feed, err error) {
	feeds = slices.Clone(r.Feeds)
	for i, feed := range feeds {
		if feed.Shared == nil || !hasGrown || !r.Spec.Signals[feed.Signals[0]].IsCleaned {
			continue
		}
		alone, spec := *r, *r.Spec
		alone.Spec, spec.Signals = &spec, []Signal{r.Spec.Signals[feed.Signals[0]]}
		if feeds[i], err = alone.ReadShared(ctx, feed.Batch, usage); err != nil {
			return nil, err
		}
		feeds[i].Signals = feed.Signals
	}
	return feeds, nil
}

func (r Reader) narrowedTo(feeds []Feed, devices []string) *Reader {
	r.Devices, r.Feeds = devices, slices.Clone(feeds)
	for i, feed := range r.Feeds {
		if feed.Shared == nil {
			r.Feeds[i].Batch = feed.Batch.OnlyDevices(devices)[0]
		}
	}
	return &r
}
