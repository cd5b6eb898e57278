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

// SpeedUps is a set of rules that save time. Each changes which facts are asked of the source, and none can change a result.
type SpeedUps uint

// The speed-ups.
const (
	// Summaries lets the source's count, sum, extremes and ends of a bucket stand in for its points.
	Summaries SpeedUps = 1 << iota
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

	// AllSpeedUps holds every one.
	AllSpeedUps = OnlyWinners<<1 - 1
)

func (r *run) uses(rule SpeedUps) bool { return r.Off&rule == 0 }

const (
	// ofEnds is what the ends of a summary give, where a counter cannot have restarted in between.
	ofEnds = aggregate.OfCounter&^aggregate.Unweighted | aggregate.StandIn
	// minPointsPerBucket is the density from which a counter's summaries cost less than its points.
	minPointsPerBucket = 50
	// maxParts bounds the statements for the buckets in which a counter may have restarted.
	maxParts = 64
)

// poolsInSource reports whether a table's devices need not be told apart for some parts. Of two first or last points at
// one time, the server would pick either.
func (r *run) poolsInSource(parts aggregate.Parts) bool {
	return r.uses(PoolInSource) && r.uses(Summaries) && r.Pool && !r.MergesSignals() && !r.CarryIn &&
		parts.Within(aggregate.OfSummary|aggregate.Newest) && !parts.Has(aggregate.First|aggregate.Last)
}

// summarize gives a reader the summaries that can stand in for its points, for the given parts.
func (b *binding) summarize(ctx context.Context, reader *timeline.Reader, r calendar.BucketedRange, parts aggregate.Parts) error {
	isPlain := !b.HasConditions() && len(b.spec.Derived) == 0 && len(b.feeds) == 1 && b.feeds[0].Shared == nil
	if parts &^= aggregate.Active | aggregate.Newest; !b.uses(Summaries) || !isPlain || !parts.Within(aggregate.OfSummary|ofEnds) {
		return nil
	}
	batch, all := b.feeds[0].Batch, r
	// The points on the range's very end belong to the next one. They only close a rise, or hold in its last instant.
	if r.End = min(r.End, query.Millis(b.Axis.PointsEnd, b.Tick)); r.End == r.Grid[r.Grid.Len()-1] {
		r.Grid = r.Grid[:r.Grid.Len()]
	}
	if r.End <= r.From || (batch.PicksPoints() && parts.Has(aggregate.OfRises|aggregate.StandIn)) {
		return nil
	}
	var err error
	switch asked := summarized(parts); {
	case parts.Has(aggregate.OfRises):
		reader.Parts, err = b.counterParts(ctx, r, asked)
	case asked == 0:
		reader.Parts = []timeline.Part{{Range: r.Range, IsSummarized: true}}
	default:
		reader.Parts = []timeline.Part{{Range: r.Range, IsSummarized: true, Run: r.All()}}
		reader.Parts[0].Summaries, err = b.source.Summaries(ctx, batch, r, asked)
	}
	if reader.NeedsEnds = parts.Has(ofEnds); reader.Parts != nil && reader.NeedsEnds && r.End < all.End {
		reader.Parts = append(reader.Parts, timeline.Part{Range: calendar.Range{From: r.End, End: all.End}})
	}
	return err
}

// summarized returns what a summary must have to give some parts.
func summarized(parts aggregate.Parts) aggregate.Parts {
	if parts.Has(aggregate.OfCounter) {
		parts |= aggregate.First
	}
	if parts.Has(ofEnds) {
		parts |= aggregate.Last | aggregate.Gaps
	}
	return parts &^ ofEnds
}

// counterParts leaves the buckets in which a counter may have restarted to be streamed. It returns nil if streaming all
// of them costs less.
func (b *binding) counterParts(ctx context.Context, r calendar.BucketedRange, parts aggregate.Parts) ([]timeline.Part, error) {
	batch := b.feeds[0].Batch
	isNoNumber := func(t column.Type) bool { return !t.Numeric() }
	if slices.ContainsFunc(batch.Types, isNoNumber) || (batch.Traits.GroupByLosesLatePoints && r.Grid.Len() > 1) {
		return nil, nil
	}
	counts, err := source.Counts(ctx, b.source, batch, r.Range)
	// In chunks of one row, tests have every counter summarized.
	density := min(minPointsPerBucket, b.ChunkRows-1)
	if err != nil || counts.Points(-1) <= int64(density*len(counts)*len(batch.Fields)*r.Grid.Len()) {
		return nil, err
	}
	found, err := b.source.Summaries(ctx, batch, r, parts.WithStatistics(column.Double))
	if err != nil {
		return nil, err
	}
	mayRestart := make([]bool, r.Grid.Len())
	for _, fields := range found {
		for _, field := range fields {
			for i := range mayRestart {
				mayRestart[i] = mayRestart[i] || field.MayRestart(i, b.Options.Counter)
			}
		}
	}
	var all []timeline.Part
	for from, to := 0, 0; from < len(mayRestart); from = to {
		for to < len(mayRestart) && mayRestart[to] == mayRestart[from] {
			to++
		}
		run := calendar.Run{From: from, To: to}
		all = append(all, timeline.Part{Range: r.Part(run).Range, IsSummarized: !mayRestart[from], Summaries: found, Run: run})
	}
	if len(all) > maxParts {
		return nil, nil
	}
	return all, nil
}
