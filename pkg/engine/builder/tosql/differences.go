package tosql

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// needsNumbers reports whether some aggregate works on numbers alone in SQL.
func (c converter) needsNumbers() bool {
	return c.query.Builder.Read == query.Aggregate && slices.ContainsFunc(c.query.Builder.Aggregates, func(name string) bool {
		function, err := aggregate.Find(name)
		return err == nil && !function.AnyType
	})
}

// differences says how the result of the SQL will differ from the builder's.
func (c converter) differences() (all []*messages.Message) {
	b, rows := c.query.Builder, c.query.Format.HasRows()
	points := b.Read == query.Auto || b.Read == query.Raw
	if b.Read == query.Auto && !rows {
		all = append(all, messages.SQLReturnsEveryPoint)
	}
	if c.query.Format == query.Table {
		all = append(all, messages.SQLKeepsServerTable)
	}
	if rows && !points && (b.Limit > 0 || c.query.NamesOrder) {
		all = append(all, messages.SQLDropsLimit)
	}
	return all
}

// treeDifferences looks at the query's series, and fails if SQL cannot aggregate them.
func (c converter) treeDifferences(ctx context.Context) (all []*messages.Message, err error) {
	members, err := c.resolver.Match(ctx)
	if err != nil {
		return nil, err
	}
	if c.needsNumbers() && slices.ContainsFunc(members, func(m catalog.Series) bool { return !m.Type.Numeric() }) {
		return nil, messages.SQLAggregateOfText
	}
	if slices.ContainsFunc(members, func(m catalog.Series) bool { return m.Unit != "" }) {
		all = append(all, messages.SQLDropsUnits)
	}
	namesProperty := func(m catalog.Series) bool {
		return slices.ContainsFunc(frames.Placeholders(c.query.Legend), func(key string) bool {
			return m.Properties()[key] != "" || (key == "alias" && m.Alias != "")
		})
	}
	if slices.ContainsFunc(members, namesProperty) {
		all = append(all, messages.SQLDropsProperties)
	}
	return all, nil
}

// numericFields returns the fields that the builder aggregates: it leaves out text that a * brings in.
func (c converter) numericFields(t catalog.Table) (names []string, err error) {
	fields, starred, err := c.resolver.Columns(t, c.query.Builder.Columns, catalog.Field)
	if err != nil || !slices.ContainsFunc(fields, func(c catalog.Column) bool { return !c.Type.Numeric() }) {
		return c.query.Builder.Columns, err
	}
	for _, c := range fields {
		if c.Type.Numeric() {
			names = append(names, c.Name)
		} else if !starred || c.Type.Countable() {
			return nil, messages.SQLAggregateOfText
		}
	}
	if len(names) == 0 {
		return nil, messages.SQLAggregateOfText
	}
	return names, nil
}
