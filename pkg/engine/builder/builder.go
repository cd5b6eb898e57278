package builder

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/fetch"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// defaultLogLines bounds a log that names no limit.
const defaultLogLines = 1000

// Builder answers the builder queries of one data source.
type Builder struct {
	// Cache is nil when the refresh cache is off.
	Cache *fetch.Cache
}

// request is one query, and what it takes to answer it.
type request struct {
	query.Query
	scope    interpolate.Scope
	reader   *limits.Reader
	resolver resolve.Resolver
	fetcher  fetch.Fetcher
	log      *frames.Log
	// now is the present, in epoch milliseconds.
	now int64
	// options is set by series.
	options *options
	// only, if not nil, holds the devices that top and having have left, as resolve.Layout takes them.
	only map[string]bool
	// perDevice keeps aggregates from merging devices.
	perDevice bool
	// picking is a batch whose conditions pick points, if there is one.
	picking *resolve.Batch
}

func (b Builder) newRequest(reader *limits.Reader, q query.Query) *request {
	log := &frames.Log{}
	r := &request{
		Query: q, scope: interpolate.NewScope(q, reader.Traits), reader: reader, log: log, now: time.Now().UnixMilli(),
		resolver: resolve.New(reader.Client, reader.Traits, q, log),
		fetcher:  fetch.Fetcher{Reader: reader, Log: log, CacheScope: q.TimeShift},
	}
	if !q.SkipCache {
		r.fetcher.Cache = b.Cache
	}
	return r
}

// Run answers a builder query.
func (b Builder) Run(ctx context.Context, reader *limits.Reader, q query.Query) ([]*frames.Frame, error) {
	r := b.newRequest(reader, q)
	series, err := r.series(ctx)
	if err != nil {
		return nil, err
	}
	if q.Format == query.Wide && !q.NeedsNumericSeries() {
		if err := reader.Reserve(ctx, frames.WideCells(series)); err != nil {
			return nil, err
		}
	}
	result := frames.InFormat(q, reader.Traits.Tick, series, r.paging())
	if q.KeepTable && q.Format == query.Table {
		blank, err := b.blankTable(ctx, reader, q)
		if err != nil {
			return nil, err
		}
		result[0].AddColumns(blank)
	}
	if result[0].Len() == 0 {
		r.explainEmptyResult()
	}
	pointToWhile(ctx, r, result[0].Len() == 0)
	return frames.Annotate(result, strings.Join(r.log.Statements(), ";\n"), r.log.Notices()...), nil
}

// Preview returns the statements that Run would send on a first read.
func (b Builder) Preview(ctx context.Context, reader *limits.Reader, q query.Query) ([]string, error) {
	r := b.newRequest(reader, q)
	r.fetcher.DryRun = true
	_, err := r.series(ctx)
	return r.log.Statements(), err
}

func (r *request) series(ctx context.Context) ([]frames.Series, error) {
	found, err := r.calculate(ctx)
	if iotdb.KindOf(err) == iotdb.Syntax && r.Builder.Where != "" {
		// All else in the statements is the plugin's own.
		return nil, fmt.Errorf("The condition %q is not valid SQL. %w", sqltext.Excerpt(r.Builder.Where), err)
	}
	if unknown, is := errors.AsType[*resolve.UnknownSignal](err); is {
		return nil, r.options.formulas.locate(unknown)
	}
	if err != nil {
		return nil, err
	}
	series := make([]frames.Series, len(found))
	for i := range found {
		series[i] = found[i].Series
	}
	frames.Sort(series, frames.NullsFirst)
	if r.Builder.Read == query.Episodes {
		return series, nil
	}
	return series, limits.CheckSeries(len(series) / r.aggregatesEach())
}

func (r *request) aggregatesEach() int {
	if r.Builder.Read == query.Aggregate {
		return len(r.Builder.Aggregates)
	}
	return 1
}

