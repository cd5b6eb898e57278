package builder

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

const (
	// pointsPerBucket is the density from which the ends of summaries cost less than the points.
	pointsPerBucket = 50
	// chunksPerCell is the same for cells of unequal lengths, in chunks. The server decodes a page at each of their ends.
	chunksPerCell = 4
	// shortestPeriod, in milliseconds, is a guess at the densest signals. It spares short ranges the count of their points.
	shortestPeriod = 100
)

// sharedCells is the times by which some devices are summarized: the buckets, cut wherever the group or a weight changes.
type sharedCells struct {
	grid calendar.Grid
	// devices may lack some, if these are the only cells.
	devices []string
	// unsure holds the times in which the cells do not tell all that the points would.
	unsure []calendar.Range
}

// cellsOf returns the cells of all devices, or nil where their summaries would cost more than their points.
func (b *binding) cellsOf(
	ctx context.Context, reader *timeline.Reader, s summarizing, r calendar.BucketedRange, sparse, dense []timeline.Feed,
) ([]sharedCells, error) {
	all, isAlone := []sharedCells{{grid: r.Grid}}, sparse == nil && s.cutter == nil
	if isAlone && !s.parts.Has(aggregate.OfRises) && b.Read != query.Sampled {
		return all, nil
	}
	// In chunks of one row, tests have everything summarized.
	density := int64(chunksPerCell * (b.ChunkRows - 1))
	if isAlone {
		density = min(density, pointsPerBucket)
	}
	hasText := func(feed timeline.Feed) bool {
		return slices.ContainsFunc(feed.Batch.Types, func(t column.Type) bool { return !t.Numeric() })
	}
	switch {
	case s.parts.Has(aggregate.OfRises) && slices.ContainsFunc(dense, hasText),
		b.batch.Traits.GroupByLosesLatePoints && (r.Grid.Len() > 1 || s.cutter != nil),
		!isAlone && r.Length() < float64(int64(r.Grid.Len())*density*shortestPeriod):
		return nil, nil
	}
	counts, err := limits.ParallelMap(ctx, slices.Concat(dense, sparse), func(ctx context.Context, feed timeline.Feed) (source.Summaries, error) {
		if feed.IsRead {
			return nil, nil
		}
		return source.Counts(ctx, b.source, feed.Batch, r.Range)
	})
	if err != nil || slices.ContainsFunc(counts[len(dense):], func(c source.Summaries) bool { return c.Points(-1) > b.spec.PointsAtOnce() }) {
		return nil, err
	}
	var devices []string
	var points, series int64
	for i, feed := range dense {
		devices = append(devices, feed.Takers(maps.Keys(counts[i]))...)
		points, series = points+counts[i].Points(-1), series+int64(len(counts[i])*len(feed.Signals))
	}
	if points <= density*series*int64(r.Grid.Len()) {
		return nil, nil
	}
	if s.cutter == nil {
		return all, nil
	}
	cutting := *reader
	cutting.Feeds, cutting.Devices, cutting.SetsSparseApart, cutting.Assume = sparse, slices.Compact(slices.Sorted(slices.Values(devices))), false, nil
	cutting.FewPoints, cutting.Summarize = 0, nil
	if all, err = b.cutCells(ctx, &cutting, s, r); err != nil {
		return nil, err
	}
	var cells, withCells int
	for _, shared := range all {
		cells, withCells = cells+shared.grid.Len()*len(shared.devices), withCells+len(shared.devices)
	}
	if points <= density*series*int64(cells/withCells) {
		return nil, nil
	}
	return all, nil
}

// cutCells is the speed-up SummariesBetweenChanges. It takes the sparse signals alone through the timelines of the
// reader's devices, which are in order.
func (b *binding) cutCells(ctx context.Context, reader *timeline.Reader, s summarizing, r calendar.BucketedRange) ([]sharedCells, error) {
	alike := map[string]*sharedCells{}
	open := func(*limits.Usage) *timeline.Cutter { return &timeline.Cutter{Weights: s.cutter.Weights} }
	err := timeline.Read(ctx, reader, open, func(device string, cutter *timeline.Cutter, _ *limits.Usage) error {
		if _, hasPoints := slices.BinarySearch(reader.Devices, device); !hasPoints {
			return nil
		}
		own := b.cellsAt(cutter, s, r)
		key := fmt.Sprint(own.grid)
		if alike[key] == nil {
			alike[key] = &sharedCells{grid: own.grid}
		}
		alike[key].devices, alike[key].unsure = append(alike[key].devices, device), append(alike[key].unsure, own.unsure...)
		return nil
	})
	var all []sharedCells
	for _, shared := range alike {
		if len(alike) == 1 {
			return []sharedCells{*shared}, err
		}
		for some := range slices.Chunk(shared.devices, source.BatchSize) {
			all = append(all, sharedCells{shared.grid, some, shared.unsure})
		}
	}
	return all, err
}

func (b *binding) cellsAt(cutter *timeline.Cutter, s summarizing, r calendar.BucketedRange) sharedCells {
	own := sharedCells{grid: slices.Clone(r.Grid)}
	for _, t := range cutter.Cuts {
		at := query.Millis(t, b.Tick)
		if t <= b.ticks(r.From) || at >= r.End {
			continue
		}
		// Cells are whole milliseconds.
		if own.grid = append(own.grid, at); b.ticks(at) != t {
			own.unsure = append(own.unsure, calendar.Range{From: at, End: at + 1})
		}
	}
	// A paused stretch takes only the rises across an outage, and a summary does not tell those from others.
	for i := 0; i < len(cutter.Paused) && s.parts.Has(aggregate.OfCounter); i++ {
		paused := cutter.Paused[i]
		own.unsure = append(own.unsure, calendar.Range{From: query.Millis(paused.From, b.Tick), End: query.Millis(paused.To-1, b.Tick) + 1})
	}
	slices.Sort(own.grid)
	own.grid = slices.Compact(own.grid)
	return own
}
