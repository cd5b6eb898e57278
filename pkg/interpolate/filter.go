package interpolate

import (
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// KeepsEverything reports whether a filter keeps every value because it is set to a custom All value.
func (s Scope) KeepsEverything(f query.Filter) bool {
	return s.setToAll(f) && !strings.HasPrefix(f.Operator, "!")
}

// setToAll reports whether one of a filter's values is a variable with the custom All value * or .*.
func (s Scope) setToAll(f query.Filter) bool {
	return !f.Literal && slices.ContainsFunc(f.Values, func(text string) bool {
		text = strings.TrimSpace(text)
		r, known := s.variable(text)
		if !known || r.text != text || !slices.Contains(s.query.CustomAll, r.name) {
			return false
		}
		values := s.query.Variables[r.name]
		return slices.Contains(values, "*") || slices.Contains(values, ".*")
	})
}

// patternFilters counts the query's filters by regular expression, at least one.
func (s Scope) patternFilters() int {
	count := 0
	for _, filters := range [][]query.Filter{s.query.Builder.Filters, s.query.Builder.While, s.query.AdHocFilters} {
		for _, f := range filters {
			if strings.HasSuffix(f.Operator, "~") {
				count++
			}
		}
	}
	return max(1, count)
}

// Filters puts the variables into the values of filters.
func (s Scope) Filters(stored []query.Filter) ([]filter.Filter, error) {
	filters := make([]filter.Filter, len(stored))
	for i, f := range stored {
		var err error
		if filters[i], err = s.Filter(f); err != nil {
			return nil, err
		}
	}
	return filters, nil
}

// Filter puts the variables into the values of one filter. A filter that is set to All becomes one without values that
// means the same.
func (s Scope) Filter(f query.Filter) (filter.Filter, error) {
	switch {
	case s.KeepsEverything(f):
		return filter.New(s.dialect, f.Key, "!=|", nil)
	case s.setToAll(f):
		return filter.New(s.dialect, f.Key, "=|", nil)
	}
	var values, ticks []string
	for _, text := range f.Values {
		more, moreTicks, err := s.filterValues(f, text)
		if err != nil {
			return filter.Filter{}, err
		}
		values, ticks = append(values, more...), append(ticks, moreTicks...)
		if len(values) > MaxCombinations {
			return filter.Filter{}, ErrTooMany
		}
	}
	if strings.HasSuffix(f.Operator, "~") {
		if err := filter.CheckPatternSize(f.Key, values, s.patternFilters()); err != nil {
			return filter.Filter{}, err
		}
	}
	made, err := filter.New(s.dialect, f.Key, f.Operator, values)
	return made.WithTicks(ticks), err
}

// filterValues expands one value of a filter. It also returns ticks, the values to compare a TIMESTAMP with, in which
// $__from and $__to are in the server's precision.
func (s Scope) filterValues(f query.Filter, text string) (values, ticks []string, err error) {
	if f.Literal {
		return []string{text}, []string{text}, nil
	}
	values, err = s.Values(text)
	r, _ := leadingReference(strings.TrimSpace(text))
	if err != nil || !r.isInstant() || strings.HasSuffix(f.Operator, "~") {
		return values, values, err
	}
	// The operator decides which tick of its last millisecond the range's end is.
	comparison := "time " + strings.TrimSuffix(f.Operator, "|") + " "
	sql, err := s.Official().Clause(comparison + text)
	ticks = []string{strings.TrimPrefix(sql, comparison)}
	if isMacro(r.name) {
		values = ticks
	}
	return values, ticks, err
}

// Where returns the conditions on a table: the user's own, then one for each filter. Unknown holds the keys
// that are no column of the scope. Their filters are left out.
func (s Scope) Where(where string, filters []query.Filter) (conditions []filter.Condition, unknown []string, err error) {
	if where, err = s.Condition(where); err != nil {
		return nil, nil, err
	}
	if where != "" {
		conditions = append(conditions, filter.Condition{SQL: "(" + where + ")"})
	}
	var known []filter.Filter
	for _, stored := range filters {
		if _, isColumn := s.columns[strings.ToLower(stored.Key)]; !isColumn {
			unknown = append(unknown, stored.Key)
			continue
		}
		f, err := s.Filter(stored)
		if err != nil {
			return nil, nil, err
		}
		known = append(known, f)
	}
	for _, f := range filter.Together(known) {
		condition, err := f.OnColumn(s.columns[strings.ToLower(f.Key)])
		if err != nil {
			return nil, nil, err
		}
		conditions = append(conditions, condition)
	}
	return conditions, unknown, nil
}

// AdHocCondition returns the dashboard's filters on the columns that the scope knows, or "" if there are none.
func (s Scope) AdHocCondition() (string, error) {
	conditions, _, err := s.Where("", s.query.AdHocFilters)
	if err != nil || len(conditions) == 0 {
		return "", err
	}
	return "(" + filter.Join(conditions) + ")", nil
}

// adHocMacro writes $__adHocFilters, which is true if there are none.
func (s Scope) adHocMacro() (string, error) {
	switch condition, err := s.AdHocCondition(); {
	case err != nil || condition != "":
		return condition, err
	case s.dialect == sqltext.Table:
		// A subquery or a join may have no column named time, and 1 = 1 fails beside a filter on every tag.
		return "(true)", nil
	}
	return sqltext.AlwaysTrue, nil
}
