package builder

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/fetch"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/formula"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/held"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
)

// signalSet is the signals of one batch's devices, and how package held turns them into result series.
type signalSet struct {
	*request
	batch *resolve.Batch
	reach reach
	plan  *held.Plan
	// inputs says where each signal that is read comes from, and types also holds those that are derived.
	inputs  []signalInput
	types   []column.Type
	indexOf map[string]int
	outputs []output
	// streamed is read last, device by device. The other sources are in memory by then.
	streamed *source
	sources  []*source
}

// signalInput is one field of a source. The source is nil if the devices lack the signal.
type signalInput struct {
	source *source
	field  int
}

// output is one series that each device gives.
type output struct {
	signal int
	series func(device string) resolve.Series
	// function is set for a call of an aggregate in a formula.
	function *aggregate.Function
}

// eachSignalSet gathers the series that read gives for each batch. Devices are never merged.
func (r *request) eachSignalSet(
	ctx context.Context, reach reach, read func(context.Context, *signalSet) ([]resolve.Series, error),
) ([]resolve.Series, error) {
	layout := reach.layout
	layout.ByDevice, layout.WholeDevices, layout.FirstOfDevice = true, true, len(r.options.formulas.all) > 0
	shared := map[string]*source{}
	for _, name := range r.options.signals {
		if !r.resolver.IsPath(name) {
			layout.Signals = append(layout.Signals, name)
			continue
		}
		batch, err := r.resolver.SharedSignal(ctx, name)
		if err != nil {
			return nil, err
		}
		shared[name] = &source{batch: batch, isShared: true}
		if err := shared[name].load(ctx, r, reach, true); err != nil {
			return nil, err
		}
	}
	return r.eachBatch(ctx, layout, func(ctx context.Context, b *resolve.Batch) ([]resolve.Series, error) {
		set, err := r.newSignalSet(b, reach, shared)
		if err != nil {
			return nil, err
		}
		return read(ctx, set)
	})
}

// newSignalSet reads nothing yet. shared holds the signals that are named by their full path.
func (r *request) newSignalSet(b *resolve.Batch, reach reach, shared map[string]*source) (*signalSet, error) {
	set := &signalSet{request: r, batch: b, reach: reach, indexOf: map[string]int{}}
	if err := set.addInputs(slices.DeleteFunc(slices.Clone(r.options.signals), r.resolver.IsPath), shared); err != nil {
		return nil, err
	}
	return set, set.makePlan()
}

func (s *signalSet) addInput(from *source, field int, t column.Type) int {
	s.inputs, s.types = append(s.inputs, signalInput{from, field}), append(s.types, t)
	return len(s.inputs) - 1
}

// addInputs numbers the selected series and the named signals. One that is both is read once.
func (s *signalSet) addInputs(names []string, shared map[string]*source) error {
	b, hasFormulas := s.batch, len(s.options.formulas.all) > 0
	if hasFormulas && b.PicksPoints() {
		return errors.New("Condition and filters on values pick single rows, which has no meaning for a formula. Use While.")
	}
	s.streamed = &source{batch: b.WithFields(nil, nil)}
	byField := map[string]int{}
	stream := func(field string, t column.Type) int {
		if _, added := byField[field]; !added {
			byField[field] = s.addInput(s.streamed, s.streamed.addField(field, t), t)
		}
		return byField[field]
	}
	if b.PicksPoints() {
		s.sources = append(s.sources, &source{batch: &b.Batch})
	}
	for field := 0; field < len(b.Fields) && !hasFormulas; field++ {
		selected := output{series: func(device string) resolve.Series {
			return b.Series(fetch.SeriesID{Device: device, Field: field})
		}}
		if b.PicksPoints() {
			selected.signal = s.addInput(s.sources[0], field, b.Types[field])
		} else {
			selected.signal = stream(b.Fields[field], b.Types[field])
		}
		s.outputs = append(s.outputs, selected)
	}
	for i, name := range names {
		if signal := b.Signals[i]; signal.Type == column.Unknown {
			s.indexOf[name] = s.addInput(nil, 0, column.Unknown)
		} else {
			s.indexOf[name] = stream(signal.Field, signal.Type)
		}
	}
	for name, from := range shared {
		s.indexOf[name] = s.addInput(from, 0, from.batch.Types[0])
	}
	return nil
}

