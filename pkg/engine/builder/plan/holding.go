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
	// Conditions are those of While. The key of each is a signal's name.
	Conditions []filter.Filter
	ByValue    string
	// Recording applies where the data source's signals say nothing.
	Recording query.Recording
	// StartsFromLast lets the aggregates that look back do so. CarryIn does the same for lines and fills.
	StartsFromLast, CarryIn bool
	// Signals holds each name that the conditions and formulas use, once.
	Signals []Signal
}

// Signal is a name of each device's own signal, or the full path of one that applies to every device.
type Signal struct {
	Name   string
	IsPath bool
}

// HasConditions reports whether some signal decides which time counts.
func (p *Plan) HasConditions() bool { return len(p.Conditions) > 0 || p.ByValue != "" }

// Governs reports whether a signal is one of those.
func (p *Plan) Governs(signal string) bool {
	return signal == p.ByValue || slices.ContainsFunc(p.Conditions, func(f filter.Filter) bool { return f.Key == signal })
}

// StandsAlone reports whether a signal is only ever aggregated by itself, with no other signal of its device.
func (p *Plan) StandsAlone(signal string) bool {
	joinsOthers := func(a *Argument) bool {
		return len(a.Inputs()) > 1 && slices.ContainsFunc(a.Inputs(), func(input formula.Input) bool { return input.Name == signal })
	}
	return p.Formulas.OnAggregates() && !p.Governs(signal) && !slices.ContainsFunc(p.Formulas.Arguments, joinsOthers)
}

// MergesSignals reports whether the result depends on other signals than each series itself.
func (p *Plan) MergesSignals() bool { return p.HasConditions() || len(p.Formulas.All) > 0 }

func (r planner) holding(formulas Formulas) (h Holding, err error) {
	h.StartsFromLast, h.CarryIn = !r.Builder.NoCarryIn, r.Builder.CarryIn
	var names []string
	for _, stored := range r.Builder.While {
		if r.scope.KeepsEverything(stored) {
			continue
		}
		if stored.Key, err = r.signalName(stored.Key); err != nil {
			return h, err
		}
		condition, err := r.scope.Filter(stored)
		if err != nil {
			return h, err
		}
		h.Conditions, names = append(h.Conditions, condition), append(names, stored.Key)
	}
	if h.ByValue, err = r.signalName(r.Builder.ByValue); err != nil {
		return h, err
	}
	if h.ByValue != "" {
		names = append(names, h.ByValue)
	}
	for _, use := range formulas.uses {
		names = append(names, use.Name)
	}
	for _, name := range column.Distinct(names) {
		h.Signals = append(h.Signals, Signal{name, r.isPath(name)})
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
