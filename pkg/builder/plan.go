package builder

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/buckets"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/reduce"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// plan is the aggregate options of a query, with their variables put in.
type plan struct {
	aggregates []reduce.Aggregate
	window     window
	timeline   reduce.Timeline
	// fillFor is in ticks, and 0 for no limit.
	fillFor int64
}

func (j *job) plan() (*plan, error) {
	p := &plan{window: oneBucket(j.q.Range.From, j.q.Range.End())}
	if err := j.pickAggregates(p); err != nil {
		return nil, err
	}
	if err := j.pickCounter(); err != nil {
		return nil, err
	}
	clock, err := j.clock()
	if err != nil {
		return nil, err
	}
	if clock != nil && p.bucketed() {
		if err := j.reader.CheckValues(clock.Estimate(j.q.Range.From, j.q.Range.To)); err != nil {
			return nil, err
		}
		p.window = j.windowOf(*clock)
	}
	fillFor, err := j.step("Fill for", j.q.Builder.FillFor)
	if err == nil && fillFor.Nominal() < 0 {
		err = errors.New("Fill for cannot be negative. Leave it empty for no limit.")
	}
	p.fillFor = j.ticks(fillFor.Nominal())

	// Lengths of time run up to the range's end, so that the last hour is 3,600
	// seconds. Grafana ends "today" at 23:59:59.999, which means midnight.
	stop := j.q.Range.To
	if j.q.Range.End()%1000 == 0 {
		stop++
	}
	p.timeline = reduce.Timeline{
		Edges: j.edgesOf(p.window), Start: j.ticks(j.q.Range.From), Stop: j.ticks(stop),
		Now: j.ticks(j.now), Second: float64(j.ticks(1000)),
	}
	return p, err
}

func (j *job) pickAggregates(p *plan) error {
	for _, text := range j.q.Builder.Aggregates {
		names, err := j.scope.Values(text)
		if err != nil {
			return err
		}
		for _, name := range names {
			aggregate, err := reduce.Find(name)
			if err != nil {
				return err
			}
			if !p.has(aggregate.Name) {
				p.aggregates = append(p.aggregates, aggregate)
			}
		}
	}
	return nil
}

func (j *job) pickCounter() error {
	text, err := j.scope.Value(j.q.Builder.RestartBelow)
	if text == "" || err != nil {
		j.counter.RestartBelow = reduce.DefaultRestartBelow
		return err
	}
	share, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(share) || share < 0 || share > 1 {
		return fmt.Errorf("Restart below must be a number from 0 to 1, such as 0.9, not %q.", sqltext.Excerpt(text))
	}
	j.counter.RestartBelow = share
	return nil
}

// clock returns nil for one bucket over the whole range.
func (j *job) clock() (*buckets.Clock, error) {
	interval, err := j.scope.Value(j.q.Builder.Interval)
	if err != nil {
		return nil, err
	}
	clock := &buckets.Clock{Step: buckets.StepOf(j.q.Interval), Zone: j.q.Zone}
	switch word := strings.ToLower(strings.TrimSpace(interval)); {
	case word == "range" || (word == "" && j.q.Purpose == query.Alert):
		return nil, nil
	case word == "" || word == "auto":
		// Grafana's longest intervals stand for the calendar's.
		if months := map[time.Duration]int{30 * 24 * time.Hour: 1, 365 * 24 * time.Hour: 12}[j.q.Interval]; months > 0 {
			clock.Step = buckets.Step{Months: months}
		}
	default:
		if clock.Step, err = buckets.ParseStep(interval); err != nil {
			return nil, fmt.Errorf("The interval %w, or range for one value.", err)
		}
		if !clock.Step.Positive() {
			return nil, errors.New("The interval must be longer than zero.")
		}
	}
	if clock.Offset, err = j.step("Offset", j.q.Builder.Offset); err == nil && clock.Offset.Months != 0 && clock.Step.Months == 0 {
		err = errors.New("An offset in months needs an interval in months or years.")
	}
	return clock, err
}

// step reads a field that holds a length of time, or nothing.
func (j *job) step(field, text string) (step buckets.Step, err error) {
	if text, err = j.scope.Value(text); text == "" || err != nil {
		return step, err
	}
	if step, err = buckets.ParseStep(text); err != nil {
		return step, fmt.Errorf("In %s, %w.", field, err)
	}
	return step, nil
}

func (p *plan) has(name string) bool {
	return slices.ContainsFunc(p.aggregates, func(a reduce.Aggregate) bool { return a.Name == name })
}

// bucketed reports whether any aggregate but age is wanted.
func (p *plan) bucketed() bool { return len(p.aggregates) > 1 || !p.has(reduce.Age) }

// suited returns the aggregates that work on a type.
func (p *plan) suited(t column.Type) []reduce.Aggregate {
	return slices.DeleteFunc(slices.Clone(p.aggregates), func(a reduce.Aggregate) bool { return !a.AnyType && !t.Countable() })
}

func (p *plan) needs(t column.Type) (needs reduce.Needs) {
	for _, aggregate := range p.suited(t) {
		needs |= aggregate.Needs
	}
	return needs
}