func (s *signalSet) makePlan() error {
	s.plan = &held.Plan{
		Types: slices.Clone(s.types), SplitBy: -1, HoldFor: s.options.holdFor, Now: s.ticks(s.now),
		Start: s.ticks(s.Range.From), Last: s.ticks(s.Range.End()) - 1, Stop: s.stop(),
	}
	if s.options.byValue != "" {
		s.plan.SplitBy = s.indexOf[s.options.byValue]
	}
	for _, condition := range s.options.conditions {
		signal := s.indexOf[condition.Key]
		test, err := condition.OnValues(s.types[signal])
		if err != nil {
			return err
		}
		s.plan.Conditions = append(s.plan.Conditions, held.Condition{Signal: signal, Test: test})
	}
	if s.options.aggregatesInFormulas {
		return s.addCalls()
	}
	return s.addFormulas()
}

// derive adds a signal that an expression works out from others, unless it is just one of them.
func (s *signalSet) derive(expression *formula.Expression, inputs []int) (signal int, err error) {
	if expression.IsInput() {
		return inputs[0], nil
	}
	t, err := expression.Check(column.Pick(s.types, inputs))
	if err != nil {
		return 0, err
	}
	s.plan.Derived = append(s.plan.Derived, held.Derived{
		Inputs:   inputs,
		Evaluate: func(values []column.Column, rows int) column.Column { return expression.Evaluate(values, rows, t) },
	})
	s.types = append(s.types, t)
	return len(s.types) - 1, nil
}

func (s *signalSet) firstSeries(device string) resolve.Series {
	return s.batch.Series(fetch.SeriesID{Device: device})
}

// addFormulas gives an output for each formula on held values.
func (s *signalSet) addFormulas() error {
	for i, f := range s.options.formulas.all {
		inputs := make([]int, len(f.sources))
		for k, from := range f.sources {
			inputs[k] = s.indexOf[f.parsed.Inputs[k].Name]
			if from.formula >= 0 {
				inputs[k] = s.outputs[from.formula].signal
			}
		}
		signal, err := s.derive(f.parsed, inputs)
		if err != nil {
			return f.explain(err)
		}
		s.outputs = append(s.outputs, output{signal: signal, series: func(device string) resolve.Series {
			series := s.options.formulas.seriesOf(s.firstSeries(device), i)
			series.Values.Type = s.mergedType(signal)
			return series
		}})
	}
	return nil
}

// addCalls gives an output for each call of an aggregate in the formulas.
func (s *signalSet) addCalls() error {
	for i, call := range s.options.formulas.calls {
		inputs := make([]int, len(call.argument.Inputs))
		for k, input := range call.argument.Inputs {
			inputs[k] = s.indexOf[input.Name]
		}
		signal, err := s.derive(call.argument, inputs)
		if err != nil {
			return call.in.explain(err)
		}
		if !call.function.Suits(s.mergedType(signal)) {
			return call.in.faultAt(call.at, "%s needs numbers, and this is text. Compare it, as in %[1]s(state = 'run').",
				call.function.Name)
		}
		s.outputs = append(s.outputs, output{signal: signal, function: &call.function, series: func(device string) resolve.Series {
			series := s.firstSeries(device).Renamed(strconv.Itoa(i), "", i)
			series.Values.Type = s.mergedType(signal)
			return series
		}})
	}
	return nil
}

// mergedType can hold a formula's values on any device, whatever types its signals have there.
func (s *signalSet) mergedType(signal int) column.Type {
	if t := s.types[signal]; t.Countable() || t == column.Unknown {
		return column.Double
	}
	return column.Text
}

func (s *signalSet) outputSignals() (signals []int) {
	for _, one := range s.outputs {
		signals = append(signals, one.signal)
	}
	return signals
}

// seriesOf returns the result series, without points, for one output and group of a device.
func (s *signalSet) seriesOf(device string, key held.SeriesKey, stream *held.Stream) resolve.Series {
	return s.seriesWithValue(device, key.Series, stream.Value(key.Group))
}

func (s *signalSet) seriesWithValue(device string, output int, value string) resolve.Series {
	series := s.outputs[output].series(device)
	if s.options.byValue == "" {
		return series
	}
	return series.WithValue(s.options.byValue, value)
}
