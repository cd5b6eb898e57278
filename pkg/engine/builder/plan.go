package builder

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/fetch"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// maxSlidingWork bounds the number of buckets times the number that each one's window covers.
const maxSlidingWork = 200_000_000

// plan is the aggregate options of a query, with their variables put in.
type plan struct {
	functions []aggregate.Function
	counter   aggregate.Counter
	per       time.Duration
	window    fetch.Window
	timeline  aggregate.Timeline
	// earlier is how many buckets before it each one's moving window also covers. The window has as many before the range.
	earlier int
	// fillFor is in ticks, and 0 for no limit.
	fillFor int64
	// held says that package held fills the buckets.
	held bool
}

// newPlan moves the request's start back where a moving window reaches before it.
func newPlan(r *request) (p *plan, err error) {
	p = &plan{window: r.wholeRange()}
	if p.functions, err = parseFunctions(r); err != nil {
		return nil, err
	}
	if r.options.aggregatesInFormulas {
		p.functions = r.options.formulas.functions()
	}
	if p.counter, err = parseCounter(r); err != nil {
		return nil, err
	}
	if p.per, err = parsePer(r); err != nil {
		return nil, err
	}
	if p.fillFor, err = parseLength(r, "Fill for", r.Builder.FillFor); err != nil {
		return nil, err
	}
	p.fillFor = cmp.Or(p.fillFor, r.options.holdFor)
	needs := p.needs(column.Double)
	p.held = r.options.mergesSignals() || needs.Has(aggregate.Spans) || (r.options.holdFor > 0 && needs.Has(aggregate.Held))
	if err := p.checkFunctions(r); err != nil {
		return nil, err
	}
	if r.Builder.Read != query.Episodes {
		if err := p.divide(r); err != nil {
			return nil, err
		}
	}
	p.timeline = aggregate.Timeline{
		Edges: p.window.Edges(r.reader.Traits.Tick), Start: r.ticks(r.Range.From), Stop: r.stop(),
		Now: r.ticks(r.now), Second: float64(r.ticks(1000)), Per: float64(p.per / r.reader.Traits.Tick),
	}
	return p, nil
}

// stop returns the range's end for lengths of time, so that the last hour is 3,600
// seconds. Grafana ends "today" at 23:59:59.999, which means midnight.
func (r *request) stop() int64 {
	if r.Range.End()%1000 == 0 {
		return r.ticks(r.Range.End())
	}
	return r.ticks(r.Range.To)
}

func (p *plan) checkFunctions(r *request) error {
	for _, function := range p.functions {
		switch {
		case function.Name == aggregate.Age && r.options.mergesSignals():
			return errors.New("Age is about a series' own last point, so it does not go with While, Split by value or " +
				"formulas. Give it a query of its own.")
		case function.Name == aggregate.Starts && !r.options.hasConditions():
			return errors.New("Starts counts how often While became true, or a value of Split by value began. Add one of them.")
		case r.Builder.Cumulative && !function.IsTotal:
			return fmt.Errorf("The values of %s do not add up, so they have no running total. "+
				"Use sum, count, increase, integral, duration, timeOn, starts or changes.", function.Name)
		}
	}
	return nil
}

// divide lays out the buckets.
func (p *plan) divide(r *request) error {
	clock, err := parseClock(r)
	if err != nil {
		return err
	}
	length, err := parseStep(r, "Moving window", r.Builder.Window)
	if err != nil {
		return err
	}
	if length != (calendar.Step{}) && !length.Positive() {
		return errors.New("The moving window must be longer than zero.")
	}
	if onlyAge := len(p.functions) == 1 && p.has(aggregate.Age); clock == nil || onlyAge {
		if length.Positive() {
			r.Range.From = calendar.Shift(query.Millis(r.stop(), r.reader.Traits.Tick), length.Negated(), r.Zone)
			p.window = r.wholeRange()
		}
		return nil
	}
	buckets := clock.Estimate(r.Range.From, r.Range.To)
	if length.Positive() {
		if err := p.reachBack(r, *clock, length, buckets); err != nil {
			return err
		}
	}
	if err := r.reader.CheckValues(buckets + int64(p.earlier)); err != nil {
		return err
	}
	p.window = fetch.WindowOf(r.Range, *clock)
	return nil
}

func (p *plan) reachBack(r *request, clock calendar.Clock, length calendar.Step, buckets int64) error {
	size := length.Nominal() / clock.Step.Nominal()
	if (length.Months == 0) != (clock.Step.Months == 0) || length.Nominal()%clock.Step.Nominal() != 0 {
		return fmt.Errorf("The moving window, %s, must be a multiple of the interval, %s. Change one of them.", length, clock.Step)
	}
	if size > maxSlidingWork/buckets {
		return errors.New("The moving window covers too many buckets for this time range. Choose a longer interval.")
	}
	if err := r.reader.CheckValues(size); err != nil {
		return err
	}
	p.earlier, r.Range.From = int(size-1), clock.Floor(r.Range.From)
	for range p.earlier {
		r.Range.From = clock.Floor(r.Range.From - 1)
	}
	return nil
}

// with returns the plan for one function alone.
func (p *plan) with(function aggregate.Function) *plan {
	one := *p
	one.functions = []aggregate.Function{function}
	return &one
}

// percentiles returns those that the functions ask for.
func (p *plan) percentiles() (all []float64) {
	for _, function := range p.functions {
		if function.Needs.Has(aggregate.Samples) {
			all = append(all, function.Percentile)
		}
	}
	return all
}

func (p *plan) has(name string) bool {
	return slices.ContainsFunc(p.functions, func(f aggregate.Function) bool { return f.Name == name })
}

// suited returns the aggregates that work on a type.
func (p *plan) suited(t column.Type) []aggregate.Function {
	unsuited := func(f aggregate.Function) bool { return !f.Suits(t) }
	return slices.DeleteFunc(slices.Clone(p.functions), unsuited)
}

func (p *plan) needs(t column.Type) (needs aggregate.Needs) {
	for _, function := range p.suited(t) {
		needs |= function.Needs
	}
	if p.held {
		needs |= aggregate.Spans
	}
	return needs
}

// values returns how many values a group of a type adds to the result.
func (p *plan) values(t column.Type) int64 { return int64(len(p.suited(t)) * p.window.Grid.Len()) }

// expectedValues counts the values of the series that are known before any read.
func (p *plan) expectedValues(batches []*resolve.Batch) (total int64) {
	seen := map[string]bool{}
	for _, b := range batches {
		for _, device := range b.Devices {
			for field := range b.Types {
				if s := b.Series(fetch.SeriesID{Device: device, Field: field}); !seen[s.Key()] {
					seen[s.Key()] = true
					total += p.values(s.Values.Type)
				}
			}
		}
	}
	return total
}
