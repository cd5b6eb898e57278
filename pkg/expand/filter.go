package expand

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// AlwaysTrue is a condition that every server and both models take, SELECT LAST included.
const AlwaysTrue = "(time >= 0 OR time < 0)"

// FilterCondition returns a filter as a parenthesised condition on a column. A
// null counts as the empty text, as a missing label does, so != keeps it.
func (s Scope) FilterCondition(f query.Filter, columnSQL string, t column.Type) (string, error) {
	f, values, err := s.filterValues(f)
	if err != nil {
		return "", err
	}
	matches, err := matcher(f, values, compare)
	if err != nil {
		return "", err
	}
	if len(values) == 0 {
		return map[bool]string{true: AlwaysTrue, false: "(time >= 0 AND time < 0)"}[matches("")], nil
	}
	condition, err := s.comparison(f, values, columnSQL, t)
	if err != nil {
		return "", err
	}
	if s.dialect == sqltext.Table && !ordering(f) && matches("") {
		condition = columnSQL + " IS NULL OR " + condition
	}
	return "(" + condition + ")", nil
}

func (s Scope) comparison(f query.Filter, values []string, columnSQL string, t column.Type) (string, error) {
	not := map[bool]string{true: "NOT "}[strings.HasPrefix(f.Operator, "!")]
	if strings.HasSuffix(f.Operator, "~") {
		if err := checkBacktracking(f.Key, anyOf(values)); err != nil {
			return "", err
		}
		if s.dialect != sqltext.Table {
			pattern, err := sqltext.QuoteString(s.dialect, anyOf(values))
			return fmt.Sprintf("%s %sREGEXP %s", columnSQL, not, pattern), err
		}
		// regexp_like must match the whole value, and a filter may match any part.
		pattern, err := sqltext.QuoteString(s.dialect, "(?s:.*)(?:"+anyOf(values)+")(?s:.*)")
		if !t.Textual() {
			columnSQL = "CAST(" + columnSQL + " AS STRING)"
		}
		return fmt.Sprintf("%sregexp_like(%s, %s)", not, columnSQL, pattern), err
	}
	literals := make([]string, len(values))
	for i, value := range values {
		var err error
		if literals[i], err = s.typedLiteral(f.Key, value, t); err != nil {
			return "", err
		}
	}
	if bounds, whole := wholeBounds[t]; whole {
		f.Operator, literals = wholeComparison(f.Operator, literals, bounds)
	}
	if len(literals) == 1 {
		return fmt.Sprintf("%s %s %s", columnSQL, strings.TrimSuffix(f.Operator, "|"), literals[0]), nil
	}
	return fmt.Sprintf("%s %sIN (%s)", columnSQL, not, strings.Join(literals, ", ")), nil
}

func (s Scope) typedLiteral(key, value string, t column.Type) (string, error) {
	trimmed := strings.TrimSpace(value)
	switch {
	case t == column.Boolean:
		if flag, err := strconv.ParseBool(trimmed); err == nil {
			return strconv.FormatBool(flag), nil
		}
		return "", fmt.Errorf("The filter on %s needs true or false, not %q.", key, sqltext.Excerpt(value))
	case t.Numeric() || t == column.Timestamp:
		if !number.MatchString(trimmed) {
			return "", fmt.Errorf("The filter on %s needs a number, not %q.", key, sqltext.Excerpt(value))
		}
		return trimmed, nil
	}
	literal, err := sqltext.QuoteString(s.dialect, value)
	if t == column.Date && s.dialect == sqltext.Table {
		literal = "CAST(" + literal + " AS DATE)"
	}
	return literal, err
}

// FilterMatcher returns a filter as a test of a label's value.
func (s Scope) FilterMatcher(f query.Filter) (func(value string) bool, error) {
	f, values, err := s.filterValues(f)
	if err != nil {
		return nil, err
	}
	matches, err := matcher(f, values, compare)
	if err != nil || f.Key != "device" || s.dialect == sqltext.Table {
		return matches, err
	}
	// People leave out the backticks that the label has.
	return func(device string) bool {
		if labelled, bare := matches(device), matches(strings.ReplaceAll(device, "`", "")); labelled == bare {
			return labelled
		}
		return !strings.HasPrefix(f.Operator, "!")
	}, nil
}

// TextMatcher is FilterMatcher for a table's text, which the server orders as text even where it is digits.
func (s Scope) TextMatcher(f query.Filter) (func(value string) bool, error) {
	f, values, err := s.filterValues(f)
	if err != nil {
		return nil, err
	}
	return matcher(f, values, strings.Compare)
}

