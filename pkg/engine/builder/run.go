package builder

import (
	"cmp"
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/series"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// defaultChunkRows keeps a chunk's columns in the processor's cache, and its work far below a second.
const defaultChunkRows = 4096

// run is one plan on its way to a result.
type run struct {
	*plan.Plan
	Builder
	query    query.Query
	reader   *limits.Reader
	resolver resolve.Resolver
	source   source.Source
	log      *frames.Log
	// only, if not nil, holds the devices that Top and Having have left, as resolve.Layout takes them.
	only map[string]bool
	// result takes the finished series.
	result *series.Collector
	// picking is a batch whose conditions pick points, if there is one.
	picking *resolve.Batch
	// whyEmpty names the step that has removed everything, if one has.
	whyEmpty *messages.Message
	assumed  *assumptions
}

func (b Builder) newRun(reader *limits.Reader, q query.Query, p *plan.Plan) *run {
	log := &frames.Log{}
	b.ChunkRows = cmp.Or(b.ChunkRows, defaultChunkRows)
	resolver := b.resolver(reader, q, log)
	return &run{
		Plan: p, Builder: b, query: q, reader: reader, log: log, resolver: resolver, source: resolver.Source, assumed: newAssumptions(),
	}
}

func (b Builder) resolver(reader *limits.Reader, q query.Query, log *frames.Log) resolve.Resolver {
	resolver := resolve.New(b.World.Schema, reader.Traits, q, log)
	resolver.Rules, resolver.Source = b.Rules, b.World.Source(log)
	return resolver
}

// rankAndRead ranks the series if the plan asks for that, and returns those that are left, in order.
func (r *run) rankAndRead(ctx context.Context) ([]frames.Series, error) {
	winners, err := r.rank(ctx)
	if err != nil {
		return nil, err
	}
	if winners != nil && r.uses(OnlyWinners) && !r.Ranking.OnlySorts() && !r.Formulas.ComparesDevices {
		r.only = winners.BaseKeys()
	}
	found, err := r.read(ctx)
	if err != nil {
		return nil, err
	}
	if winners != nil {
		found, r.whyEmpty = winners.Keep(found), cmp.Or(winners.WhyEmpty, r.whyEmpty)
	} else if r.Ranking != nil && len(found) > 0 {
		if found, r.whyEmpty, err = series.RankEpisodes(r.Ranking, found); err != nil {
			return nil, err
		}
	}
	if r.Read == query.Latest && r.IsTabular {
		oneRowPerDevice(found)
	}
	sorted := make([]frames.Series, len(found))
	for i := range found {
		sorted[i] = found[i].Series
	}
	frames.Sort(sorted, frames.NullsFirst)
	return sorted, nil
}

func (r *run) rank(ctx context.Context) (*series.Winners, error) {
	if r.Ranking == nil || r.Ranking.OfEpisodes {
		return nil, nil
	}
	var results [2][]series.Series
	for i, p := range []*plan.Plan{r.Ranking.Whole, r.Ranking.Result} {
		measuring := *r
		if measuring.Plan = p; p == nil {
			continue
		}
		var err error
		if results[i], err = measuring.read(ctx); err != nil {
			return nil, err
		}
	}
	return series.Rank(r.Plan, results[0], results[1])
}

// read gives the series of the plan's read mode.
func (r *run) read(ctx context.Context) ([]series.Series, error) {
	r.result = series.NewCollector(r.Plan, r.reader.Result(ctx), r.log)
	read := readPoints
	switch r.Read {
	case query.Aggregate:
		read = readAggregates
	case query.Latest:
		read = readLatest
	case query.Sampled:
		read = readSamples
	case query.Episodes:
		read = readEpisodes
	}
	if err := read(ctx, r); err != nil {
		return nil, err
	}
	return r.result.Finish(), nil
}

// eachBinding calls read for each batch of the query's series, side by side.
func (r *run) eachBinding(ctx context.Context, layout resolve.Layout, read func(context.Context, *binding) error) error {
	layout.Pool, layout.Only, layout.Signals = r.Pool, r.only, r.Signals
	layout.WholeDevices, layout.FirstOfDevice = r.MergesSignals(), len(r.Formulas.All) > 0
	layout.ByKind = layout.ByKind && !layout.WholeDevices
	batches, err := r.resolver.Batches(ctx, layout)
	if err != nil {
		return err
	}
	if err := r.checkPools(ctx, batches); err != nil {
		return err
	}
	if i := slices.IndexFunc(batches, func(b *resolve.Batch) bool { return b.PicksPoints() }); i >= 0 {
		r.picking = batches[i]
	}
	return limits.ParallelEach(ctx, batches, func(ctx context.Context, batch *resolve.Batch) error {
		b, err := r.bind(batch)
		if err != nil {
			return err
		}
		return read(ctx, b)
	})
}

func (r *run) scratch(ctx context.Context) func() *limits.Usage {
	return func() *limits.Usage { return r.reader.Scratch(ctx) }
}

func (r *run) ticks(millis int64) int64 { return query.Ticks(millis, r.Tick) }

// withMargin adds the time on both sides of a range that its episodes depend on.
func (r *run) withMargin(part calendar.Range) calendar.Range {
	margin := query.Millis(r.Episodes.Margin(), r.Tick)
	return calendar.Range{From: part.From - margin, End: max(part.End, min(part.End+margin, r.World.Now+1))}
}

// newSpec returns the plan's times, without any signal.
func (r *run) newSpec() *timeline.Spec {
	return &timeline.Spec{
		Start: r.Axis.Start, End: r.ticks(r.End), Stop: r.Axis.Stop, Now: r.Axis.Now,
		PointsEnd: r.Axis.PointsEnd, Episodes: r.Episodes, SplitsAtOutages: r.Read == query.Episodes, Tick: r.Tick, ChunkRows: r.ChunkRows,
	}
}
