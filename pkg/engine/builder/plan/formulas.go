package plan

import (
	"errors"
	"slices"
	"unicode/utf8"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/formula"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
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
	// ComparesDevices says that some call a fleet function. Outside holds the names that stand outside any aggregate, beside
	// those of formulas. They must be constants.
	ComparesDevices bool
	Outside         []Use
	// uses holds each place where a signal's name stands.
	uses []Use
}

// Use is one place where an expression names a signal or a constant.
type Use struct {
	formula.Input
	In *Formula `json:"-"`
}

// AsSignalOutside returns the error for a name that stands outside the aggregates, and is no constant.
func (u Use) AsSignalOutside() error {
	return u.In.FaultAt(u.At, messages.SignalOutsideAggregate.With(sqltext.Excerpt(u.Name)))
}

// Formula is one of them.
type Formula struct {
	query.Formula
	Parsed *formula.Expression
	// Sources says, for each input, where its values come from.
	Sources []Source
}

// Source is an earlier formula, or one call of an argument, or what a fleet function takes of each device. If it is none
// of these, the input is a signal or a constant.
type Source struct {
	Formula, Argument, Call int
	Fleet                   *Formula
}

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

// Names reports whether a signal is one of those.
func (a *Argument) Names(signal formula.Reference) bool {
	return slices.ContainsFunc(a.Inputs(), func(input formula.Input) bool { return input.Reference == signal })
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

func (r planner) formulas() (all Formulas, err error) {
	if len(r.Builder.Formulas) > maxFormulas {
		return all, messages.TooManyFormulas.With(maxFormulas)
	}
	onAggregates := r.Builder.Read == query.Aggregate || r.Builder.Read == query.Episodes
	for _, stored := range r.Builder.Formulas {
		if all.Index(stored.Name) >= 0 {
			return all, messages.DuplicateFormula.With(sqltext.Excerpt(stored.Name))
		}
		f, err := r.parse(stored)
		if err != nil {
			return all, err
		}
		if err := r.addSources(&all, f, onAggregates); err != nil {
			return all, err
		}
		all.All = append(all.All, f)
	}
	switch {
	case !onAggregates || len(all.All) == 0 || all.OnAggregates():
		return all, nil
	case all.Outside != nil:
		return all, all.Outside[0].AsSignalOutside()
	}
	return all, messages.NoAggregateInFormulas
}

func (r planner) parse(stored query.Formula) (f *Formula, err error) {
	f = &Formula{Formula: stored}
	f.Unit = frames.GrafanaUnit(f.Unit)
	f.Parsed, err = formula.Parse(stored.Expression, r.scope.Verbatim, argumentsOf)
	return f, f.Explain(err)
}

func (r planner) addSources(all *Formulas, f *Formula, onAggregates bool) error {
	for _, input := range f.Parsed.Inputs {
		from, err := r.sourceOf(all, f, input, onAggregates)
		if err != nil {
			return err
		}
		f.Sources = append(f.Sources, from)
	}
	return nil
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
	case input.Fleet() != "" && r.Builder.Read != query.Aggregate:
		return from, f.FaultAt(input.At, messages.FleetNeedsBuckets.With(input.Name))
	case input.Fleet() != "":
		all.ComparesDevices, from.Fleet = true, &Formula{Formula: f.Formula, Parsed: input.Argument}
		return from, r.addSources(all, from.Fleet, onAggregates)
	case input.Argument != nil && !onAggregates:
		return from, f.FaultAt(input.At, messages.AggregateNeedsBuckets.With(input.Name))
	case input.Argument != nil:
		function, _ := r.function(input.Name) // The parser has checked the name.
		return all.addCall(f, input, function)
	case onAggregates && input.IsDifference:
		return from, f.FaultAt(input.At, messages.SignalOutsideAggregate.With("diff("+sqltext.Excerpt(input.Name)+")"))
	case earlier >= 0 && input.Attribute == "":
		from.Formula = earlier
	case onAggregates && r.Model == iotdb.Tree && input.Attribute == "":
		return from, Use{input, f}.AsSignalOutside()
	default:
		if onAggregates {
			all.Outside = append(all.Outside, Use{input, f})
		}
		all.uses = append(all.uses, Use{input, f})
	}
	return from, nil
}

// addCall gives the same source to all calls of one aggregate on one expression, so that it is worked out once.
func (all *Formulas) addCall(f *Formula, input formula.Input, function aggregate.Function) (Source, error) {
	from, own := Source{Formula: -1}, &Argument{Expression: input.Argument, Weight: input.Weight}
	if own.Weight != nil {
		function.Parts |= aggregate.Unweighted
	}
	for _, inner := range own.Inputs() {
		if inner.Argument != nil {
			return from, f.FaultAt(inner.At, messages.NestedAggregate)
		}
		all.uses = append(all.uses, Use{inner, f})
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