func matcher(f query.Filter, values []string, compare func(a, b string) int) (func(string) bool, error) {
	wanted := !strings.HasPrefix(f.Operator, "!")
	switch {
	case len(values) == 0:
		return func(string) bool { return !wanted }, nil
	case strings.HasSuffix(f.Operator, "~"):
		pattern, err := regexp.Compile(anyOf(values))
		if err != nil {
			return nil, fmt.Errorf("The filter on %s is not a regular expression: %w.", f.Key, err)
		}
		return func(value string) bool { return pattern.MatchString(value) == wanted }, nil
	case ordering(f):
		return func(value string) bool {
			order := compare(value, values[0])
			return value != "" && strings.Contains(f.Operator, []string{"<", "=", ">"}[order+1])
		}, nil
	}
	sorted := slices.Sorted(slices.Values(values))
	return func(value string) bool {
		_, found := slices.BinarySearch(sorted, value)
		return found == wanted
	}, nil
}

// compare orders two numbers as numbers, and anything else as text.
func compare(a, b string) int {
	if number.MatchString(a) && number.MatchString(b) {
		x, _ := strconv.ParseFloat(a, 64)
		y, _ := strconv.ParseFloat(b, 64)
		return cmp.Compare(x, y)
	}
	return strings.Compare(a, b)
}

func ordering(f query.Filter) bool { return strings.ContainsAny(f.Operator, "<>") }

func anyOf(patterns []string) string {
	if len(patterns) == 1 {
		return patterns[0]
	}
	return "(?:" + strings.Join(patterns, ")|(?:") + ")"
}

// KeepsEverything reports whether a filter keeps every value because it is set to a custom All value.
func (s Scope) KeepsEverything(f query.Filter) bool {
	return s.setToAll(f) && !strings.HasPrefix(f.Operator, "!")
}

// setToAll reports whether one of a filter's values is a variable with the custom All value * or .*.
func (s Scope) setToAll(f query.Filter) bool {
	return slices.ContainsFunc(f.Values, func(text string) bool {
		text = strings.TrimSpace(text)
		r, known := s.variable(text)
		if !known || r.text != text || !slices.Contains(s.query.CustomAll, r.name) {
			return false
		}
		values := s.query.Variables[r.name]
		return slices.Contains(values, "*") || slices.Contains(values, ".*")
	})
}

// filterValues returns a filter's values with their variables put in. A filter
// that is set to All comes back as one that means the same without values.
func (s Scope) filterValues(f query.Filter) (query.Filter, []string, error) {
	if !slices.Contains(query.Operators, f.Operator) {
		return f, nil, fmt.Errorf("The filter on %s has the unknown operator %q. Use one of %s.", f.Key, f.Operator, strings.Join(query.Operators, " "))
	}
	if s.KeepsEverything(f) {
		return query.Filter{Key: f.Key, Operator: "!=|"}, nil, nil
	}
	if s.setToAll(f) {
		return query.Filter{Key: f.Key, Operator: "=|"}, nil, nil
	}
	var values []string
	for _, text := range f.Values {
		more, err := s.Values(text)
		if values = append(values, more...); err != nil {
			return f, nil, err
		}
		if len(values) > MaxCombinations {
			return f, nil, ErrTooMany
		}
	}
	if ordering(f) && len(values) > 1 {
		return f, nil, fmt.Errorf("The filter %s %s takes one value, but has %d.", f.Key, f.Operator, len(values))
	}
	if strings.HasSuffix(f.Operator, "~") {
		return f, values, checkPatternSize(f.Key, values, s.patternFilters())
	}
	return f, values, nil
}

// patternFilters counts the query's filters by regular expression, at least one.
func (s Scope) patternFilters() int {
	count := 0
	for _, filters := range [][]query.Filter{s.query.Builder.Filters, s.query.AdHocFilters} {
		for _, f := range filters {
			if strings.HasSuffix(f.Operator, "~") {
				count++
			}
		}
	}
	return max(1, count)
}

// adHocCondition returns the dashboard's filters on the columns that the scope knows.
func (s Scope) adHocCondition() (string, error) {
	var conditions []string
	for _, f := range s.query.AdHocFilters {
		if t, known := s.columns[strings.ToLower(f.Key)]; known {
			condition, err := s.FilterCondition(f, sqltext.QuoteName(f.Key), t)
			if err != nil {
				return "", err
			}
			conditions = append(conditions, condition)
		}
	}
	switch {
	case len(conditions) > 0:
		return "(" + strings.Join(conditions, " AND ") + ")", nil
	case s.dialect == sqltext.Table:
		// A subquery or a join may have no column named time, and 1 = 1 fails beside a filter on every tag.
		return "(true)", nil
	}
	return AlwaysTrue, nil
}
