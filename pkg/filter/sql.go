package filter

import (
	"fmt"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Condition is one part of a WHERE.
type Condition struct {
	// SQL is in parentheses, so that no OR in it can widen another condition.
	SQL string
	// Column is the one column that SQL names. It is empty for a constant, and for a condition that a user wrote.
	Column string
	// Filter is what SQL stands for. It is nil for a condition that a user wrote.
	Filter *Filter `json:"-"`
}

// Join returns the SQL that requires all of the conditions.
func Join(conditions []Condition) string {
	texts := make([]string, len(conditions))
	for i, condition := range conditions {
		texts[i] = condition.SQL
	}
	return strings.Join(texts, " AND ")
}

// Together prepares the filters of one WHERE. IoTDB 2.0.1-beta looks a device up if = or IN gives all of its tags, and then
// fails on any function, such as regexp_like. So beside a pattern, these must not name their columns plainly.
func Together(filters []Filter) []Filter {
	if !slices.ContainsFunc(filters, Filter.UsesPattern) {
		return filters
	}
	filters = slices.Clone(filters)
	for i, f := range filters {
		filters[i].hidesKey = f.dialect == sqltext.Table && (f.operator == "=" || f.operator == "=|")
	}
	return filters
}

// HasPattern reports whether a comparison that is added to the conditions needs a HiddenKey, for the reason of Together.
func HasPattern(conditions []Condition) bool {
	return slices.ContainsFunc(conditions, func(c Condition) bool { return c.Filter != nil && c.Filter.UsesPattern() })
}

// HiddenKey writes a text column so that the server looks no device up by it. A null becomes the empty text.
func HiddenKey(name string) string { return "coalesce(" + name + ", '')" }

// OnColumn returns the filter as a condition on the column or measurement that its key names.
// In a table, a null counts as the empty text, as a missing label does. So != keeps it.
func (f Filter) OnColumn(t column.Type) (Condition, error) {
	if len(f.values) == 0 {
		constant := f.constant()
		constant.Filter = &f
		return constant, nil
	}
	name, err := f.columnSQL()
	if err != nil {
		return Condition{}, err
	}
	hidesKey := f.hidesKey && t.Textual()
	if hidesKey {
		name = HiddenKey(name)
	}
	write := f.comparisonSQL
	if f.UsesPattern() {
		write = f.patternSQL
	}
	sql, err := write(name, t)
	if f.dialect == sqltext.Table && f.Matches("") && !hidesKey {
		sql = name + " IS NULL OR " + sql
	}
	return Condition{SQL: "(" + sql + ")", Column: f.Key, Filter: &f}, err
}

// constant is the condition of a filter without values. A table need not have a column named time.
func (f Filter) constant() Condition {
	name := sqltext.QuoteName(f.Key)
	switch isTable := f.dialect == sqltext.Table; {
	case isTable && f.negates():
		return Condition{SQL: "(" + name + " IS NULL OR " + name + " IS NOT NULL)", Column: f.Key}
	case isTable:
		return Condition{SQL: "(" + name + " IS NULL AND " + name + " IS NOT NULL)", Column: f.Key}
	case f.negates():
		return Condition{SQL: sqltext.AlwaysTrue}
	}
	return Condition{SQL: sqltext.AlwaysFalse}
}

func (f Filter) columnSQL() (string, error) {
	if f.dialect == sqltext.Table {
		return sqltext.QuoteName(f.Key), nil
	}
	return sqltext.Node{Name: f.Key}.QuotedSQL(f.dialect)
}

func (f Filter) patternSQL(name string, t column.Type) (string, error) {
	if err := checkBacktracking(f.Key, f.pattern.String()); err != nil {
		return "", err
	}
	not := ""
	if f.negates() {
		not = "NOT "
	}
	if f.dialect != sqltext.Table {
		pattern, err := sqltext.QuoteString(f.dialect, f.pattern.String())
		if f.negates() && f.dialect == sqltext.Tree013 {
			return fmt.Sprintf("NOT (%s REGEXP %s)", name, pattern), err
		}
		return fmt.Sprintf("%s %sREGEXP %s", name, not, pattern), err
	}
	// regexp_like must match the whole value, and a filter may match any part.
	pattern, err := sqltext.QuoteString(f.dialect, "(?s:.*)(?:"+f.pattern.String()+")(?s:.*)")
	if !t.Textual() {
		name = "CAST(" + name + " AS STRING)"
	}
	return fmt.Sprintf("%sregexp_like(%s, %s)", not, name, pattern), err
}

func (f Filter) comparisonSQL(name string, t column.Type) (string, error) {
	literals, err := f.literals(t)
	if err != nil {
		return "", err
	}
	operator := f.operator
	if bounds, isInteger := integerBounds[t]; isInteger {
		operator, literals = integerComparison(operator, literals, bounds)
	}
	// The server may compare with = as doubles, but never with IN. It takes a list of one for =, hence the 0.
	needsList := len(literals) == 1 && !strings.ContainsAny(operator, "<>") && exceedsDouble(literals[0], t)
	switch {
	case needsList && f.negates():
		return fmt.Sprintf("%s NOT IN (%s, 0) OR %[1]s = 0", name, literals[0]), nil
	case needsList:
		return fmt.Sprintf("%s IN (%s, 0) AND %[1]s != 0", name, literals[0]), nil
	case len(literals) == 1:
		return fmt.Sprintf("%s %s %s", name, strings.TrimSuffix(operator, "|"), strings.TrimSuffix(literals[0], ".0")), nil
	case f.negates():
		return fmt.Sprintf("%s NOT IN (%s)", name, strings.Join(literals, ", ")), nil
	}
	return fmt.Sprintf("%s IN (%s)", name, strings.Join(literals, ", ")), nil
}
