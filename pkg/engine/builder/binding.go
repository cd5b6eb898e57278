package builder

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/formula"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/series"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// binding ties a plan's signals to the fields of one batch.
type binding struct {
	*run
	batch *resolve.Batch
	spec  *timeline.Spec
	feeds []timeline.Feed
	// outputs holds the signal of each selected series, or of each formula, or of each argument of an aggregate in those.
	outputs []int
	// weights has the signal of each argument's weight, where that has one.
	weights map[int]int
	// named holds the signal that each name stands for.
	named map[string]int
}

// bind reads nothing. shared holds the signals that are named by their full path.
func (r *run) bind(batch *resolve.Batch, shared map[string]timeline.Feed) (*binding, error) {
	b := &binding{run: r, batch: batch, spec: r.newSpec(), weights: map[int]int{}, named: map[string]int{}}
	if len(r.Formulas.All) > 0 && batch.PicksPoints() {
		return nil, messages.ConditionWithFormula
	}
	b.addFeeds(shared)
	if r.ByValue != "" {
		b.spec.SplitBy = b.named[r.ByValue]
	}
	for _, condition := range r.Conditions {
		signal := b.named[condition.Key]
		test, err := condition.OnValues(b.spec.TypeOf(signal))
		if err != nil {
			return nil, err
		}
		b.spec.Conditions = append(b.spec.Conditions, timeline.Condition{Signal: signal, Test: test})
	}
	if r.Formulas.OnAggregates() {
		return b, b.addArguments()
	}
	return b, b.addFormulas()
}

func (b *binding) addSignal(t column.Type) int {
	b.spec.Types = append(b.spec.Types, t)
	return len(b.spec.Types) - 1
}

// addFeeds numbers the selected series and the named signals. One that is both is read once, unless conditions pick
// the selected points.
func (b *binding) addFeeds(shared map[string]timeline.Feed) {
	selected := timeline.Feed{Batch: &b.batch.Batch}
	for field := 0; field < len(b.batch.Fields) && len(b.Formulas.All) == 0; field++ {
		selected.Signals = append(selected.Signals, b.addSignal(b.batch.Types[field]))
	}
	b.outputs = slices.Clone(selected.Signals)
	var fields []string
	var own []int
	if b.batch.PicksPoints() {
		b.feeds = append(b.feeds, selected)
	} else {
		fields, own = slices.Clone(b.batch.Fields[:len(b.outputs)]), selected.Signals
	}
	found := b.batch.Signals
	for _, signal := range b.Signals {
		if feed := shared[signal.Name]; signal.IsPath {
			b.named[signal.Name] = b.addSignal(feed.Batch.Types[0])
			feed.Signals = []int{b.named[signal.Name]}
			b.feeds = append(b.feeds, feed)
			continue
		}
		if i := slices.Index(fields, found[0].Field); i >= 0 {
			b.named[signal.Name] = own[i]
		} else if b.named[signal.Name] = b.addSignal(found[0].Type); found[0].Type != column.Unknown {
			fields, own = append(fields, found[0].Field), append(own, b.named[signal.Name])
		}
		found = found[1:]
	}
	if len(own) > 0 {
		b.feeds = append(b.feeds, timeline.Feed{Batch: b.batch.WithFields(fields, column.Pick(b.spec.Types, own)), Signals: own})
	}
}

// derive adds a signal that an expression works out from others, unless it is just one of them.
func (b *binding) derive(expression *formula.Expression, inputs []int) (signal int, err error) {
	if expression.IsInput() {
		return inputs[0], nil
	}
	types := make([]column.Type, len(inputs))
	for i, input := range inputs {
		types[i] = b.spec.TypeOf(input)
	}
	t, err := expression.Check(types)
	b.spec.Derived = append(b.spec.Derived, timeline.Derived{
		Inputs: inputs, Type: t,
		Evaluate: func(values []column.Column, rows int) column.Column { return expression.Evaluate(values, rows, t) },
	})
	return len(b.spec.Types) + len(b.spec.Derived) - 1, err
}

func (b *binding) signalsOf(expression *formula.Expression) []int {
	signals := make([]int, len(expression.Inputs))
	for i, input := range expression.Inputs {
		signals[i] = b.named[input.Name]
	}
	return signals
}

