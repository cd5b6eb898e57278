package plan

import (
	"cmp"
	"strings"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// function returns an aggregate as the query's other choices make it.
func (r planner) function(name string) (aggregate.Function, error) {
	function, err := aggregate.Find(name)
	switch b := r.Builder; {
	case b.NoCarryIn:
		return function.WithoutLastValue(), err
	case b.Combine != "" && b.Combine != "count":
		return function.WithStandIn(), err
	}
	return function, err
}

func (r planner) functions() (functions []aggregate.Function, err error) {
	seen := map[string]bool{}
	for _, text := range r.Builder.Aggregates {
		names, err := r.scope.Values(text)
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			function, err := r.function(name)
			if err != nil {
				return nil, err
			}
			if !seen[function.Name] {
				seen[function.Name] = true
				functions = append(functions, function)
			}
		}
	}
	return functions, nil
}

// clock returns nil for one bucket over the whole range. An interval that the panel chooses divides window, if that is set.
func (r planner) clock(window calendar.Step) (*calendar.Clock, error) {
	interval, err := r.scope.Value(r.Builder.Interval)
	if err != nil {
		return nil, err
	}
	clock := &calendar.Clock{Zone: r.Zone}
	switch word := strings.ToLower(interval); {
	case word == "range" || interpolate.IsRangeLength(r.Builder.Interval) || (word == "" && r.Purpose == query.Alert):
		return nil, nil
	case word == "" || word == "auto":
		clock.Step = panelStep(r.Interval).Dividing(window)
	default:
		if clock.Step, err = calendar.ParseStep(interval); err != nil {
			return nil, messages.BadInterval.With(err)
		}
		if !clock.Step.Positive() {
			return nil, messages.EmptyInterval
		}
		if strings.Contains(r.Builder.Interval, "__interval") {
			clock.Step = clock.Step.Dividing(window)
		}
	}
	if clock.Offset, err = r.parsed(messages.FieldIntervalStartsAt, r.Builder.Offset, calendar.ParseOffset); err != nil {
		return nil, err
	}
	if clock.Offset.Months != 0 && clock.Step.Months == 0 {
		return nil, messages.OffsetInMonths
	}
	return clock, nil
}

// panelStep takes Grafana's two longest intervals for a calendar month and a calendar year.
func panelStep(interval time.Duration) calendar.Step {
	switch interval {
	case 30 * 24 * time.Hour:
		return calendar.Step{Months: 1}
	case 365 * 24 * time.Hour:
		return calendar.Step{Months: 12}
	}
	return calendar.StepOf(interval)
}

// step reads a field that holds a length of time, or nothing.
func (r planner) step(field *messages.Message, text string) (calendar.Step, error) {
	return r.parsed(field, text, calendar.ParseStep)
}

func (r planner) parsed(field *messages.Message, text string, parse func(string) (calendar.Step, error)) (step calendar.Step, err error) {
	if text, err = r.scope.Value(text); text == "" || err != nil {
		return step, err
	}
	if step, err = parse(text); err != nil {
		return step, messages.InField.With(field, err)
	}
	return step, nil
}

// length is step for a limit. It returns ticks, and 0 for an empty field.
func (r planner) length(field *messages.Message, text string) (int64, error) {
	step, err := r.step(field, text)
	if err == nil && step.Nominal() < 0 {
		err = messages.NegativeLength.With(field)
	}
	return r.ticks(step.Nominal()), err
}

// per reads the time unit of rates and integrals.
func (r planner) per() (time.Duration, error) {
	step, err := r.step(messages.FieldPer, cmp.Or(r.Builder.Per, "1s"))
	if err == nil && (step.Millis <= 0 || step.Millis > 366*calendar.Day) {
		err = messages.BadPer
	}
	return time.Duration(step.Millis) * time.Millisecond, err
}
