package plan

import (
	"errors"
	"slices"
	"unicode/utf8"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/formula"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// maxFormulas bounds the formulas of one query.
const maxFormulas = 50

// Formulas is a query's formulas, parsed.
type Formulas struct {
	All []*Formula
	// Arguments holds each expression that stands inside an aggregate, once.
	Arguments []*Argument
	// uses holds each place where a signal's name stands.
	uses []signalUse
}

type signalUse struct {
	formula.Input
	in *Formula
}

// Formula is one of them.
type Formula struct {
	query.Formula
	Parsed *formula.Expression
	// Sources says, for each input, where its values come from.
	Sources []Source
}

// Source is an earlier formula, or one call of an argument. If both are -1, the input is a signal.
type Source struct{ Formula, Argument, Call int }

// Argument is an expression of signals, and the aggregates that are taken of it.
type Argument struct {
	Expression *formula.Expression
	// Weight is nil unless each rise is multiplied by it.
	Weight *formula.Expression
	Calls  []Call
}

// Call is an aggregate, and the first place where it is taken of its argument.
type Call struct {
	aggregate.Function
	In *Formula `json:"-"`
	At int
}

// Inputs returns the signals that it names.
func (a *Argument) Inputs() []formula.Input {
	if a.Weight == nil {
		return a.Expression.Inputs
	}
	return slices.Concat(a.Expression.Inputs, a.Weight.Inputs)
}

// Functions returns the function of each call.
func (a *Argument) Functions() (functions []aggregate.Function) {
	for _, call := range a.Calls {
		functions = append(functions, call.Function)
	}
	return functions
}

// OnAggregates reports whether there are formulas, and they work on aggregates and not on held values.
func (all *Formulas) OnAggregates() bool { return len(all.Arguments) > 0 }

// Index returns the place of the formula with a name, or -1.
func (all *Formulas) Index(name string) int {
	return slices.IndexFunc(all.All, func(f *Formula) bool { return f.Name == name })
}

// Explain names the formula and the place of an error in it.
func (f *Formula) Explain(err error) error {
	fault, isFault := errors.AsType[*formula.Error](err)
	if !isFault {
		return err
	}
	position := utf8.RuneCountInString(f.Expression[:fault.At]) + 1
	return messages.InFormula(sqltext.Excerpt(f.Name), position, err)
}

// FaultAt returns an error about one place of the formula.
func (f *Formula) FaultAt(at int, reason error) error {
	return f.Explain(&formula.Error{At: at, Reason: reason})
}

// Locate adds to an error about a signal the place where a formula names it, if one does.
func (all *Formulas) Locate(signal string, err error) error {
	for _, use := range all.uses {
		if use.Name == signal {
			return use.in.FaultAt(use.At, err)
		}
	}
	return err
}

func (r planner) formulas() (all Formulas, err error) {
	if len(r.Builder.Formulas) > maxFormulas {
		return all, messages.TooManyFormulas.With(maxFormulas)
	}
	onAggregates := r.Builder.Read == query.Aggregate || r.Builder.Read == query.Episodes
	for _, stored := range r.Builder.Formulas {
		if all.Index(stored.Name) >= 0 {
			return all, messages.DuplicateFormula.With(sqltext.Excerpt(stored.Name))
		}
		f := &Formula{Formula: stored}
		f.Unit = frames.GrafanaUnit(f.Unit)
		if f.Parsed, err = formula.Parse(stored.Expression, r.scope.Verbatim, argumentsOf); err != nil {
			return all, f.Explain(err)
		}
		for _, input := range f.Parsed.Inputs {
			from, err := r.sourceOf(&all, f, input, onAggregates)
			if err != nil {
				return all, err
			}
			f.Sources = append(f.Sources, from)
		}
		all.All = append(all.All, f)
	}
	if onAggregates && len(all.All) > 0 && !all.OnAggregates() {
		return all, messages.NoAggregateInFormulas
	}
	return all, nil
}

func argumentsOf(name string) int {
	switch function, err := aggregate.Find(name); {
	case err != nil:
		return 0
	case function.Parts.Has(aggregate.OfRises):
		return 2
	}
	return 1
}

func (r planner) sourceOf(all *Formulas, f *Formula, input formula.Input, onAggregates bool) (Source, error) {
	from := Source{Formula: -1, Argument: -1}
	switch earlier := all.Index(input.Name); {
	case input.Argument != nil && !onAggregates:
		return from, f.FaultAt(input.At, messages.AggregateNeedsBuckets.With(input.Name))
	case input.Argument != nil:
		function, _ := r.function(input.Name) // The parser has checked the name.
		return all.addCall(f, input, function)
	case earlier >= 0:
		from.Formula = earlier
	case onAggregates:
		return from, f.FaultAt(input.At, messages.SignalOutsideAggregate.With(sqltext.Excerpt(input.Name)))
	default:
		all.uses = append(all.uses, signalUse{input, f})
	}
	return from, nil
}

// addCall gives the same source to all calls of one aggregate on one expression, so that it is worked out once.
func (all *Formulas) addCall(f *Formula, input formula.Input, function aggregate.Function) (Source, error) {
	from, own := Source{Formula: -1}, &Argument{Expression: input.Argument, Weight: input.Weight}
	if function.Parts.Has(aggregate.OfRises) && own.Expression.MultipliesInputs() {
		return from, f.FaultAt(input.At, messages.RiseOfProduct.With(function.Name))
	}
	if own.Weight != nil {
		function.Parts |= aggregate.Unweighted
	}
	for _, inner := range own.Inputs() {
		if inner.Argument != nil {
			return from, f.FaultAt(inner.At, messages.NestedAggregate)
		}
		all.uses = append(all.uses, signalUse{inner, f})
	}
	from.Argument = slices.IndexFunc(all.Arguments, func(a *Argument) bool {
		return a.Expression.Equal(own.Expression) && a.Weight.Equal(own.Weight)
	})
	if from.Argument < 0 {
		from.Argument, all.Arguments = len(all.Arguments), append(all.Arguments, own)
	}
	argument := all.Arguments[from.Argument]
	if from.Call = slices.IndexFunc(argument.Calls, func(c Call) bool { return c.Name == function.Name }); from.Call < 0 {
		from.Call, argument.Calls = len(argument.Calls), append(argument.Calls, Call{function, f, input.At})
	}
	return from, nil
}
