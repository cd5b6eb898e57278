package engine

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/official"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/sqlquery"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/variables"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// Options are the data source's settings that bear on every query.
type Options struct {
	Timeout   time.Duration
	MaxValues int64
	// Builder has the refresh cache, if that is on.
	Builder builder.Builder
}

// Engine runs the queries of one data source. It is safe for concurrent use.
type Engine struct {
	client  *iotdb.Client
	timeout time.Duration
	budget  *limits.Budget
	flights flights
	builder builder.Builder
}

// New returns an engine that reads through client.
func New(client *iotdb.Client, options Options) *Engine {
	return &Engine{
		client: client, timeout: options.Timeout, budget: limits.NewBudget(options.MaxValues),
		flights: flights{joined: client.CountSharedQuery}, builder: options.Builder,
	}
}

// Run answers a query with at least one frame. The frames may be shared with
// other callers, and must not be changed.
func (e *Engine) Run(ctx context.Context, q query.Query) ([]*frames.Frame, error) {
	if q.Unfinished() {
		return withMisspelt(frames.NoData(), q), nil
	}
	work := func(ctx context.Context) ([]*frames.Frame, error) { return withLimits(ctx, e, q, e.run) }
	if q.Purpose == query.Alert {
		// A read that is already under way may have begun before the rule's last point arrived.
		return work(ctx)
	}
	return e.flights.join(ctx, identity(q), work)
}

// StartRequest returns the context in which to run a request's queries, and what counts their results.
func (e *Engine) StartRequest(ctx context.Context, queries int) (context.Context, *limits.Request) {
	return e.budget.StartRequest(ctx, queries)
}

// Sending keeps a finished result in the memory budget until sent is called.
func (e *Engine) Sending(purpose query.Purpose, bytes int) (sent func()) {
	return e.budget.Sending(laneOf(purpose), bytes)
}

func laneOf(purpose query.Purpose) iotdb.Lane {
	if purpose == query.Alert {
		return iotdb.Rules
	}
	return iotdb.Panels
}

// withLimits does a query's work under its deadline and limits.
func withLimits[T any](
	ctx context.Context, e *Engine, q query.Query, work func(context.Context, *limits.Reader, query.Query) (T, error),
) (result T, err error) {
	defer limits.Recover(&err)
	ctx, cancel := context.WithTimeout(e.client.WithShare(ctx, laneOf(q.Purpose)), e.timeout)
	defer cancel()
	traits, err := e.client.Traits(ctx)
	if err != nil {
		return result, err
	}
	reader := e.budget.Reader(ctx, e.client, traits)
	defer reader.Close()
	result, err = work(ctx, reader, q)
	return result, explainInterruption(err)
}

// explainInterruption puts words to the end of a context that nothing further down has explained.
func explainInterruption(err error) error {
	switch {
	case iotdb.KindOf(err) != "":
		return err
	case errors.Is(err, context.Canceled):
		return messages.CanceledInGrafana.With(context.Canceled)
	case !errors.Is(err, context.DeadlineExceeded):
		return err
	case errors.Is(err, limits.ErrStillWaiting):
		return messages.TimedOutWaitingForMemory.With(context.DeadlineExceeded)
	default:
		return messages.TimedOutCalculating.With(context.DeadlineExceeded)
	}
}

func (e *Engine) run(ctx context.Context, reader *limits.Reader, q query.Query) ([]*frames.Frame, error) {
	if q.Legend != "" {
		legends, err := interpolate.NewScope(q, reader.Traits).EscapedValues(q.Legend, frames.LegendText)
		if err != nil {
			return nil, err
		}
		q.Legend = strings.Join(legends, ", ")
	}
	result, err := runShifted(ctx, reader, q, e.runnerOf(q.Kind))
	// No viewer selects a rule's variables, so there one without a value is a mistake.
	if empty, isEmpty := errors.AsType[*interpolate.NoValue](err); isEmpty && q.Purpose != query.Alert {
		result, err = frames.Annotate(frames.NoData(), "", frames.Info(empty.Message)), nil
	}
	if q.Kind == query.KindBuilder || q.Kind == query.KindLookup {
		err = messages.WithoutServerPlaces(err)
	}
	if err == nil && q.NeedsOnlyChanges() {
		frames.KeepChanges(result)
	}
	if err == nil {
		err = frames.CheckSize(result)
	}
	if err != nil {
		return nil, err
	}
	return withMisspelt(result, q), nil
}

func withMisspelt(result []*frames.Frame, q query.Query) []*frames.Frame {
	for _, field := range q.Misspelt {
		result[0].AddNotices(frames.Warning(messages.MisspeltField.With(field.Written, field.Known)))
	}
	return result
}

// runner answers one kind of query.
type runner func(context.Context, *limits.Reader, query.Query) ([]*frames.Frame, error)

func (e *Engine) runnerOf(kind query.Kind) runner {
	switch kind {
	case query.KindSQL:
		return sqlquery.Run
	case query.KindLookup:
		return variables.Run
	case query.KindOfficial:
		return official.Run
	case query.KindOfficialVariable:
		return official.RunVariable
	default:
		return e.runBuilder
	}
}

func (e *Engine) runBuilder(ctx context.Context, reader *limits.Reader, q query.Query) ([]*frames.Frame, error) {
	if err := applyGroupBy(ctx, reader, &q); err != nil {
		return nil, err
	}
	return runAuto(ctx, reader, q, e.builder.Run)
}
