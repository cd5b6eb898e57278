package catalog

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Databases returns the table model's databases, sorted, without the server's own information_schema.
func Databases(ctx context.Context, source Source) ([]string, error) {
	names, err := firstColumn(ctx, source, tableStatement("", "SHOW DATABASES"))
	return slices.DeleteFunc(names, func(name string) bool { return name == "information_schema" }), err
}

// Tables returns a database's tables, sorted.
func Tables(ctx context.Context, source Source, database string) ([]string, error) {
	return firstColumn(ctx, source, tableStatement(database, "SHOW TABLES FROM "+sqltext.QuoteName(database)))
}

func firstColumn(ctx context.Context, source Source, statement iotdb.Statement) ([]string, error) {
	names, err := collect(ctx, source, statement, unlimited, func(r row) (string, bool, error) { return r.at(0), true, nil })
	return sortedNames(names), err
}

// ValuesOf names a column, and the rows whose values count.
type ValuesOf struct {
	Database, Table, Column string
	// Condition is SQL that has passed sqltext.CheckCondition, or empty.
	Condition string
	// Contains keeps the values that hold this text, in any letter case.
	Contains string
	Within   *query.Range
}

// Values returns the distinct values of a column, sorted, without null.
func Values(ctx context.Context, source Source, traits iotdb.Traits, of ValuesOf, limit int) (List[string], error) {
	columns, err := Describe(ctx, source, of.Database, of.Table)
	if err != nil {
		return List[string]{}, err
	}
	at := slices.IndexFunc(columns, func(c Column) bool { return strings.EqualFold(c.Name, of.Column) })
	if at < 0 {
		return List[string]{}, fmt.Errorf("The table %q has no column %q. Choose one of its columns.", of.Table, sqltext.Excerpt(of.Column))
	}
	found := columns[at]
	name, table := sqltext.QuoteName(found.Name), tableName(of.Database, of.Table)
	where, err := of.conditions(traits, name, TimeSQL(columns))
	if err != nil {
		return List[string]{}, err
	}
	sql := fmt.Sprintf("SELECT DISTINCT %s FROM %s WHERE %s ORDER BY 1 LIMIT %d", name, table, where, limit+1)
	if ofDevice := found.Category == Tag || found.Category == Attribute; ofDevice && of.Condition == "" && of.Within == nil {
		// The schema knows these, however many rows the table has.
		sql = fmt.Sprintf("SHOW DEVICES FROM %s WHERE %s", table, where)
	}
	values, err := collect(ctx, source, tableStatement(of.Database, sql), scanned+1, func(r row) (string, bool, error) {
		// DISTINCT makes up a null where a condition leaves a device no rows.
		return r.text(found.Name), len(r.block.Columns) > 1 || !r.block.Columns[0].IsNull(r.index), nil
	})
	cut := len(values) > scanned
	list := first(sortedNames(values), limit)
	list.Partial = list.Partial || cut
	return list, err
}

func (of ValuesOf) conditions(traits iotdb.Traits, name, timeSQL string) (string, error) {
	all := []string{name + " IS NOT NULL"}
	if of.Within != nil {
		all = append(all, between(timeSQL, *of.Within, traits))
	}
	if of.Condition != "" {
		all = append(all, "("+of.Condition+")")
	}
	if of.Contains != "" {
		text, err := sqltext.QuoteString(sqltext.Table, strings.ToLower(of.Contains))
		if err != nil {
			return "", err
		}
		all = append(all, fmt.Sprintf("strpos(lower(CAST(%s AS STRING)), %s) > 0", name, text))
	}
	return strings.Join(all, " AND "), nil
}
