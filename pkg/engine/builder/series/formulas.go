package series

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/formula"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Constants is the tags and attributes that stand outside the aggregates, and the device whose values count.
type Constants struct {
	ByName map[formula.Reference]formula.Constant
	Device string
}

// Agree reports whether two devices have the same value for a constant.
func (c Constants) Agree(other Constants, name formula.Reference) bool {
	return formula.SameValue(c.ByName[name][c.Device], other.ByName[name][other.Device])
}

// Operands is what the formulas of one device or pool are worked out from.
type Operands struct {
	// Calls has the values of each call of each argument.
	Calls     [][]column.Column
	Constants Constants
}

// evaluation holds the values of the formulas so far, for each of some devices.
type evaluation struct {
	fleet   []Operands
	results [][]column.Column
	rows    int
}

// Evaluate returns the values of each formula for each of some devices, which are the fleet.
func Evaluate(ctx context.Context, formulas *plan.Formulas, rows int, fleet ...Operands) ([][]column.Column, error) {
	e := evaluation{fleet: fleet, results: make([][]column.Column, len(fleet)), rows: rows}
	for _, f := range formulas.All {
		values, err := e.ofEach(ctx, f)
		if err != nil {
			return nil, err
		}
		for device := range fleet {
			e.results[device] = append(e.results[device], values[device])
		}
	}
	// Devices may differ in their types, and a formula's must not.
	for _, results := range e.results {
		for i := range results {
			if t := results[i].Type; t.Numeric() || t == column.Unknown || (t == column.Boolean && formulas.All[i].Parsed.IsInput()) {
				results[i] = results[i].As(column.Double)
			}
		}
	}
	return e.results, nil
}

func (e *evaluation) ofEach(ctx context.Context, f *plan.Formula) (values []column.Column, err error) {
	ofFleet := make([]column.Column, len(f.Sources))
	for i, from := range f.Sources {
		if from.Fleet == nil {
			continue
		}
		if ofFleet[i], err = e.acrossFleet(ctx, f.Parsed.Inputs[i], from.Fleet); err != nil {
			return nil, err
		}
	}
	values = make([]column.Column, len(e.fleet))
	for device := 0; device < len(values) && err == nil; device++ {
		values[device], err = e.ofDevice(ctx, f, device, slices.Clone(ofFleet))
	}
	return values, err
}

func (e *evaluation) acrossFleet(ctx context.Context, call formula.Input, argument *plan.Formula) (column.Column, error) {
	each, err := e.ofEach(ctx, argument)
	rows := make(reductions, e.rows)
	for i := 0; i < len(each) && err == nil; i++ {
		if t := each[i].Type; t != column.Unknown && !t.Countable() {
			return column.Column{}, argument.FaultAt(call.At, messages.AggregateOfText.With(call.Name))
		}
		rows.add(call.Fleet(), &each[i])
	}
	return rows.results(call.Fleet()), err
}

// ofDevice takes inputs in which those of the fleet are set.
func (e *evaluation) ofDevice(ctx context.Context, f *plan.Formula, device int, inputs []column.Column) (column.Column, error) {
	own, types := &e.fleet[device], make([]column.Type, len(inputs))
	constants := map[int]formula.Constant{}
	for i, from := range f.Sources {
		switch {
		case from.Argument >= 0:
			inputs[i] = own.Calls[from.Argument][from.Call]
		case from.Formula >= 0:
			inputs[i] = e.results[device][from.Formula]
		case from.Fleet == nil:
			constants[i] = own.Constants.ByName[f.Parsed.Inputs[i].Reference]
			inputs[i].Type = constants[i].Type()
		}
		types[i] = inputs[i].Type
	}
	t, err := f.Parsed.CheckWithConstants(types, constants)
	if err != nil {
		return column.Column{}, f.Explain(err)
	}
	for i, constant := range constants {
		inputs[i] = constant.Of(own.Constants.Device, types[i], e.rows)
	}
	return f.Parsed.EvaluateLong(ctx, inputs, e.rows, t)
}
