package outline

import (
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Restrict returns the edits after which a query of the table model sees only the rows of each table that meet a
// condition, which is empty for all rows. It reports false if the query reads a table in a way that it cannot follow.
func (o Outline) Restrict(condition func(Table) string) (edits []sqltext.Edit, ok bool) {
	if o.code.At(0).Is("table", "from") {
		return nil, false
	}
	for i := range o.code {
		if o.code[i].Is("table") && o.code.At(i-1).Is("(", "union", "intersect", "except", "all") && !o.code.At(i+1).Is("(") {
			return nil, false
		}
		if !o.code[i].Is("select") {
			continue
		}
		more, ok := o.restrictOne(clausesOf(o.Dialect, o.code[i:levelEnd(o.code, i)]), condition)
		if !ok {
			return nil, false
		}
		edits = append(edits, more...)
	}
	if overlap(edits) {
		return nil, false
	}
	return edits, true
}

// overlap reports whether two edits touch the same text, as they can in a mistyped statement.
func overlap(edits []sqltext.Edit) bool {
	sorted := sqltext.SortedEdits(edits)
	for i := 1; i < len(sorted); i++ {
		if sorted[i].Start < sorted[i-1].End {
			return true
		}
	}
	return false
}

// restrictOne is Restrict for the tables of one SELECT, without those of its subqueries.
func (o Outline) restrictOne(clauses map[string]sqltext.Tokens, condition func(Table) string) (edits []sqltext.Edit, ok bool) {
	from := clauses["from"]
	starts := sourceStarts(from)
	for _, i := range starts {
		switch {
		case from.At(i).Is("(") && from.At(i+1).Is("select", "with", "values"):
			continue
		case len(starts) == 1 && from.At(i).Is("tumble", "hop", "cumulate") && from.At(i+1).Is("("):
			// These add columns to each row by itself, so it does not matter that the condition comes after them.
			table, _ := tableAt(from, tableArgument(from, i+1))
			return addCondition(clauses, condition(table)), true
		case !isName(from.At(i)) || from.At(i+1).Is("("):
			return nil, false
		}
		table, end := tableAt(from, i)
		test := condition(table)
		switch {
		case test == "" || end > len(from):
			continue
		case len(starts) == 1:
			return addCondition(clauses, test), true
		}
		// In a join's WHERE, the column could be ambiguous, and the condition would undo an outer join.
		subquery := "(SELECT * FROM " + o.textOf(from[i:end]) + " WHERE " + test + ")"
		if next := from.At(end); !isName(next) || next.Is(joinWords...) {
			subquery += " " + from[end-1].Text
		}
		edits = append(edits, replacing(from[i:end], subquery))
	}
	return edits, true
}

var joinWords = []string{"join", "inner", "left", "right", "full", "cross", "natural", "asof", "on", "using"}

// sourceStarts returns the index of each table or subquery in a FROM clause.
func sourceStarts(from sqltext.Tokens) (starts []int) {
	depth := 0
	for i, token := range from {
		if i == 0 || (depth == 0 && from[i-1].Is("join", ",", "from") && !from.At(i-2).Is("distinct")) {
			starts = append(starts, i)
		}
		depth += nesting(token)
	}
	return starts
}

func addCondition(clauses map[string]sqltext.Tokens, condition string) []sqltext.Edit {
	from, where := clauses["from"], clauses["where"]
	switch {
	case condition == "":
		return nil
	case len(where) == 0:
		return []sqltext.Edit{sqltext.Insertion(from[len(from)-1].End(), " WHERE "+condition)}
	}
	edits := []sqltext.Edit{
		sqltext.Insertion(where[0].Start, "("), sqltext.Insertion(where[len(where)-1].End(), ") AND "+condition),
	}
	if slices.ContainsFunc(where, func(t sqltext.Token) bool { return t.Is("select") }) {
		return edits
	}
	for i := range where {
		// IoTDB 2.0.1 fails on 1 = 1 once the other conditions fix every tag.
		alone := (i == 0 || where[i-1].Is("and", "(")) && (i+3 == len(where) || where.At(i+3).Is("and", ")"))
		if alone && where[i].Is("1") && where.At(i+1).Is("=") && where.At(i+2).Is("1") {
			edits = append(edits, replacing(where[i:i+3], "true"))
		}
	}
	return edits
}

// MaxAsMaxBy returns the edits that write each max(v) as max_by(v, v).
func (o Outline) MaxAsMaxBy() (edits []sqltext.Edit) {
	for i, token := range o.code {
		if !token.Is("max") || !o.code.At(i+1).Is("(") || o.code.At(i+2).Is("distinct", ")") {
			continue
		}
		if end := levelEnd(o.code, i+2); end < len(o.code) {
			edits = append(edits, sqltext.Insertion(token.End(), "_by"),
				sqltext.Insertion(o.code[end].Start, ", "+o.textOf(o.code[i+2:end])))
		}
	}
	return edits
}

// Narrow returns the edits that give a query of the tree model other prefixes. Suffixes holds, for some select
// items by their index, the paths to write the item for in place of its own. With none, the item goes.
func (o Outline) Narrow(prefixes []string, suffixes map[int][]string) []sqltext.Edit {
	edits := []sqltext.Edit{replacing(o.clauses["from"], strings.Join(prefixes, ", "))}
	if len(suffixes) == 0 {
		return edits
	}
	list := o.clauses["select"]
	if o.Last {
		list = list[1:]
	}
	var items []string
	for i, tokens := range splitList(list) {
		paths, changed := suffixes[i]
		if !changed {
			items = append(items, o.textOf(tokens))
		}
		for _, path := range paths {
			item, operand := replacing(tokens, ""), replacing(o.Items[i].operand, "")
			items = append(items, o.sql[item.Start:operand.Start]+path+o.sql[operand.End:item.End])
		}
	}
	return append(edits, replacing(list, strings.Join(items, ", ")))
}

func (o Outline) textOf(tokens sqltext.Tokens) string {
	span := replacing(tokens, "")
	return o.sql[span.Start:span.End]
}

func replacing(tokens sqltext.Tokens, text string) sqltext.Edit {
	return sqltext.Edit{Start: tokens.At(0).Start, End: tokens.At(len(tokens) - 1).End(), Text: text}
}
