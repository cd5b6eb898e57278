package builder

import (
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/formula"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/series"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// noSignal stands for an input that is a constant.
const noSignal = -1

// signalsOf returns the signal of each of an expression's inputs, in the form that as gives it.
func (b *binding) signalsOf(expression *formula.Expression, as func(signal int) int) []int {
	signals := slices.Repeat([]int{noSignal}, len(expression.Inputs))
	for i, input := range expression.Inputs {
		if signal, isNamed := b.named[input.Reference]; isNamed {
			signals[i] = as(signal)
		}
	}
	return signals
}

// derive adds a signal that an expression works out from others and from constants, unless it is just one of the others.
func (b *binding) derive(expression *formula.Expression, inputs []int) (_ int, err error) {
	var signal timeline.Signal
	types, constants := make([]column.Type, len(inputs)), map[int]formula.Constant{}
	for i, input := range expression.Inputs {
		own := inputs[i]
		if input.IsDifference {
			if own, err = b.difference(own, input); err != nil {
				return 0, err
			}
		}
		if own == noSignal {
			constants[i] = b.constants[input.Reference]
			types[i] = constants[i].Type()
			continue
		}
		if types[i], signal.Inputs = b.spec.TypeOf(own), append(signal.Inputs, own); input.IsOptional {
			signal.Optional = append(signal.Optional, own)
		}
	}
	if expression.IsInput() && signal.Inputs != nil {
		return signal.Inputs[0], nil
	}
	if signal.Type, err = expression.CheckWithConstants(types, constants); err != nil {
		return 0, err
	}
	for i, constant := range constants {
		b.noteNoNumbers(expression.Inputs[i].Reference, constant, types[i])
	}
	signal.Evaluate = func(device string, values []column.Column, rows int) column.Column {
		for i := range inputs {
			if constant := constants[i]; constant != nil {
				values = slices.Insert(slices.Clip(values), i, constant.Of(device, types[i], rows))
			}
		}
		return expression.Evaluate(values, rows, signal.Type)
	}
	recorded := b.recordingOf(signal, expression.IsArithmetic())
	if recorded.Rollover != b.Recording.Rollover && len(signal.Inputs) == 1 && recorded.isArithmetic {
		// The data source gives the modulus in the signal's own unit, and the query in that of the expression.
		ends := signal.Evaluate("", []column.Column{{Type: column.Double, Float64s: []float64{0, recorded.Rollover}}}, 2)
		recorded.Rollover, recorded.hasNoModulus = max(0, ends.Minus(1, &ends, 0)), len(constants) > 0
	}
	return b.add(signal, recorded), nil
}

// recordingOf returns what a derived signal inherits from its inputs.
func (b *binding) recordingOf(signal timeline.Signal, isArithmetic bool) recordedSignal {
	recorded := recordedSignal{isArithmetic: signal.Type.Numeric() && isArithmetic}
	for _, input := range slices.Backward(signal.Inputs) {
		own := b.recorded[input]
		recorded.name, recorded.partners, recorded.Recording = own.name, own.partners, own.Or(recorded.Recording)
		recorded.isArithmetic = recorded.isArithmetic && own.isArithmetic
		recorded.hasNoModulus = recorded.hasNoModulus || own.hasNoModulus
		// Each point of an expression takes the held values of its other inputs.
		if len(signal.Inputs) > 1 || signal.Optional != nil {
			b.findOutages(input)
		}
	}
	return recorded
}

// difference adds the signal that diff gives.
func (b *binding) difference(of int, call formula.Input) (int, error) {
	if of == noSignal {
		return 0, &formula.Error{At: call.At, Reason: messages.NeedsSignalName.With(formula.Functions["diff"].Usage)}
	}
	if t := b.spec.TypeOf(of); t != column.Unknown && !t.Countable() {
		return 0, &formula.Error{At: call.At, Reason: messages.TextInPlaceOfNumber}
	}
	b.eachSource(of, func(source int) { b.spec.Signals[source].NeedsRecent = true })
	recorded := b.recorded[of]
	recorded.Rollover = b.Recording.Rollover
	return b.add(timeline.Signal{Type: column.Double, Inputs: []int{of}, IsDifference: true}, recorded), nil
}

// checkOutside refuses a signal that stands outside the aggregates.
func (b *binding) checkOutside() error {
	for _, use := range b.Formulas.Outside {
		constant := b.constants[use.Reference]
		if constant == nil {
			return use.AsSignalOutside()
		}
		b.noteNoNumbers(use.Reference, constant, constant.Type())
	}
	return nil
}

// noteNoNumbers names the devices for which a constant has no value, if it is taken for a number.
func (b *binding) noteNoNumbers(name formula.Reference, constant formula.Constant, t column.Type) {
	devices := constant.WithoutNumber()
	for i, device := range devices {
		devices[i] = b.batch.DeviceName(device)
	}
	if t == column.Double && len(devices) > 0 {
		b.log.AddNotice(frames.Warning(messages.ConstantIsNoNumber.With(sqltext.Excerpt(name.String()), frames.Examples(devices))))
	}
}

// constantsOf returns those of a device that stand outside the aggregates.
func (b *binding) constantsOf(device string) series.Constants {
	return series.Constants{ByName: b.constants, Device: device}
}
