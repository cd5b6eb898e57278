package filter

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/keyboard"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Operators lists the operators. Those that end in | take several values, and those that end in ~ a regular expression.
var Operators = []string{"=", "!=", "=|", "!=|", "=~", "!~", "<", "<=", ">", ">="}

// Filter compares the value under a key.
type Filter struct {
	Key      string
	operator string
	values   []string
	// ticks, if set, stands in for values beside a TIMESTAMP.
	ticks []string
	// hidesKey keeps the server from looking devices up by the filter.
	hidesKey bool

	dialect sqltext.Dialect
	sorted  []string
	pattern *regexp.Regexp
}

// New validates a filter. Without values it matches nothing, or everything if its operator negates.
func New(d sqltext.Dialect, key, operator string, values []string) (Filter, error) {
	f := Filter{Key: key, operator: operator, values: values, dialect: d, sorted: slices.Sorted(slices.Values(values))}
	switch {
	case !slices.Contains(Operators, operator):
		return f, messages.UnknownOperator.With(key, operator, strings.Join(Operators, " "))
	case f.orders() && len(values) > 1:
		return f, messages.FilterTakesOneValue.With(key, operator, len(values))
	case f.UsesPattern() && len(values) > 0:
		var err error
		if f.pattern, err = regexp.Compile(anyOf(values)); err != nil {
			return f, messages.BadFilterPattern.With(key, err)
		}
	}
	return f, nil
}

// WithTicks gives the values as timestamps of the server too, which a millisecond such as $__to need not be.
func (f Filter) WithTicks(ticks []string) Filter {
	f.ticks = ticks
	return f
}

// MarshalText writes all that the filter's outcome depends on.
func (f Filter) MarshalText() ([]byte, error) {
	return fmt.Appendf(nil, "%q %s %q", f.Key, f.operator, f.values), nil
}

func (f Filter) negates() bool { return strings.HasPrefix(f.operator, "!") }

func (f Filter) orders() bool { return strings.ContainsAny(f.operator, "<>") }

// UsesPattern reports whether the values are regular expressions.
func (f Filter) UsesPattern() bool { return strings.HasSuffix(f.operator, "~") }

func anyOf(patterns []string) string {
	if len(patterns) == 1 {
		return withoutDelimiters(patterns[0])
	}
	groups := make([]string, len(patterns))
	for i, pattern := range patterns {
		groups[i] = "(?:" + withoutDelimiters(pattern) + ")"
	}
	return strings.Join(groups, "|")
}

// Matches tests a label's value. A missing label is the empty text.
func (f Filter) Matches(value string) bool {
	matches := f.test(value, compareNumbersOrText)
	if f.Key != "device" || f.dialect == sqltext.Table {
		return matches
	}
	// People leave out the backticks that a device's path has.
	if matches != f.test(strings.ReplaceAll(value, "`", ""), compareNumbersOrText) {
		return !f.negates()
	}
	return matches
}

// MatchesText tests a text of a table, which the server orders as text even where it is digits.
func (f Filter) MatchesText(value string) bool { return f.test(value, strings.Compare) }

func (f Filter) test(value string, compare func(a, b string) int) bool {
	switch {
	case len(f.values) == 0:
		return f.negates()
	case f.UsesPattern():
		return f.pattern.MatchString(value) != f.negates()
	case f.orders():
		return value != "" && f.acceptsOrder(compare(value, f.values[0]))
	}
	_, found := slices.BinarySearch(f.sorted, value)
	return found != f.negates()
}

// acceptsOrder takes how a value compares with the filter's.
func (f Filter) acceptsOrder(order int) bool {
	switch {
	case order < 0:
		return strings.HasPrefix(f.operator, "<")
	case order > 0:
		return strings.HasPrefix(f.operator, ">")
	}
	return strings.HasSuffix(f.operator, "=")
}

func compareNumbersOrText(a, b string) int {
	if limit := keyboard.Plain(b); sqltext.IsNumber(a) && sqltext.IsNumber(limit) {
		x, _ := strconv.ParseFloat(a, 64)
		y, _ := strconv.ParseFloat(limit, 64)
		return cmp.Compare(x, y)
	}
	return strings.Compare(a, b)
}
