package builder

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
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
	// rises is what the ends of a summary give, where the counter cannot have restarted in between.
	rises = aggregate.Rise | aggregate.Readings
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
	if parts &^= aggregate.Active | aggregate.Newest; !b.uses(Summaries) || !isPlain || !parts.Within(aggregate.OfSummary|rises) {
		return nil
	}
	batch, found := b.feeds[0].Batch, source.Summaries{}
	if parts.Has(rises) {
		return b.summarizeCounter(ctx, reader, r, parts)
	}
	var err error
	if parts != 0 {
		found, err = b.source.Summaries(ctx, batch, r, parts)
	}
	reader.Parts = []timeline.Part{{Range: r.Range, IsSummarized: true, Summaries: found, Run: r.All()}}
	return err
}

// summarizeCounter leaves the buckets in which a counter may have restarted to be streamed.
func (b *binding) summarizeCounter(ctx context.Context, reader *timeline.Reader, r calendar.BucketedRange, parts aggregate.Parts) error {
	batch := b.feeds[0].Batch
	isNoNumber := func(t column.Type) bool { return !t.Numeric() }
	if batch.PicksPoints() || slices.ContainsFunc(batch.Types, isNoNumber) || (batch.Traits.GroupByLosesLatePoints && r.Grid.Len() > 1) {
		return nil
	}
	counts, err := source.Counts(ctx, b.source, batch, r.Range)
	// In chunks of one row, tests have every counter summarized.
	density := min(minPointsPerBucket, b.ChunkRows-1)
	if err != nil || counts.Points(-1) <= int64(density*len(counts)*len(batch.Fields)*r.Grid.Len()) {
		return err
	}
	found, err := b.source.Summaries(ctx, batch, r, (parts&^rises | aggregate.First | aggregate.Last).WithStatistics(column.Double))
	if err != nil {
		return err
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
	if len(all) <= maxParts {
		reader.Parts = all
	}
	return nil
}
