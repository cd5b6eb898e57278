package builder

import (
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/formula"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// maxFormulas bounds the formulas of one query.
const maxFormulas = 50

// formulas is a query's formulas, parsed.
type formulas struct {
	all []*namedFormula
	// calls holds each call of an aggregate in them.
	calls []aggregateCall
	// signals holds the names of the signals that they use.
	signals []string
	// uses holds each place where one of those stands.
	uses []signalUse
}

type signalUse struct {
	formula.Input
	in *namedFormula
}

type namedFormula struct {
	query.Formula
	parsed *formula.Expression
	// sources says, for each input, where its values come from.
	sources []inputSource
}

// inputSource is an earlier formula or a call, by its index. If both are -1, the input is a signal.
type inputSource struct{ formula, call int }

type aggregateCall struct {
	function aggregate.Function
	argument *formula.Expression
	in       *namedFormula
	at       int
}

// explain names the formula and the place of an error in it.
func (f *namedFormula) explain(err error) error {
	fault, isFault := errors.AsType[*formula.Error](err)
	if !isFault {
		return err
	}
	position := utf8.RuneCountInString(f.Expression[:fault.At]) + 1
	return fmt.Errorf("In the formula %q, at character %d: %w", sqltext.Excerpt(f.Name), position, err)
}

func (f *namedFormula) faultAt(at int, format string, args ...any) error {
	return f.explain(&formula.Error{At: at, Reason: fmt.Sprintf(format, args...)})
}

func parseFormulas(r *request, onAggregates bool) (list formulas, err error) {
	if len(r.Builder.Formulas) > maxFormulas {
		return list, fmt.Errorf("A query may have %d formulas. Split it into several.", maxFormulas)
	}
	isAggregate := func(name string) bool {
		_, err := aggregate.Find(name)
		return err == nil
	}
	for _, stored := range r.Builder.Formulas {
		if list.index(stored.Name) >= 0 {
			return list, fmt.Errorf("Two formulas are named %q. Give each a name of its own.", sqltext.Excerpt(stored.Name))
		}
		f := &namedFormula{Formula: stored}
		f.Unit = frames.GrafanaUnit(f.Unit)
		if f.parsed, err = formula.Parse(stored.Expression, r.scope.Verbatim, isAggregate); err != nil {
			return list, f.explain(err)
		}
		for _, input := range f.parsed.Inputs {
			if err := list.addInput(f, input, onAggregates); err != nil {
				return list, err
			}
		}
		list.all = append(list.all, f)
	}
	if onAggregates && len(list.all) > 0 && len(list.calls) == 0 {
		return list, errors.New("With Aggregate and Episodes, some formula must call an aggregate, as in avg(temp).")
	}
	return list, nil
}

func (list *formulas) index(name string) int {
	return slices.IndexFunc(list.all, func(f *namedFormula) bool { return f.Name == name })
}

func (list *formulas) addInput(f *namedFormula, input formula.Input, onAggregates bool) error {
	source := inputSource{formula: -1, call: -1}
	switch earlier := list.index(input.Name); {
	case input.Argument != nil && !onAggregates:
		return f.faultAt(input.At, "%s is an aggregate. Set Read to Aggregate or Episodes to use it.", input.Name)
	case input.Argument != nil:
		for _, inner := range input.Argument.Inputs {
			if inner.Argument != nil {
				return f.faultAt(inner.At, "An aggregate cannot stand inside another one.")
			}
			list.addSignal(f, inner)
		}
		function, _ := aggregate.Find(input.Name) // The parser has checked the name.
		source.call = len(list.calls)
		list.calls = append(list.calls, aggregateCall{function, input.Argument, f, input.At})
	case earlier >= 0:
		source.formula = earlier
	case onAggregates:
		return f.faultAt(input.At, "%s is not an earlier formula. With Aggregate and Episodes, a signal stands inside "+
			"an aggregate, as in avg(%[1]s).", sqltext.Excerpt(input.Name))
	default:
		list.addSignal(f, input)
	}
	f.sources = append(f.sources, source)
	return nil
}

func (list *formulas) addSignal(f *namedFormula, input formula.Input) {
	list.signals, list.uses = append(list.signals, input.Name), append(list.uses, signalUse{input, f})
}

// locate adds the place where a formula names the signal, if one does.
func (list *formulas) locate(unknown *resolve.UnknownSignal) error {
	for _, use := range list.uses {
		if use.Name == unknown.Name {
			return use.in.faultAt(use.At, "%s", unknown)
		}
	}
	return unknown
}

func (list *formulas) functions() (functions []aggregate.Function) {
	for _, call := range list.calls {
		functions = append(functions, call.function)
	}
	return functions
}

// seriesOf gives a device's series the name, unit and labels of formula i.
func (list *formulas) seriesOf(device resolve.Series, i int) resolve.Series {
	s := device.Renamed(list.all[i].Name, list.all[i].Unit, i)
	if len(list.all) > 1 {
		s.SetLabel(frames.MeasurementLabel, s.Name)
	}
	return s
}

// onAggregates takes a series for each call, whose SortKey.Column is the call's index, and gives one for each formula.
func (list *formulas) onAggregates(calls []resolve.Series) (series []resolve.Series, err error) {
	byDevice := map[string][]resolve.Series{}
	for _, s := range calls {
		byDevice[s.DeviceKey()] = append(byDevice[s.DeviceKey()], s)
	}
	for _, own := range byDevice {
		rows := own[0].Values.Len()
		values := slices.Repeat([]column.Column{column.Nulls(column.Unknown, rows)}, len(list.calls))
		for _, s := range own {
			values[s.SortKey.Column] = s.Values
		}
		results, err := list.evaluate(values, rows)
		if err != nil {
			return nil, err
		}
		for i, result := range results {
			s := list.seriesOf(own[0], i)
			s.Values = result
			series = append(series, s)
		}
	}
	return series, nil
}

// evaluate works out each formula from the values of the calls.
func (list *formulas) evaluate(calls []column.Column, rows int) (results []column.Column, err error) {
	for _, f := range list.all {
		inputs, types := make([]column.Column, len(f.sources)), make([]column.Type, len(f.sources))
		for i, source := range f.sources {
			if source.call >= 0 {
				inputs[i] = calls[source.call]
			} else {
				inputs[i] = results[source.formula]
			}
			types[i] = inputs[i].Type
		}
		t, err := f.parsed.Check(types)
		if err != nil {
			return nil, f.explain(err)
		}
		results = append(results, f.parsed.Evaluate(inputs, rows, t))
	}
	return results, nil
}
