package builder

import (
	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// SpeedUps is a set of rules that save time. Each changes which facts are asked of the source, and none can change a result.
type SpeedUps uint

// The speed-ups.
const (
	// Summaries lets the source's count, sum, extremes and ends of a bucket stand in for its points.
	Summaries SpeedUps = 1 << iota
	// SummariesBetweenChanges does the same for the time between two changes of the conditions or of a weight.
	SummariesBetweenChanges
	// PoolInSource lets the source summarize a table's pooled devices as one.
	PoolInSource
	// PointsAsTheyAre passes plain points on without a timeline.
	PointsAsTheyAre
	// PixelBuckets counts plain points first, and reads only a bucket for each pixel of a long series.
	PixelBuckets
	// SparseApart reads a signal with few points apart from one with many, since joining them would cost the server more.
	SparseApart
	// OnlyWinners reads only the devices that Top and Having have left.
	OnlyWinners
	// FewPointsAtOnce reads short series and the points around them in one statement, where others would each cost as much.
	FewPointsAtOnce
	// LookBackAtOnce reads the points before the range along with several signals, since one of them is likely to have a gap.
	LookBackAtOnce

	// AllSpeedUps holds every one.
	AllSpeedUps = LookBackAtOnce<<1 - 1
)

func (r *run) uses(rule SpeedUps) bool { return r.Off&rule == 0 }

// fewPoints returns the most points of a series for FewPointsAtOnce, or 0 where they could come near maxValues.
func (r *run) fewPoints(most int) int {
	const inMemoryAtOnce = 16
	if !r.uses(FewPointsAtOnce) || r.reader.CheckValues(int64(inMemoryAtOnce*timeline.MostFewChunks*r.ChunkRows)) != nil {
		return 0
	}
	return most
}

// hasCostlyBuckets reports whether summaries cost more than a few points: the buckets are many, or must be checked by a count.
func (b *binding) hasCostlyBuckets(grid calendar.Grid) bool {
	const many = 100
	return grid.Len() >= many || (b.batch.Table != nil && grid.Len() > 1)
}

// poolsInSource reports whether a table's devices need not be told apart for some parts. Of two first or last points at
// one time, the server would pick either.
func (r *run) poolsInSource(parts aggregate.Parts) bool {
	return r.uses(PoolInSource) && r.uses(Summaries) && r.Pool && !r.MergesSignals() && !r.CarryIn &&
		r.Recording.Between != query.Next && !r.Rules.HasEndStamps() &&
		parts.Within(aggregate.OfSummary|aggregate.Newest) && !parts.Has(aggregate.First|aggregate.Last)
}
