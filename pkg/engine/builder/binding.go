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
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// binding ties a plan's signals to the fields of one batch.
type binding struct {
	*run
	batch *resolve.Batch
	spec  *timeline.Spec
	feeds []timeline.Feed
	// outputs holds each selected series, or each formula, or each argument of an aggregate in those.
	outputs []output
	// named holds the signal that each name stands for. It is one that is read.
	named map[string]int
	// recorded has an entry for each signal of the spec.
	recorded []recordedSignal
}

// output is the signals that one output is worked out from.
type output struct {
	// signal has the values that hold, and readings the same points at their own times.
	signal, readings int
	weight           int
}

// bind reads nothing. shared holds the signals that are named by their full path.
func (r *run) bind(batch *resolve.Batch, shared map[string]*resolve.Batch) (*binding, error) {
	b := &binding{run: r, batch: batch, spec: r.newSpec(), named: map[string]int{}}
	if len(r.Formulas.All) > 0 && batch.PicksPoints() {
		return nil, messages.ConditionWithFormula
	}
	b.addFeeds(shared)
	if r.ByValue != "" {
		b.spec.SplitBy = b.governing(b.named[r.ByValue])
	}
	for _, condition := range r.Conditions {
		signal := b.governing(b.named[condition.Key])
		test, err := condition.OnValues(b.spec.TypeOf(signal))
		if err != nil {
			return nil, err
		}
		b.spec.Conditions = append(b.spec.Conditions, timeline.Condition{Signal: signal, Test: test})
	}
	add := b.addFormulas
	if r.Formulas.OnAggregates() {
		add = b.addArguments
	}
	if err := add(); err != nil {
		return nil, err
	}
	for i, own := range b.outputs {
		b.prepare(own, aggregate.PartsOf(b.functionsOf(i)))
	}
	return b, nil
}

// addFeeds numbers the selected series and the named signals. One that is both is read once, unless conditions pick
// the selected points.
func (b *binding) addFeeds(shared map[string]*resolve.Batch) {
	selected := timeline.Feed{Batch: &b.batch.Batch}
	for field := 0; field < len(b.batch.Fields) && len(b.Formulas.All) == 0; field++ {
		selected.Signals = append(selected.Signals, b.addSignal(b.batch.NameOf(field), b.batch.Types[field], b.batch.Recordings[field]))
	}
	var fields []string
	var own []int
	if b.batch.PicksPoints() {
		b.feeds = append(b.feeds, selected)
	} else {
		fields, own = slices.Clone(b.batch.Fields[:len(selected.Signals)]), slices.Clip(selected.Signals)
	}
	found := b.batch.Signals
	for _, signal := range b.Signals {
		if one := shared[signal.Name]; signal.IsPath {
			b.named[signal.Name] = b.addSignal(signal.Name, one.Types[0], one.Recordings[0])
			feed := timeline.Feed{Batch: &one.Batch, Signals: []int{b.named[signal.Name]}, Partners: map[string]string{}}
			for _, device := range b.batch.Devices {
				feed.Partners[device] = one.Devices[0]
			}
			b.feeds, b.recorded[b.named[signal.Name]].isPath = append(b.feeds, feed), true
			continue
		}
		if i := slices.Index(fields, found[0].Field); i >= 0 {
			b.named[signal.Name] = own[i]
		} else if b.named[signal.Name] = b.addSignal(signal.Name, found[0].Type, found[0].Recording); found[0].Type != column.Unknown {
			fields, own = append(fields, found[0].Field), append(own, b.named[signal.Name])
		}
		found = found[1:]
	}
	if len(own) > 0 {
		b.feeds = append(b.feeds, timeline.Feed{Batch: b.batch.WithFields(fields, b.typesOf(own)), Signals: own})
	}
	for _, signal := range selected.Signals {
		b.outputs = append(b.outputs, output{signal: b.aggregated(signal), readings: signal})
	}
}

func (b *binding) typesOf(signals []int) (types []column.Type) {
	for _, signal := range signals {
		types = append(types, b.spec.TypeOf(signal))
	}
	return types
}

