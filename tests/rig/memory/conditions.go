package memory

import (
	"cmp"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/formula"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
)

func unquoted(sql string) string { return strings.Trim(sql, "`\"") }

// valueAt returns one row with a tag or an attribute, or with a signal's point at a time. That is null if there is none.
func (m *machine) valueAt(name string, at int64) column.Column {
	points := m.signals[name]
	if row, found := slices.BinarySearch(points.Times, at); found {
		return points.Values.Slice(row, row+1)
	}
	machine, part, _ := strings.Cut(m.name, ".")
	text := map[string]string{"site": m.site, "machine": machine, "part": part}[name]
	for _, attributes := range m.attributes {
		text = cmp.Or(text, attributes[name])
	}
	if text == "" {
		return column.Nulls(column.Double, 1)
	}
	return column.Column{Type: column.Text, Strings: []string{text}}
}

// rowTest reports whether a machine's row at a time passes.
type rowTest func(m *machine, at int64) bool

// testOf stands in for the server's WHERE.
func testOf(conditions []filter.Condition) (rowTest, error) {
	tests := make([]rowTest, len(conditions))
	for i, condition := range conditions {
		var err error
		if condition.Filter != nil {
			tests[i] = filterTest(condition)
		} else if tests[i], err = sqlTest(condition.SQL); err != nil {
			return nil, err
		}
	}
	return func(m *machine, at int64) bool {
		return !slices.ContainsFunc(tests, func(test rowTest) bool { return !test(m, at) })
	}, nil
}

func filterTest(condition filter.Condition) rowTest {
	return func(m *machine, at int64) bool {
		value := m.valueAt(condition.Filter.Key, at)
		if value.IsNull(0) {
			return strings.Contains(condition.SQL, " IS NULL")
		}
		test, err := condition.Filter.OnValues(value.Type)
		return err == nil && test(&value, 0)
	}
}

// sqlTest takes the SQL that is also a formula: comparisons and arithmetic, joined by and, or and not.
func sqlTest(sql string) (rowTest, error) {
	expression, err := formula.Parse(sql, func(text string) (string, error) { return text, nil }, func(string) int { return 0 })
	return func(m *machine, at int64) bool {
		var values []column.Column
		for _, input := range expression.Inputs {
			values = append(values, m.valueAt(input.Name, at))
		}
		result := expression.Evaluate(values, 1, column.Boolean)
		return result.Has(0) && result.Number(0) != 0
	}, err
}
