package builder

import (
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/fetch"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
)

// plan is the aggregate options of a query, with their variables put in.
type plan struct {
	functions []aggregate.Function
	counter   aggregate.Counter
	window    fetch.Window
	timeline  aggregate.Timeline
	// fillFor is in ticks, and 0 for no limit.
	fillFor int64
}

func newPlan(r *request) (p *plan, err error) {
	p = &plan{window: r.wholeRange()}
	if p.functions, err = parseFunctions(r); err != nil {
		return nil, err
	}
	if p.counter, err = parseCounter(r); err != nil {
		return nil, err
	}
	clock, err := parseClock(r)
	if err != nil {
		return nil, err
	}
	if onlyAge := len(p.functions) == 1 && p.has(aggregate.Age); clock != nil && !onlyAge {
		if err := r.reader.CheckValues(clock.Estimate(r.Range.From, r.Range.To)); err != nil {
			return nil, err
		}
		p.window = fetch.WindowOf(r.Range, *clock)
	}
	if p.fillFor, err = parseLength(r, "Fill for", r.Builder.FillFor); err != nil {
		return nil, err
	}
	// Lengths of time run up to the range's end, so that the last hour is 3,600
	// seconds. Grafana ends "today" at 23:59:59.999, which means midnight.
	stop := r.Range.To
	if r.Range.End()%1000 == 0 {
		stop++
	}
	p.timeline = aggregate.Timeline{
		Edges: p.window.Edges(r.reader.Traits.Tick), Start: r.ticks(r.Range.From), Stop: r.ticks(stop),
		Now: r.ticks(r.now), Second: float64(r.ticks(1000)),
	}
	return p, nil
}

func (p *plan) has(name string) bool {
	return slices.ContainsFunc(p.functions, func(f aggregate.Function) bool { return f.Name == name })
}

// suited returns the aggregates that work on a type.
func (p *plan) suited(t column.Type) []aggregate.Function {
	unsuited := func(f aggregate.Function) bool { return !f.AnyType && !t.Countable() }
	return slices.DeleteFunc(slices.Clone(p.functions), unsuited)
}

func (p *plan) needs(t column.Type) (needs aggregate.Needs) {
	for _, function := range p.suited(t) {
		needs |= function.Needs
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
