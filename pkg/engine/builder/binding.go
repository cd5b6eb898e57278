package builder

import (
	"cmp"
	"context"
	"maps"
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
	// named holds the signal that each name stands for. It is one that is read. The other names are constants.
	named     map[formula.Reference]int
	constants map[formula.Reference]formula.Constant
	// devices holds those that are read even if they have no points.
	devices []string
	// splitTypes has an entry for each of the plan's splits.
	splitTypes []column.Type
	// recorded has an entry for each signal of the spec.
	recorded []recordedSignal
}

// output is the signals that one output is worked out from.
type output struct {
	// signal has the values that hold, and readings the same points at their own times.
	signal, readings int
	weight           int
}

// bind reads nothing.
func (r *run) bind(batch *resolve.Batch) (*binding, error) {
	b := &binding{
		run: r, batch: batch, spec: r.newSpec(), devices: slices.Clip(batch.Devices),
		named: map[formula.Reference]int{}, constants: map[formula.Reference]formula.Constant{},
	}
	if len(r.Formulas.All) > 0 && batch.PicksPoints() {
		return nil, messages.ConditionWithFormula
	}
	b.addFeeds()
	if err := cmp.Or(b.addSplits(), b.addConditions(), b.checkOutside()); err != nil {
		return nil, err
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
func (b *binding) addFeeds() {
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
	for k, name := range b.Signals {
		found := b.batch.Signals[k]
		i := slices.Index(fields, found.Field)
		switch {
		case found.Constant != nil:
			b.constants[name.Reference] = found.Constant
		case found.Partners != nil:
			b.named[name.Reference] = b.addPartners(name.Name, found)
		case i >= 0:
			b.named[name.Reference] = own[i]
		default:
			if b.named[name.Reference] = b.addSignal(name.Name, found.Type, found.Recording); found.Type != column.Unknown {
				fields, own = append(fields, found.Field), append(own, b.named[name.Reference])
			}
		}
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

// addPartners adds a signal that other devices give, with a feed of its own.
func (b *binding) addPartners(name string, found resolve.Signal) int {
	signal := b.addSignal(name, found.Type, found.Recording)
	if b.recorded[signal].partners = found.Partners; len(found.Partners.Of) > 0 {
		b.feeds = append(b.feeds, timeline.Feed{Batch: found.Partners.Batch, Signals: []int{signal}, Partners: found.Partners.Of})
		b.devices = column.Distinct(slices.Concat(b.devices, slices.Sorted(maps.Keys(found.Partners.Of))))
	}
	return signal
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
			if recorded := b.recorded[own.readings]; call.Parts.Has(aggregate.OfRises) && recorded.hasNoModulus {
				return call.In.FaultAt(call.At, messages.RolloverWithConstant.With(recorded.name, call.Name))
			}
			varies := func(input formula.Input) bool { return b.constants[input.Reference] == nil }
			if call.Parts.Has(aggregate.OfRises) && argument.Expression.MultipliesInputs(varies) {
				return call.In.FaultAt(call.At, messages.RiseOfProduct.With(call.Name))
			}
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
	for i, value := range b.spec.ValuesOf(output.Value) {
		s = s.WithValue(b.Splits[i].Label, b.splitTypes[i], value)
	}
	s.Value = output.Value
	return s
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
		FewPoints: few, Source: b.source, Spec: &spec, Range: b.withMargin(part), Reach: reach, Feeds: b.feeds, Devices: b.devices,
		SetsSparseApart: b.uses(SparseApart) && b.MergesSignals(), Scratch: b.scratch(ctx), Assume: b.assume,
		ExpectsGaps: b.uses(LookBackAtOnce) && b.MergesSignals() && len(b.recorded) > 1 && part.Length() > float64(timeline.ShortestOutage),
	}
}
