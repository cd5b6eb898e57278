package builder

import (
	"context"
	"errors"
	"fmt"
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
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Builder answers the builder queries of one data source.
type Builder struct {
	// Cache is nil when the refresh cache is off.
	Cache *cache.Cache
	// Off holds the speed-ups that must not be used. Only tests set it, and ChunkRows.
	Off       SpeedUps
	ChunkRows int
}

// World is what a query is answered from.
type World struct {
	Schema resolve.Schema
	// Source returns the source of points, which tells log what it does.
	Source func(log *frames.Log) source.Source
	// Now is the present, in epoch milliseconds.
	Now int64
}

func serverWorld[S source.Source](reader *limits.Reader, open func(*limits.Reader, *frames.Log) S) World {
	return World{
		Schema: catalog.New(reader.Client, reader.Traits), Now: time.Now().UnixMilli(),
		Source: func(log *frames.Log) source.Source { return open(reader, log) },
	}
}

// Run answers a query from the server.
func (b Builder) Run(ctx context.Context, reader *limits.Reader, q query.Query) ([]*frames.Frame, error) {
	return b.Answer(ctx, reader, q, serverWorld(reader, fetch.New))
}

// Preview returns the statements that Run would send on a first read.
func (b Builder) Preview(ctx context.Context, reader *limits.Reader, q query.Query) ([]string, error) {
	b.Cache, b.Off = nil, b.Off|OnlyWinners
	r, _, err := b.calculate(ctx, reader, q, serverWorld(reader, fetch.NewPreview))
	if err != nil {
		return nil, err
	}
	return r.log.Statements(), nil
}

// Answer answers a query from any world.
func (b Builder) Answer(ctx context.Context, reader *limits.Reader, q query.Query, world World) ([]*frames.Frame, error) {
	r, found, err := b.calculate(ctx, reader, q, world)
	if err != nil {
		return nil, err
	}
	if q.Format == query.Wide && !q.NeedsNumericSeries() {
		if err := reader.Reserve(ctx, frames.WideCells(found)); err != nil {
			return nil, err
		}
	}
	result := frames.InFormat(q, reader.Traits.Tick, found, r.Paging)
	if q.KeepTable && q.Format == query.Table {
		blank, err := r.blankTable(ctx)
		if err != nil {
			return nil, err
		}
		result[0].AddColumns(blank)
	}
	r.addHints(ctx, result[0].Len() == 0)
	return frames.Annotate(result, strings.Join(r.log.Statements(), ";\n"), r.log.Notices()...), nil
}

func (b Builder) calculate(
	ctx context.Context, reader *limits.Reader, q query.Query, world World,
) (r *run, found []frames.Series, err error) {
	p, err := plan.New(q, reader.Traits, world.Now, reader.CheckValues)
	if err != nil {
		return nil, nil, err
	}
	if q.SkipCache {
		b.Cache = nil
	}
	err = reader.Attempt(ctx, func() (err error) {
		r = b.newRun(reader, q, p, world)
		found, err = r.rankAndRead(ctx)
		return err
	})
	if iotdb.KindOf(err) == iotdb.Syntax && q.Builder.Where != "" {
		// All else in the statements is the plugin's own.
		err = fmt.Errorf("The condition %q is not valid SQL. %w", sqltext.Excerpt(q.Builder.Where), err)
	}
	if unknown, is := errors.AsType[*resolve.UnknownSignal](err); is {
		err = p.Formulas.Locate(unknown.Name, unknown)
	}
	return r, found, err
}