// signalsOf returns the signal of each of an expression's inputs, in the form that as gives it.
func (b *binding) signalsOf(expression *formula.Expression, as func(signal int) int) []int {
	signals := make([]int, len(expression.Inputs))
	for i, input := range expression.Inputs {
		if signal, isNamed := b.named[input.Name]; isNamed {
			signals[i] = as(signal)
		}
	}
	return signals
}

// addFormulas gives an output for each formula on held values.
func (b *binding) addFormulas() error {
	for _, f := range b.Formulas.All {
		inputs := b.signalsOf(f.Parsed, b.aggregated)
		for i, from := range f.Sources {
			if from.Formula >= 0 {
				inputs[i] = b.outputs[from.Formula].signal
			}
		}
		signal, err := b.derive(f.Parsed, inputs)
		if err != nil {
			return f.Explain(err)
		}
		b.outputs = append(b.outputs, output{signal: signal, readings: signal})
	}
	return nil
}

// addArguments gives an output for each expression that the formulas aggregate.
func (b *binding) addArguments() error {
	for _, argument := range b.Formulas.Arguments {
		own, err := b.argumentOutput(argument)
		if err != nil {
			return argument.Calls[0].In.Explain(err)
		}
		for _, call := range argument.Calls {
			if t := b.spec.TypeOf(own.signal); t != column.Unknown && !call.Suits(t) {
				return call.In.FaultAt(call.At, messages.AggregateOfText.With(call.Name))
			}
		}
		b.outputs = append(b.outputs, own)
	}
	return nil
}

func (b *binding) argumentOutput(argument *plan.Argument) (own output, err error) {
	inputs := b.signalsOf(argument.Expression, b.aggregated)
	if own.signal, err = b.derive(argument.Expression, inputs); err != nil {
		return own, err
	}
	own.readings = own.signal
	if stored := b.signalsOf(argument.Expression, func(signal int) int { return signal }); !slices.Equal(stored, inputs) {
		own.readings, _ = b.derive(argument.Expression, stored) // The types are the same.
	}
	if argument.Weight == nil {
		return own, nil
	}
	own.weight, err = b.derive(argument.Weight, b.signalsOf(argument.Weight, b.asRecorded))
	if t := b.spec.TypeOf(own.weight); err == nil && t != column.Unknown && !t.Countable() {
		err = &formula.Error{At: argument.Calls[0].At, Reason: messages.TextInPlaceOfNumber}
	}
	return own, err
}

// outputSignals returns the signal of each output.
func (b *binding) outputSignals() (signals []int) {
	for _, own := range b.outputs {
		signals = append(signals, own.signal)
	}
	return signals
}

// functionsOf returns the aggregates of an output.
func (b *binding) functionsOf(output int) []aggregate.Function {
	if b.Formulas.OnAggregates() {
		return b.Formulas.Arguments[output].Functions()
	}
	t := b.spec.TypeOf(b.outputs[output].signal)
	return slices.DeleteFunc(slices.Clone(b.Functions), func(f aggregate.Function) bool { return !f.Suits(t) })
}

// measuring says how to fill the buckets of all outputs.
func (b *binding) measuring() timeline.Measuring {
	m := timeline.Measuring{Options: &b.Options, StartsFromLast: b.StartsFromLast, CarryIn: b.CarryIn, BucketLength: b.BucketLength()}
	for i, own := range b.outputs {
		measure := timeline.Measure{Signal: own.signal, Parts: aggregate.PartsOf(b.functionsOf(i)), IsLinear: b.isLinear(own.signal)}
		if measure.Parts.Has(aggregate.OfCounter) {
			measure.Counting = b.counting(own, measure.Parts)
		}
		m.Measures = append(m.Measures, measure)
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
	few := 0
	if wide := spec.Widen(reach); wide.Before || wide.After {
		few = b.fewPoints(b.ChunkRows)
	}
	return &timeline.Reader{
		FewPoints: few, Source: b.source, Spec: &spec, Range: b.withMargin(part), Reach: reach, Feeds: b.feeds, Devices: b.batch.Devices,
		SetsSparseApart: b.uses(SparseApart) && b.MergesSignals(), Scratch: b.scratch(ctx), Assume: b.assume,
		ExpectsGaps: b.uses(LookBackAtOnce) && b.MergesSignals() && len(b.recorded) > 1 && part.Length() > float64(timeline.ShortestOutage),
	}
}
