package query

import (
	"cmp"
	"encoding/json"
)

// Formula is one series that is worked out from a device's signals.
type Formula struct{ Name, Expression, Unit string }

// Top keeps the series with the highest or lowest value of an aggregate.
type Top struct {
	Count, By string
	Order     Order
}

func (b *Builder) setHeldValues(s *stored) {
	b.While = s.filters("while")
	b.ByValue = s.text("byValue")
	b.HoldFor = s.text("holdFor")
	b.Per = s.text("per")
	b.Rollover = s.text("rollover")
	b.Steps = s.flag("steps")
	b.MergeWithin = s.text("mergeWithin")
	b.MinDuration = s.text("minDuration")
}

func (b *Builder) setCalculations(s *stored) {
	b.Formulas = s.formulas("formulas")
	b.Combine = choice(s, "combine", "", "sum", "avg", "min", "max", "count")
	b.Having = s.filters("having")
	b.Window = s.text("window")
	b.Cumulative = s.flag("cumulative")
	if !s.has("top") {
		return
	}
	top := &stored{}
	if json.Unmarshal(s.fields["top"], &top.fields) != nil {
		s.fail("top", "an object with a count, an aggregate as by, and an order")
	}
	// The editor stores a row before it is filled in.
	if top.text("count") != "" {
		b.Top = &Top{top.text("count"), top.text("by"), choice(top, "order", Descending, Ascending, Descending)}
	}
	s.err = cmp.Or(s.err, top.err)
}

// formulas leaves out a formula that has no expression yet. One without a name is named by its expression.
func (s *stored) formulas(key string) (formulas []Formula) {
	var items []map[string]json.RawMessage
	if s.has(key) && json.Unmarshal(s.fields[key], &items) != nil {
		s.fail(key, "a list of formulas with a name and an expression")
	}
	for _, fields := range items {
		item := stored{fields: fields}
		if expression := item.text("expression"); expression != "" {
			formulas = append(formulas, Formula{cmp.Or(item.text("name"), expression), expression, item.text("unit")})
		}
		s.err = cmp.Or(s.err, item.err)
	}
	return formulas
}

// HeldOrCalculated names the first of the query's choices that needs the plugin to hold values or
// to calculate, as the editor calls it. It is empty if there is none. Steps does not count.
func (q Query) HeldOrCalculated() string {
	b := q.Builder
	for _, option := range []struct {
		name string
		set  bool
	}{
		{"While", len(b.While) > 0}, {"Split by value", b.ByValue != ""}, {"Hold for", b.HoldFor != ""},
		{"Sampled", b.Read == Sampled}, {"Episodes", b.Read == Episodes}, {"Formula", len(b.Formulas) > 0},
		{"Combine", b.Combine != ""}, {"Top", b.Top != nil}, {"Having", len(b.Having) > 0},
		{"Moving window", b.Window != ""}, {"Running total", b.Cumulative},
	} {
		if option.set {
			return option.name
		}
	}
	return ""
}
