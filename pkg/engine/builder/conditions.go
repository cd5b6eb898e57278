package builder

import (
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/formula"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

func (b *binding) addSplits() error {
	for _, split := range b.Splits {
		name := formula.Reference{Name: split.Name}
		var signal int
		var err error
		if split.Expression == nil {
			// A constant's label is its text, as it was written.
			signal = b.governing(name, column.Text)
		} else if signal, err = b.governingExpression(split.Expression); err != nil {
			return err
		}
		t := b.spec.TypeOf(signal)
		if constant := b.constants[name]; constant != nil {
			t = typeOfAll(constant)
		}
		b.spec.SplitBy, b.splitTypes = append(b.spec.SplitBy, signal), append(b.splitTypes, t)
	}
	return nil
}

func (b *binding) addConditions() error {
	for _, condition := range b.Conditions {
		name := formula.Reference{Name: condition.Key}
		signal := b.governing(name, typeUnder(condition, b.constants[name]))
		test, err := condition.OnValues(b.spec.TypeOf(signal))
		if err != nil {
			return err
		}
		b.spec.Conditions = append(b.spec.Conditions, timeline.Condition{Signal: signal, Test: test})
	}
	isTrue := func(values *column.Column, row int) bool { return values.Number(row) != 0 }
	for _, test := range b.Tests {
		signal, err := b.governingExpression(test)
		if err != nil {
			return err
		}
		if t := b.spec.TypeOf(signal); t != column.Unknown && !t.Countable() {
			return test.FaultAt(0, messages.ConditionIsText)
		}
		b.spec.Conditions = append(b.spec.Conditions, timeline.Condition{Signal: signal, Test: isTrue})
	}
	return nil
}

// typeOfAll is a number only if a constant reads as one for every device.
func typeOfAll(constant formula.Constant) column.Type {
	if len(constant.WithoutNumber()) > 0 {
		return column.Text
	}
	return constant.Type()
}

// typeUnder takes a constant for a number only where the condition is on numbers too.
func typeUnder(condition filter.Filter, constant formula.Constant) column.Type {
	if constant == nil || condition.UsesPattern() {
		return column.Text
	}
	if _, err := condition.OnValues(column.Double); err != nil {
		return column.Text
	}
	return typeOfAll(constant)
}

// governing returns a name's signal as conditions see it. A constant gets a type.
func (b *binding) governing(name formula.Reference, t column.Type) int {
	if constant := b.constants[name]; constant != nil {
		evaluate := func(device string, _ []column.Column, rows int) column.Column { return constant.Of(device, t, rows) }
		return b.add(timeline.Signal{Type: t, Evaluate: evaluate}, recordedSignal{name: name.Name})
	}
	signal := b.asRecorded(b.named[name])
	b.findOutages(signal)
	return signal
}

func (b *binding) governingExpression(f *plan.Formula) (int, error) {
	signal, err := b.derive(f.Parsed, b.signalsOf(f.Parsed, b.asRecorded))
	if err != nil {
		return 0, f.Explain(err)
	}
	b.findOutages(signal)
	return signal, nil
}
