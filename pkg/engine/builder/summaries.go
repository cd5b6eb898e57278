package builder

import (
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

const (
	// ofEnds is what the ends of a summary give, where a counter cannot have restarted in between.
	ofEnds = aggregate.OfCounter | aggregate.StandIn
)

// summarizing says what a consumer needs of the signals that are read.
type summarizing struct {
	// needsPoints has an entry for each signal. Of the others, parts are enough.
	needsPoints []bool
	parts       aggregate.Parts
	measures    []timeline.Measure
	// cutter, if set, finds the times at which cells must be cut.
	cutter *timeline.Cutter
}

func (b *binding) summarizingMeasures(m timeline.Measuring) summarizing {
	s, weights := summarizing{needsPoints: make([]bool, len(b.spec.Signals))}, []int(nil)
	partsOf := func(measure timeline.Measure) aggregate.Parts {
		return measure.Parts &^ (aggregate.Active | aggregate.Starts | aggregate.Newest)
	}
	whole := b.spec.Governing()
	for _, signal := range b.spec.Signals {
		whole = append(whole, signal.Inputs...)
	}
	for _, measure := range m.Measures {
		if measure.Parts.Has(aggregate.Unweighted) {
			weights = append(weights, measure.Counting.Weight)
		}
		if !partsOf(measure).Within(aggregate.OfSummary | ofEnds) {
			whole = append(whole, measure.Signal)
		}
	}
	for _, signal := range slices.Concat(whole, weights) {
		s.needsPoints[signal] = true
	}
	for _, measure := range m.Measures {
		if !s.needsPoints[measure.Signal] && b.spec.Signals[measure.Signal].IsRead() {
			s.parts, s.measures = s.parts|partsOf(measure), append(s.measures, measure)
		}
	}
	if b.HasConditions() || weights != nil {
		s.cutter = &timeline.Cutter{Weights: weights}
	}
	return s
}

// summarizingSamples asks only for the points next to each sample, also of the conditions.
func (b *binding) summarizingSamples() summarizing {
	s := summarizing{needsPoints: make([]bool, len(b.spec.Signals)), parts: aggregate.StandIn}
	for _, signal := range b.spec.Signals {
		if signal.IsEndStamped || signal.IsDifference {
			b.eachSource(signal.Inputs[0], func(source int) { s.needsPoints[source] = true })
		}
	}
	return s
}

// summarize is the speed-up Summaries. It gives a reader those that can stand in for its dense signals, if all signals
// whose points are needed are sparse.
func (b *binding) summarize(ctx context.Context, reader *timeline.Reader, s summarizing, r calendar.BucketedRange) error {
	sparse, dense := s.split(reader.Feeds)
	picksPoints := slices.ContainsFunc(reader.Feeds, func(f timeline.Feed) bool { return f.Batch.PicksPoints() })
	needsEnds, r := s.parts.Has(ofEnds), b.summarizable(r)
	isRefused := !b.uses(Summaries) || (s.cutter != nil && !b.uses(SummariesBetweenChanges))
	if isRefused || dense == nil || r.End <= r.From || (picksPoints && (needsEnds || len(reader.Feeds) > 1)) {
		return nil
	}
	cells, err := b.cellsOf(ctx, reader, s, r, sparse, dense)
	if cells == nil {
		return err
	}
	found, err := b.readSummaries(ctx, dense, cells, r.Range, summarized(s.parts))
	if err != nil {
		return err
	}
	parts := cut(r, b.needingPoints(s, r, cells, found))
	if parts == nil {
		return nil
	}
	if whole := reader.Range; whole.From < r.From {
		parts = slices.Insert(parts, 0, timeline.Part{Range: calendar.Range{From: whole.From, End: r.From}})
	}
	if whole := reader.Range; r.End < whole.End && (needsEnds || reader.Reach.After || b.MergesSignals()) {
		parts = append(parts, timeline.Part{Range: calendar.Range{From: r.End, End: whole.End}})
	}
	reader.Feeds, reader.Parts, reader.Summaries, reader.NeedsEnds = slices.Concat(sparse, dense), parts, found, needsEnds
	return nil
}

// split sorts the fields of some feeds into those whose points are needed, and those that can be summarized.
func (s summarizing) split(feeds []timeline.Feed) (sparse, dense []timeline.Feed) {
	for _, feed := range feeds {
		if feed.IsRead {
			sparse = append(sparse, feed)
			continue
		}
		if whole := feed.Where(func(field int) bool { return s.needsPoints[feed.Signals[field]] }); len(whole.Signals) > 0 {
			whole.IsSparse = true
			sparse = append(sparse, whole)
		}
		if rest := feed.Where(func(field int) bool { return !s.needsPoints[feed.Signals[field]] }); len(rest.Signals) > 0 {
			rest.IsSummarized = true
			dense = append(dense, rest)
		}
	}
	return sparse, dense
}

// summarizable leaves out the points on the range's very end. They only close a rise, or hold in its last instant. Beside
// other signals it leaves out the future too, in which each point makes the series last longer.
func (b *binding) summarizable(r calendar.BucketedRange) calendar.BucketedRange {
	if r.End = min(r.End, query.Millis(b.Axis.PointsEnd, b.Tick)); b.MergesSignals() {
		r.End = min(r.End, b.World.Now)
	}
	r.Grid = r.Grid[:r.Grid.Find(r.End-1)+2]
	return r
}

// readSummaries returns those of each device that has points, or has cells of its own.
func (b *binding) readSummaries(
	ctx context.Context, feeds []timeline.Feed, all []sharedCells, r calendar.Range, parts aggregate.Parts,
) (map[string]*timeline.Summary, error) {
	found, mu := map[string]*timeline.Summary{}, sync.Mutex{}
	summaryOf := func(device string, cells calendar.Grid) *timeline.Summary {
		if found[device] == nil {
			found[device] = &timeline.Summary{Cells: cells, Signals: make([]*aggregate.Buckets, len(b.spec.Signals))}
		}
		return found[device]
	}
	return found, limits.ParallelEach(ctx, all, func(ctx context.Context, cells sharedCells) error {
		own := feeds
		if len(all) > 1 {
			own = timeline.Narrow(feeds, cells.devices)
		}
		read, err := limits.ParallelMap(ctx, own, func(ctx context.Context, feed timeline.Feed) (source.Summaries, error) {
			if parts == 0 {
				return nil, nil
			}
			return b.source.Summaries(ctx, feed.Batch, calendar.BucketedRange{Range: r, Grid: cells.grid}, parts)
		})
		mu.Lock()
		defer mu.Unlock()
		for _, device := range cells.devices {
			summaryOf(device, cells.grid)
		}
		for i, feed := range own {
			for _, device := range feed.Takers(maps.Keys(read[i])) {
				for field, signal := range feed.Signals {
					summaryOf(device, cells.grid).Signals[signal] = read[i].Of(feed.SeriesOf(device, field))
				}
			}
		}
		return err
	})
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
