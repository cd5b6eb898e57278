package builder

import (
	"context"
	"errors"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/reduce"
)

var errArithmeticOnText = errors.New("In SQL, this aggregate fails on text and booleans. Choose only numbers first.")

// needsNumbers reports whether some aggregate works on numbers alone in SQL.
func (j *job) needsNumbers() bool {
	return j.q.Builder.Read == query.Aggregate && slices.ContainsFunc(j.q.Builder.Aggregates, func(name string) bool {
		aggregate, err := reduce.Find(name)
		return err == nil && !aggregate.AnyType
	})
}

// differences says how the result of the SQL that is handed over will differ from the builder's.
func (j *job) differences() (all []string) {
	b, rows := j.q.Builder, j.q.Format != query.TimeSeries
	points := b.Read == query.Auto || b.Read == query.Raw
	if b.Read == query.Auto && !rows {
		all = append(all, "It returns every point, however long the range.")
	}
	if j.q.Format == query.Table {
		all = append(all, "The table gets the server's rows and column names.")
	}
	if rows && !points && (b.Limit > 0 || j.q.NamesOrder) {
		all = append(all, "Limit and Order are left out.")
	}
	return all
}

// treeDifferences looks at the query's series, and fails if SQL cannot aggregate them.
func (j *job) treeDifferences(ctx context.Context) (all []string, err error) {
	patterns, err := j.scope.AllPaths(j.q.Builder.Series)
	if err != nil {
		return nil, err
	}
	members, err := j.match(ctx, patterns, nil)
	if err != nil {
		return nil, err
	}
	if j.needsNumbers() && slices.ContainsFunc(members, func(m *member) bool { return !m.Type.Numeric() }) {
		return nil, errArithmeticOnText
	}
	if slices.ContainsFunc(members, func(m *member) bool { return m.Unit != "" }) {
		all = append(all, "Series lose their units.")
	}
	namesProperty := func(m *member) bool {
		return slices.ContainsFunc(frames.Placeholders(j.q.Legend), func(key string) bool {
			return m.Properties()[key] != "" || (key == "alias" && m.Alias != "")
		})
	}
	if slices.ContainsFunc(members, namesProperty) {
		all = append(all, "The legend cannot show a series' tags, attributes or alias.")
	}
	return all, nil
}

// numericFields returns the fields that the builder aggregates: it leaves out text that a * brings in.
func (j *job) numericFields(t *table) (names []string, err error) {
	fields, starred, err := j.named(t, j.q.Builder.Columns, catalog.Field)
	if err != nil || !slices.ContainsFunc(fields, func(c catalog.Column) bool { return !c.Type.Numeric() }) {
		return j.q.Builder.Columns, err
	}
	for _, c := range fields {
		if c.Type.Numeric() {
			names = append(names, c.Name)
		} else if !starred || c.Type.Countable() {
			return nil, errArithmeticOnText
		}
	}
	if len(names) == 0 {
		return nil, errArithmeticOnText
	}
	return names, nil
}
