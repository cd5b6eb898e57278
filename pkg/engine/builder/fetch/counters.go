package fetch

import (
	"context"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

const (
	// minPointsPerBucket is the density from which the server's buckets cost less than the points.
	minPointsPerBucket = 50
	// maxStreamedRuns bounds the statements for buckets in which a counter may have restarted.
	maxStreamedRuns = 32
)

// counterBuckets takes a counter's rises from the server's statistics, and streams only the buckets where it may restart.
func (f Fetcher) counterBuckets(ctx context.Context, b *Batch, needs aggregate.Needs, w Window) (DeviceBuckets, error) {
	fromServer := withStatistics(needs&^aggregate.Rise, b.Types[0])
	if f.DryRun || !b.CanPushDown(fromServer) || !f.canGroupByTime(w.Grid) {
		return f.bucketsInRuns(ctx, b, needs, w)
	}
	counts, err := f.Counts(ctx, b, w)
	if err != nil {
		return nil, err
	}
	if counts.points() <= int64(minPointsPerBucket*len(counts)*len(b.Fields)*w.Grid.Len()) {
		return f.bucketsInRuns(ctx, b, needs, w)
	}
	found, err := f.bucketsInRuns(ctx, b, fromServer, w)
	if err != nil {
		return nil, err
	}
	mayRestart := make([]bool, w.Grid.Len())
	for _, fields := range found {
		for _, field := range fields {
			for _, i := range field.AddRisesFromEnds(f.Counter) {
				mayRestart[i] = true
			}
		}
	}
	runs := runsOf(mayRestart)
	if len(runs) > 2*maxStreamedRuns {
		return f.bucketsInRuns(ctx, b, needs, w)
	}
	pieces, err := limits.ParallelMap(ctx, runs, func(ctx context.Context, run calendar.Run) (piece, error) {
		if !mayRestart[run.From] {
			return piece{buckets: found, run: run, at: run.From}, nil
		}
		streamed, err := f.bucketsInRuns(ctx, b, needs, w.part(run))
		return piece{buckets: streamed, run: calendar.Run{To: run.Len()}, at: run.From}, err
	})
	return assemble(b, needs, w.Grid.Len(), pieces...), err
}

// runsOf cuts buckets wherever their flag changes.
func runsOf(flags []bool) (runs []calendar.Run) {
	for i := range flags {
		if i == 0 || flags[i] != flags[i-1] {
			runs = append(runs, calendar.Run{From: i})
		}
		runs[len(runs)-1].To = i + 1
	}
	return runs
}
