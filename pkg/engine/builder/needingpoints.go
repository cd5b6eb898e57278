package builder

import (
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
)

// maxParts bounds the statements for the buckets whose points are needed.
const maxParts = 64

// needingPoints marks the buckets for which no summary can stand in.
func (b *binding) needingPoints(s summarizing, r calendar.BucketedRange, all []sharedCells, found map[string]*timeline.Summary) []bool {
	needs := make([]bool, r.Grid.Len())
	mark := func(from, end int64) {
		for i := r.Grid.Find(max(from, r.From)); i < len(needs) && r.Grid[i] < end; i++ {
			needs[i] = true
		}
	}
	for _, cells := range all {
		for _, unsure := range cells.unsure {
			mark(unsure.From, unsure.End)
		}
	}
	for _, summary := range found {
		for cell, needsPoints := range b.cellsNeedingPoints(s, summary) {
			if needsPoints {
				mark(summary.Cells[cell], summary.Cells[cell+1])
			}
		}
	}
	return needs
}

func (b *binding) cellsNeedingPoints(s summarizing, summary *timeline.Summary) []bool {
	needs := make([]bool, summary.Cells.Len())
	for _, measure := range s.measures {
		if own := summary.Signals[measure.Signal]; own != nil && measure.Parts.Has(aggregate.OfRises) {
			b.markFalls(needs, own, measure.Counting)
		}
	}
	for signal, own := range summary.Signals {
		if own != nil && b.spec.Signals[signal].FindsOutages {
			b.markGaps(needs, own)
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
func cut(r calendar.BucketedRange, needsPoints []bool) (parts []timeline.Part) {
	for from, to := 0, 0; from < len(needsPoints); from = to {
		for to < len(needsPoints) && needsPoints[to] == needsPoints[from] {
			to++
		}
		parts = append(parts, timeline.Part{Range: r.Part(calendar.Run{From: from, To: to}).Range, IsSummarized: !needsPoints[from]})
	}
	if len(parts) > maxParts || !slices.Contains(needsPoints, false) {
		return nil
	}
	return parts
}
