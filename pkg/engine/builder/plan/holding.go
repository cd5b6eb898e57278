package plan

import (
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/formula"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/keyboard"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// maxSignals bounds the signals that one query's conditions and formulas may name.
const maxSignals = 100

// Holding is what a query says of held values.
type Holding struct {
	// Conditions and Tests are those of While. The key of a condition is a signal's name, and a test is an expression.
	Conditions []filter.Filter
	Tests      []*Formula
	Splits     []Split
	// Recording applies where the data source's signals say nothing.
	Recording query.Recording
	// StartsFromLast lets the aggregates that look back do so. CarryIn does the same for lines and fills.
	StartsFromLast, CarryIn bool
	// Signals holds each name that the conditions and formulas use, once.
	Signals []Signal
	// governing holds those that decide which time counts, and uses each place where an expression names one.
	governing []formula.Reference
	uses      []Use
}

// Signal is a name of each device's own signal or constant, or of its partner's.
type Signal struct {
	formula.Reference
	// IsPath says that the name is a path or a pattern of the tree model.
	IsPath bool
}

// Split is one entry of Split by value: the name of a signal, or else an expression.
type Split struct {
	Label      string
	Name       string
	Expression *Formula
}

// HasWhile reports whether some condition of While applies.
func (p *Plan) HasWhile() bool { return len(p.Conditions)+len(p.Tests) > 0 }

// HasConditions reports whether some signal decides which time counts.
func (p *Plan) HasConditions() bool { return p.HasWhile() || p.Splits != nil }

// Governs reports whether a signal is one of those.
func (p *Plan) Governs(signal formula.Reference) bool { return slices.Contains(p.governing, signal) }

// StandsAlone reports whether a signal is only ever aggregated by itself, with no other signal of its device.
func (p *Plan) StandsAlone(signal formula.Reference) bool {
	joinsOthers := func(a *Argument) bool { return len(a.Inputs()) > 1 && a.Names(signal) }
	return p.Formulas.OnAggregates() && !p.Governs(signal) && !slices.ContainsFunc(p.Formulas.Arguments, joinsOthers)
}

// MergesSignals reports whether the result depends on other signals than each series itself.
func (p *Plan) MergesSignals() bool { return p.HasConditions() || len(p.Formulas.All) > 0 }

// Locate adds to an error about a signal the place where an expression names it, if one does.
func (p *Plan) Locate(signal string, err error) error {
	for _, use := range p.uses {
		if use.Name == signal {
			return use.In.FaultAt(use.At, err)
		}
	}
	return err
}

func (r planner) holding(formulas Formulas) (h Holding, err error) {
	h.StartsFromLast, h.CarryIn = !r.Builder.NoCarryIn, r.Builder.CarryIn
	if err := r.addWhile(&h); err != nil {
		return h, err
	}
	for _, text := range r.Builder.ByValue {
		if err := r.addSplit(&h, text); err != nil {
			return h, err
		}
	}
	h.uses = slices.Concat(formulas.uses, h.uses)
	names := slices.Clone(h.governing)
	for _, use := range formulas.uses {
		names = append(names, use.Reference)
	}
	for _, name := range column.Distinct(names) {
		h.Signals = append(h.Signals, Signal{name, r.isPath(name.Name)})
	}
	if len(h.Signals) > maxSignals {
		return h, messages.TooManySignals.With(maxSignals)
	}
	h.Recording, err = r.recording()
	return h, err
}

func (r planner) recording() (_ query.Recording, err error) {
	text := query.RecordingText{HoldFor: r.Builder.HoldFor}
	switch r.Builder.Read {
	case query.Aggregate, query.Episodes:
		text.Rollover, text.RestartBelow = r.Builder.Rollover, r.Builder.RestartBelow
		fallthrough
	case query.Sampled:
		text.Between = string(r.Builder.Between)
	}
	for _, field := range []*string{&text.HoldFor, &text.Rollover, &text.RestartBelow} {
		if *field, err = r.scope.Value(*field); err != nil {
			return query.Recording{}, err
		}
	}
	return text.Parse()
}

func (r planner) isPath(name string) bool {
	return r.Model == iotdb.Tree && strings.HasPrefix(keyboard.Plain(name), "root.")
}

// signalName puts in the variables of a name. Those of a path are put in when it is looked up.
func (r planner) signalName(text string) (string, error) {
	if r.isPath(text) {
		return text, nil
	}
	return r.scope.Value(text)
}