// addFormulas gives an output for each formula on held values.
func (b *binding) addFormulas() error {
	for _, f := range b.Formulas.All {
		inputs := b.signalsOf(f.Parsed)
		for i, from := range f.Sources {
			if from.Formula >= 0 {
				inputs[i] = b.outputs[from.Formula]
			}
		}
		signal, err := b.derive(f.Parsed, inputs)
		if err != nil {
			return f.Explain(err)
		}
		b.outputs = append(b.outputs, signal)
	}
	return nil
}

// addArguments gives an output for each expression that the formulas aggregate.
func (b *binding) addArguments() error {
	for _, argument := range b.Formulas.Arguments {
		signal, err := b.derive(argument.Expression, b.signalsOf(argument.Expression))
		if err != nil {
			return argument.Calls[0].In.Explain(err)
		}
		for _, call := range argument.Calls {
			if t := b.spec.TypeOf(signal); t != column.Unknown && !call.Suits(t) {
				return call.In.FaultAt(call.At, messages.AggregateOfText.With(call.Name))
			}
		}
		if argument.Weight != nil {
			if b.weights[len(b.outputs)], err = b.addWeight(argument); err != nil {
				return err
			}
		}
		b.outputs = append(b.outputs, signal)
	}
	return nil
}

func (b *binding) addWeight(argument *plan.Argument) (int, error) {
	call := argument.Calls[0]
	signal, err := b.derive(argument.Weight, b.signalsOf(argument.Weight))
	if t := b.spec.TypeOf(signal); err == nil && t != column.Unknown && !t.Countable() {
		return 0, call.In.FaultAt(call.At, messages.TextInPlaceOfNumber)
	}
	return signal, call.In.Explain(err)
}

// functionsOf returns the aggregates of an output.
func (b *binding) functionsOf(output int) []aggregate.Function {
	if b.Formulas.OnAggregates() {
		return b.Formulas.Arguments[output].Functions()
	}
	t := b.spec.TypeOf(b.outputs[output])
	return slices.DeleteFunc(slices.Clone(b.Functions), func(f aggregate.Function) bool { return !f.Suits(t) })
}

// measuring says how to fill the buckets of all outputs.
func (b *binding) measuring() timeline.Measuring {
	m := timeline.Measuring{Options: &b.Options, StartsFromLast: b.StartsFromLast, CarryIn: b.CarryIn, BucketLength: b.BucketLength()}
	for i, signal := range b.outputs {
		m.Measures = append(m.Measures, timeline.Measure{Signal: signal, Parts: aggregate.PartsOf(b.functionsOf(i)), Weight: b.weights[i]})
	}
	return m
}

// seriesOf returns the result series, without points, of one output of a device. For an argument it is the device's first.
func (b *binding) seriesOf(device string, output timeline.Output) series.Series {
	id := source.SeriesID{Device: device}
	if len(b.Formulas.All) == 0 {
		id.Field = output.Index
	}
	s := b.batch.Series(id)
	if len(b.Formulas.All) > 0 && !b.Formulas.OnAggregates() {
		s = s.AsFormula(&b.Formulas, output.Index)
	}
	if b.spec.SplitBy < 0 {
		return s
	}
	return s.WithValue(b.ByValue, b.spec.TypeOf(b.spec.SplitBy), output.Value)
}

// newReader returns a reader of a part of the plan's range.
func (b *binding) newReader(ctx context.Context, part calendar.Range, reach timeline.Reach) *timeline.Reader {
	spec := *b.spec
	spec.Start, spec.End = b.ticks(part.From), b.ticks(part.End)
	spec.Stop, spec.PointsEnd = min(spec.Stop, spec.End), min(spec.PointsEnd, spec.End)
	return &timeline.Reader{
		Source: b.source, Spec: &spec, Range: b.withMargin(part), Reach: reach, Feeds: b.feeds, Devices: b.batch.Devices,
		SetsSparseApart: b.uses(SparseApart) && b.MergesSignals(), Scratch: func() *limits.Usage { return b.reader.Scratch(ctx) },
	}
}