// calculate ranks the series if the query asks for that, and reads those that are left.
func (r *request) calculate(ctx context.Context) (series []resolve.Series, err error) {
	if r.options, err = parseOptions(r); err != nil {
		return nil, err
	}
	if r.poolingGivesSum() {
		r.Builder.Combine = ""
	}
	keepWinners, err := rank(ctx, r)
	if err != nil {
		return nil, err
	}
	if series, err = r.read(ctx); err != nil {
		return nil, err
	}
	series = keepWinners(series)
	if r.Builder.Read == query.Latest && r.tabular() {
		oneRowPerDevice(series)
	}
	return series, nil
}

// read gives the series of the query's read mode, and combines them if it says so.
func (r *request) read(ctx context.Context) ([]resolve.Series, error) {
	read := readRaw
	switch mode := r.Builder.Read; {
	case mode == query.Aggregate:
		read = readAggregates
	case mode == query.Latest:
		read = readLatest
	case mode == query.Sampled:
		read = readSamples
	case mode == query.Episodes:
		read = readEpisodes
	case r.pointsNeedHeldValues():
		read = readHeldPoints
	case r.Downsamples():
		read = readAuto
	}
	series, err := read(ctx, r)
	if err != nil || r.Builder.Combine == "" {
		return series, err
	}
	return combine(r, series), nil
}

func (r *request) explainEmptyResult() {
	b := r.Builder
	if r.Model == iotdb.Tree && b.Where != "" {
		r.log.AddNotice(frames.Info("No point meets the condition. " +
			"Check its names too: IoTDB takes an unknown one for a series without points."))
	}
	if len(r.options.conditions) > 0 && b.Read != query.Latest && r.Purpose == query.Panel && len(r.log.Notices()) == 0 {
		r.log.AddNotice(frames.Info("No point or time in the range meets While. " +
			"Check the spelling and letter case of its values."))
	}
	unfiltered := b.Where == "" && len(b.Filters) == 0 && len(r.AdHocFilters) == 0 && r.HeldOrCalculated() == ""
	readOnlyTheRange := b.Read != query.Latest && !b.CarryIn && !b.Steps && len(r.log.Statements()) > 0
	if unfiltered && readOnlyTheRange && r.Purpose == query.Panel && len(r.log.Notices()) == 0 {
		r.log.AddNotice(frames.Info("There is no point in the time range. " +
			"Widen it, choose Latest, or turn on Start from last value."))
	}
}

// tabular reports whether the result is rows. Rules and expressions always get labelled numbers.
func (r *request) tabular() bool {
	return (r.Format.HasRows() || r.Builder.Read == query.Episodes) && !r.NeedsNumericSeries()
}

func (r *request) paging() frames.Paging {
	if !r.tabular() || r.LogVolume {
		return frames.Paging{}
	}
	paging := frames.Paging{Descending: r.Builder.Order == query.Descending, Limit: r.Builder.Limit}
	// In order of time, the rows of latest values would change places on each refresh.
	paging.ByDevice = r.Builder.Read == query.Latest && r.Format == query.Table && !r.NamesOrder
	if r.Format == query.Logs && paging.Limit == 0 {
		paging.Limit = defaultLogLines
	}
	return paging
}

func (r *request) ticks(millis int64) int64 { return query.Ticks(millis, r.reader.Traits.Tick) }

// wholeRange returns the dashboard's range as one bucket.
func (r *request) wholeRange() fetch.Window { return fetch.OneBucket(r.Range.From, r.Range.End()) }

func (r *request) batches(ctx context.Context, layout resolve.Layout) ([]*resolve.Batch, error) {
	layout.Only = r.only
	batches, err := r.resolver.Batches(ctx, layout)
	if i := slices.IndexFunc(batches, func(b *resolve.Batch) bool { return b.PicksPoints() }); i >= 0 {
		r.picking = batches[i]
	}
	return batches, err
}

// eachBatch gathers the series that read gives for each batch.
func (r *request) eachBatch(
	ctx context.Context, layout resolve.Layout, read func(context.Context, *resolve.Batch) ([]resolve.Series, error),
) ([]resolve.Series, error) {
	batches, err := r.batches(ctx, layout)
	if err != nil {
		return nil, err
	}
	parts, err := limits.ParallelMap(ctx, batches, read)
	return slices.Concat(parts...), err
}
