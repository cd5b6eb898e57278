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

// Databases returns the table model's databases, sorted, without the server's own.
func (c Catalog) Databases(ctx context.Context) ([]string, error) {
	names, err := c.firstColumn(ctx, tableStatement("", "SHOW DATABASES"))
	return slices.DeleteFunc(names, func(name string) bool { return name == "information_schema" || IsHiddenDatabase(name) }), err
}

// Tables returns a database's tables, sorted.
func (c Catalog) Tables(ctx context.Context, database string) ([]string, error) {
	return c.firstColumn(ctx, tableStatement(database, "SHOW TABLES FROM "+sqltext.QuoteName(database)))
}

func (c Catalog) firstColumn(ctx context.Context, statement iotdb.Statement) ([]string, error) {
	names, err := collect(ctx, c.source, statement, unlimited, func(r row) (string, bool, error) {
		return r.at(0), true, nil
	})
	return sortedNames(names), err
}

// ValuesOf names a column, and the rows whose values count.
type ValuesOf struct {
	Table  Table
	Column string
	// Condition is SQL that has passed sqltext.CheckCondition, or empty.
	Condition string
	// Contains keeps the values that hold this text, in any letter case.
	Contains string
	Within   *query.Range
}

// Values returns the distinct values of a column, sorted, without null.
func (c Catalog) Values(ctx context.Context, of ValuesOf, limit int) (List[string], error) {
	found, err := of.Table.Find(of.Column)
	if err != nil {
		return List[string]{}, err
	}
	name, table := sqltext.QuoteName(found.Name), of.Table.SQL()
	where, err := of.conditions(c.traits, name)
	if err != nil {
		return List[string]{}, err
	}
	sql := fmt.Sprintf("SELECT DISTINCT %s FROM %s WHERE %s ORDER BY 1 LIMIT %d", name, table, where, limit+1)
	var values []string
	read := func(sql string) (err error) {
		statement := tableStatement(of.Table.Database, sql)
		values, err = collect(ctx, c.source, statement, maxScanned+1, func(r row) (string, bool, error) {
			// DISTINCT makes up a null where a condition leaves a device no rows.
			return r.text(found.Name), len(r.block.Columns) > 1 || !r.block.Columns[0].IsNull(r.index), nil
		})
		return err
	}
	ofDevice := found.Category == Tag || found.Category == Attribute
	if ofDevice && of.Condition == "" && of.Within == nil {
		// The schema knows these, however many rows the table has.
		err = c.source.WithFallback(iotdb.Optimization{Form: "SHOW DEVICES", Subject: table},
			func() error { return read(fmt.Sprintf("SHOW DEVICES FROM %s WHERE %s", table, where)) },
			func() error { return read(sql) })
	} else {
		err = read(sql)
	}
	cut := len(values) > maxScanned
	list := first(sortedNames(values), limit)
	list.Partial = list.Partial || cut
	return list, err
}

func (of ValuesOf) conditions(traits iotdb.Traits, name string) (string, error) {
	all := []string{name + " IS NOT NULL"}
	if of.Within != nil {
		all = append(all, between(of.Table.TimeSQL(), *of.Within, traits))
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
