package builder

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/cache"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/fetch"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/signals"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Builder answers the builder queries of one data source.
type Builder struct {
	// Cache is nil when the refresh cache is off.
	Cache *cache.Cache
	// Rules are the data source's signals.
	Rules signals.Rules
	// Only tests set the rest. Off holds the speed-ups that must not be used, and World stands in for the server.
	Off       SpeedUps
	ChunkRows int
	World     *World
}

// World is what a query is answered from.
type World struct {
	Schema resolve.Schema
	// Source returns the source of points, which tells log what it does.
	Source func(log *frames.Log) source.Source
	// Now is the present, in epoch milliseconds.
	Now int64
}

func serverWorld[S source.Source](reader *limits.Reader, open func(*limits.Reader, *frames.Log) S) *World {
	return &World{
		Schema: catalog.New(reader.Client, reader.Traits), Now: time.Now().UnixMilli(),
		Source: func(log *frames.Log) source.Source { return open(reader, log) },
	}
}

// Preview returns the statements that Run would send on a first read.
func (b Builder) Preview(ctx context.Context, reader *limits.Reader, q query.Query) ([]string, error) {
	b.Cache, b.Off, b.World = nil, b.Off|OnlyWinners, serverWorld(reader, fetch.NewPreview)
	r, _, err := b.calculate(ctx, reader, q)
	if err != nil {
		return nil, err
	}
	return r.log.Statements(), nil
}

// AppliedSignals returns the entries of Rules that bear on a query's series.
func (b Builder) AppliedSignals(ctx context.Context, reader *limits.Reader, q query.Query) (entries []query.SignalEntry, err error) {
	b.World = cmp.Or(b.World, serverWorld(reader, fetch.NewPreview))
	p, err := b.plan(ctx, reader, q)
	if err != nil {
		return nil, err
	}
	r := b.newRun(reader, q, p)
	r.resolver.Applied = func(entry query.SignalEntry) {
		if !slices.Contains(entries, entry) {
			entries = append(entries, entry)
		}
	}
	err = r.eachBinding(ctx, resolve.Layout{}, func(context.Context, *binding) error { return nil })
	return entries, err
}

// Run answers a query.
func (b Builder) Run(ctx context.Context, reader *limits.Reader, q query.Query) ([]*frames.Frame, error) {
	b.World = cmp.Or(b.World, serverWorld(reader, fetch.New))
	r, found, err := b.calculate(ctx, reader, q)
	if err != nil {
		return nil, err
	}
	result, err := frames.InFormat(ctx, reader, q, reader.Traits.Tick, found, r.Paging)
	if err == nil && q.KeepTable && q.Format == query.Table {
		err = r.addBlankColumns(ctx, result[0])
	}
	if err != nil {
		return nil, err
	}
	r.noteAssumptions()
	r.addHints(ctx, result[0].Len() == 0)
	return frames.Annotate(result, strings.Join(r.log.Statements(), ";\n"), r.log.Notices()...), nil
}

func (b Builder) plan(ctx context.Context, reader *limits.Reader, q query.Query) (*plan.Plan, error) {
	known := map[string]bool{}
	isSignal := func(name string) (is bool, err error) {
		if _, isKnown := known[name]; !isKnown {
			known[name], err = b.resolver(reader, q, &frames.Log{}).IsSignal(ctx, name)
		}
		return known[name], err
	}
	return plan.New(q, reader.Traits, plan.Facts{Now: b.World.Now, CheckValues: reader.CheckValues, IsSignal: isSignal})
}

func (b Builder) calculate(ctx context.Context, reader *limits.Reader, q query.Query) (r *run, found []frames.Series, err error) {
	p, err := b.plan(ctx, reader, q)
	if err != nil {
		return nil, nil, err
	}
	if q.SkipCache {
		b.Cache = nil
	}
	err = reader.Attempt(ctx, func() (err error) {
		r = b.newRun(reader, q, p)
		found, err = r.rankAndRead(ctx)
		return err
	})
	if iotdb.KindOf(err) == iotdb.Syntax && q.Builder.Where != "" {
		// All else in the statements is the plugin's own.
		err = messages.InvalidCondition.With(sqltext.Excerpt(q.Builder.Where), err)
	}
	if unknown, is := errors.AsType[*resolve.UnknownSignal](err); is {
		err = p.Locate(unknown.Name, unknown)
	}
	return r, found, err
}
