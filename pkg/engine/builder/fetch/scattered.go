package fetch

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

const (
	// bucketsPerStatement is a balance: each statement has a cost, and so has each stretch of time in its condition, for
	// every point of a page that an end of any stretch cuts.
	bucketsPerStatement = 10
	// bucketsPerBin is how many buckets of the mean length fit in one of the server's.
	bucketsPerBin = 4
)

// isScattered reports whether the buckets have so many lengths that a statement for each would cost much.
func isScattered(b *source.Batch, grid calendar.Grid) bool {
	const fewRuns = 24
	return !b.OnValues && !b.Traits.GroupByIsUnproven && len(grid.UniformRuns(calendar.Run{To: grid.Len()})) > fewRuns
}

// scatter is some buckets, of which no two touch the same bin.
type scatter []int

// scatteredSummaries reads buckets of unequal lengths. The server groups only by bins of one length, so each statement
// picks the times of a few buckets that share no bin.
func (s Server) scatteredSummaries(
	ctx context.Context, b *source.Batch, r calendar.BucketedRange,
	read func(context.Context, *source.Batch, calendar.BucketedRange) (source.Summaries, error),
) (source.Summaries, error) {
	bins := binsOf(r)
	pieces, err := limits.ParallelMap(ctx, scattersOf(r, bins), func(ctx context.Context, some scatter) (pieces []source.Piece, err error) {
		first, last := timeOf(r, some[0]), timeOf(r, some[len(some)-1])
		part := calendar.BucketedRange{Range: calendar.Range{From: first.From, End: last.End}, Grid: bins}
		run := touched(bins, part.Range)
		found, err := read(ctx, s.onlyAt(b, r, some), part.Part(run))
		for _, i := range some {
			own := touched(bins, timeOf(r, i))
			for bin := own.From - run.From; bin < own.To-run.From; bin++ {
				pieces = append(pieces, source.Piece{Summaries: found, Run: calendar.Run{From: bin, To: bin + 1}, At: i})
			}
		}
		return pieces, err
	})
	if err != nil {
		return nil, err
	}
	usage := s.reader.Scratch(ctx)
	defer usage.Release()
	return source.Join(usage, r.Grid.Len(), slices.Concat(pieces...)...)
}

func timeOf(r calendar.BucketedRange, bucket int) calendar.Range {
	return r.Part(calendar.Run{From: bucket, To: bucket + 1}).Range
}

func touched(grid calendar.Grid, r calendar.Range) calendar.Run {
	return calendar.Run{From: grid.Find(r.From), To: grid.Find(r.End-1) + 1}
}

func binsOf(r calendar.BucketedRange) calendar.Grid {
	length, bins := 1+(r.End-r.From)/int64(r.Grid.Len())*bucketsPerBin, calendar.Grid{r.From}
	for edge := r.From; edge < r.End; bins = append(bins, edge) {
		edge += length
	}
	return bins
}

// scattersOf gives each bucket to the first statement that has room, and whose buckets end in an earlier bin.
func scattersOf(r calendar.BucketedRange, bins calendar.Grid) []scatter {
	var full, open []scatter
	for i := range r.Grid.Len() {
		start := bins.Find(timeOf(r, i).From)
		k := slices.IndexFunc(open, func(some scatter) bool { return bins.Find(timeOf(r, some[len(some)-1]).End-1) < start })
		if k < 0 {
			k, open = len(open), append(open, nil)
		}
		if open[k] = append(open[k], i); len(open[k]) == bucketsPerStatement {
			full, open = append(full, open[k]), slices.Delete(open, k, k+1)
		}
	}
	return append(full, open...)
}

// onlyAt returns the batch with a condition that picks the times of some buckets.
func (s Server) onlyAt(b *source.Batch, r calendar.BucketedRange, some scatter) *source.Batch {
	times := make([]string, len(some))
	for k, i := range some {
		within := s.spanOf(timeOf(r, i))
		times[k] = fmt.Sprintf("(%[1]s >= %[2]d AND %[1]s <= %[3]d)", timeColumn(b), within.First, within.Last)
	}
	picked := *b
	picked.Conditions = append(slices.Clip(b.Conditions), filter.Condition{SQL: "(" + strings.Join(times, " OR ") + ")"})
	return &picked
}
