package builder

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

const (
	// ofEnds is what the ends of a summary give, where a counter cannot have restarted in between.
	ofEnds = aggregate.OfCounter&^aggregate.Unweighted | aggregate.StandIn
	// minPointsPerBucket is the density from which a counter's summaries cost less than its points.
	minPointsPerBucket = 50
	// maxParts bounds the statements for the buckets whose points are needed.
	maxParts = 64
)

// summarize is the speed-up Summaries. It gives a reader those that can stand in for its points.
func (b *binding) summarize(ctx context.Context, reader *timeline.Reader, m timeline.Measuring, r calendar.BucketedRange) (err error) {
	isPlain := !b.HasConditions() && b.spec.IsAllRead() && len(b.feeds) == 1 && b.feeds[0].Shared == nil
	parts := partsOf(m) &^ (aggregate.Active | aggregate.Newest)
	if !b.uses(Summaries) || !isPlain || !parts.Within(aggregate.OfSummary|ofEnds) {
		return nil
	}
	batch, end := b.feeds[0].Batch, r.End
	// The points on the range's very end belong to the next one. They only close a rise, or hold in its last instant.
	if r.End = min(r.End, query.Millis(b.Axis.PointsEnd, b.Tick)); r.End == r.Grid[r.Grid.Len()-1] {
		r.Grid = r.Grid[:r.Grid.Len()]
	}
	reader.NeedsEnds = parts.Has(ofEnds)
	if r.End <= r.From || (batch.PicksPoints() && reader.NeedsEnds) {
		return nil
	}
	if isDense, err := b.isDense(ctx, r, parts); !isDense {
		return err
	}
	var found source.Summaries
	if parts != 0 {
		if found, err = b.source.Summaries(ctx, batch, r, summarized(parts)); err != nil {
			return err
		}
	}
	if reader.Parts = cut(r, found, b.needingPoints(m, r, found)); reader.Parts != nil && (reader.NeedsEnds || reader.Reach.After) && r.End < end {
		reader.Parts = append(reader.Parts, timeline.Part{Range: calendar.Range{From: r.End, End: end}})
	}
	return nil
}

// summarized returns what a summary must have to give some parts.
func summarized(parts aggregate.Parts) aggregate.Parts {
	if !parts.Has(ofEnds) {
		return parts
	}
	asked := parts&^ofEnds | aggregate.First | aggregate.Last | aggregate.Gaps
	if parts.Has(aggregate.OfRises) {
		return asked.WithStatistics(column.Double)
	}
	return asked
}

// isDense is false where a counter's summaries, which rule out restarts, cost more than its points.
func (b *binding) isDense(ctx context.Context, r calendar.BucketedRange, parts aggregate.Parts) (bool, error) {
	batch := b.feeds[0].Batch
	if !parts.Has(aggregate.OfRises) {
		return true, nil
	}
	isNoNumber := func(t column.Type) bool { return !t.Numeric() }
	if slices.ContainsFunc(batch.Types, isNoNumber) || (batch.Traits.GroupByLosesLatePoints && r.Grid.Len() > 1) {
		return false, nil
	}
	counts, err := source.Counts(ctx, b.source, batch, r.Range)
	// In chunks of one row, tests have every counter summarized.
	density := min(minPointsPerBucket, b.ChunkRows-1)
	return err == nil && counts.Points(-1) > int64(density*len(counts)*len(batch.Fields)*r.Grid.Len()), err
}

// needingPoints marks the buckets for which no summary can stand in.
func (b *binding) needingPoints(m timeline.Measuring, r calendar.BucketedRange, found source.Summaries) []bool {
	needs := make([]bool, r.Grid.Len())
	for _, measure := range m.Measures {
		field := slices.Index(b.feeds[0].Signals, measure.Signal)
		for _, fields := range found {
			if measure.Parts.Has(aggregate.OfRises) {
				b.markFalls(needs, fields[field], measure.Counting)
			}
			if b.spec.Signals[measure.Signal].FindsOutages {
				b.markGaps(needs, fields[field])
			}
		}
	}
	return needs
}

// markFalls marks where a counter may restart. A cleaned one also needs the rises before any fall, and all that follows
// until it has come back.
func (b *binding) markFalls(needs []bool, s *aggregate.Buckets, c timeline.Counting) {
	peak := -1
	for i := range needs {
		if needs[i] = needs[i] || s.MayRestart(i, c.Counter); s.Count[i] == 0 || !c.IsCleaned {
			continue
		}
		if peak >= 0 && s.First.Times[i]-s.Last.Times[peak] > b.ticks(timeline.CounterMemory) {
			peak = -1
		}
		isBelow := peak >= 0 && s.First.Values.Less(i, &s.Max.Values, peak)
		if isBelow || s.Min.Values.Less(i, &s.First.Values, i) || s.Last.Values.Less(i, &s.Max.Values, i) || s.MayRestart(i, c.Counter) {
			needs[i] = true
			markPointsBefore(needs, s, i-1)
		}
		if peak < 0 || s.Max.Values.Less(peak, &s.Max.Values, i) {
			peak = i
		}
	}
}

// markGaps marks the points by which a long gap across an edge is judged.
func (b *binding) markGaps(needs []bool, s *aggregate.Buckets) {
	used := column.RowsWhere(len(needs), s.Last.Has)
	for k := 1; k < len(used); k++ {
		if b.spec.MayBeOutage(s.Last.Times[used[k-1]], s.First.Times[used[k]]) {
			markPointsBefore(needs, s, used[k-1])
		}
	}
}

// markPointsBefore marks bucket i and earlier ones, until they hold enough points to judge what follows.
func markPointsBefore(needs []bool, s *aggregate.Buckets, i int) {
	for points := int64(0); i >= 0 && points < 2*timeline.RecentPoints; i-- {
		needs[i], points = true, points+s.Count[i]
	}
}

// cut returns the runs of buckets that are summarized or streamed. It returns nil if streaming all of them costs less.
func cut(r calendar.BucketedRange, found source.Summaries, needsPoints []bool) (parts []timeline.Part) {
	for from, to := 0, 0; from < len(needsPoints); from = to {
		for to < len(needsPoints) && needsPoints[to] == needsPoints[from] {
			to++
		}
		run := calendar.Run{From: from, To: to}
		parts = append(parts, timeline.Part{Range: r.Part(run).Range, IsSummarized: !needsPoints[from], Summaries: found, Run: run})
	}
	if len(parts) > maxParts || !slices.Contains(needsPoints, false) {
		return nil
	}
	return parts
}
