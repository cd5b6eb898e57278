package query

import (
	"cmp"
	"encoding/json"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Formula is one series that is worked out from a device's signals.
type Formula struct{ Name, Expression, Unit string }

// Top keeps the series with the highest or lowest value of an aggregate. Without a count it only sorts them.
type Top struct {
	Count, By string
	Order     Order
}

func (b *Builder) setHeldValues(s *stored) {
	b.While = s.filters("while")
	for _, entry := range s.objects("while") {
		if expression := entry.text("expression"); expression != "" {
			b.WhileExpressions = append(b.WhileExpressions, expression)
		}
		s.err = cmp.Or(s.err, entry.err)
	}
	b.ByValue = s.names("byValue")
	b.SignalTag = s.text("signalTag")
	b.HoldFor = s.text("holdFor")
	b.Between = choice(s, "between", Previous, betweens...)
	b.Per = s.text("per")
	b.Rollover = s.text("rollover")
	b.Steps = s.flag("steps")
	b.MergeWithin = s.text("mergeWithin")
	b.MinDuration = s.text("minDuration")
}

// HasWhile reports whether the query has a condition on held values.
func (b Builder) HasWhile() bool { return len(b.While)+len(b.WhileExpressions) > 0 }

func (b *Builder) setCalculations(s *stored) {
	b.Formulas = s.formulas("formulas")
	b.Combine = choice(s, "combine", "", "sum", "avg", "min", "max", "count", "median")
	b.Having = s.filters("having")
	b.Window = s.text("window")
	b.Cumulative = s.flag("cumulative")
	if !s.has("top") {
		return
	}
	top := &stored{}
	if json.Unmarshal(s.fields["top"], &top.fields) != nil {
		s.fail("top", messages.ATopObject)
	}
	// The editor stores a row before it is filled in.
	if top.text("count")+top.text("by")+top.text("order") != "" {
		b.Top = &Top{top.text("count"), top.text("by"), choice(top, "order", Descending, Ascending, Descending)}
	}
	s.err = cmp.Or(s.err, top.err)
}

// formulas leaves out a formula that has no expression yet. One without a name is named by its expression.
func (s *stored) formulas(key string) (formulas []Formula) {
	var items []map[string]json.RawMessage
	if s.has(key) && json.Unmarshal(s.fields[key], &items) != nil {
		s.fail(key, messages.AListOfFormulas)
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
// to calculate, as the editor calls it. It is nil if there is none. Steps does not count.
func (q Query) HeldOrCalculated() *messages.Message {
	b := q.Builder
	for _, option := range []struct {
		name *messages.Message
		set  bool
	}{
		{messages.FieldWhile, b.HasWhile()},
		{messages.FieldSplitByValue, len(b.ByValue) > 0},
		{messages.FieldSignalTag, q.Model == iotdb.Table && b.SignalTag != "" && b.SplitBy != nil},
		{messages.FieldHoldFor, b.HoldFor != "" && !isForever(b.HoldFor)},
		{messages.FieldBetween, b.Between == Linear || b.Between == Next},
		{messages.FieldSampled, b.Read == Sampled},
		{messages.FieldEpisodes, b.Read == Episodes},
		{messages.FieldFormula, len(b.Formulas) > 0},
		{messages.FieldCombine, b.Combine != ""},
		{messages.FieldTop, b.Top != nil},
		{messages.FieldHaving, len(b.Having) > 0},
		{messages.FieldMovingWindow, b.Window != ""},
		{messages.FieldRunningTotal, b.Cumulative},
	} {
		if option.set {
			return option.name
		}
	}
	return nil
}
