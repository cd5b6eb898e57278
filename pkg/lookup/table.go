package lookup

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

func (l lookup) inTables(ctx context.Context) ([]string, error) {
	if !slices.Contains([]query.LookupKind{query.Databases, query.Tables, query.Columns, query.TagValues}, l.Kind) {
		return nil, l.unknownKind("databases, tables, columns or tagValues")
	}
	if l.Kind == query.Databases {
		return catalog.Databases(ctx, l.source)
	}
	if l.query.Database == "" {
		return nil, errors.New("The variable names no database. Choose one, or give the data source a default database.")
	}
	databases, err := l.named(l.query.Database)
	if err != nil {
		return nil, err
	}
	tables, err := l.named(l.query.Builder.Table)
	if err != nil {
		return nil, err
	}
	return each(databases, func(database string) ([]string, error) {
		if l.Kind == query.Tables {
			return catalog.Tables(ctx, l.source, database)
		}
		return each(tables, func(table string) ([]string, error) { return l.inTable(ctx, database, table) })
	})
}

// named expands a name. One that is blank, as in an unfinished look-up, names nothing.
func (l lookup) named(text string) ([]string, error) {
	names, err := l.scope.Values(text)
	return slices.DeleteFunc(names, func(name string) bool { return name == "" }), err
}

func (l lookup) inTable(ctx context.Context, database, table string) ([]string, error) {
	columns, err := catalog.Describe(ctx, l.source, database, table)
	if err != nil {
		return nil, err
	}
	if l.Kind == query.Columns {
		var fields []string
		for _, c := range columns {
			if c.Category == catalog.Field {
				fields = append(fields, c.Name)
			}
		}
		return fields, nil
	}
	of := catalog.ValuesOf{Database: database, Table: table, Contains: l.Contains}
	if of.Column, err = l.scope.Value(l.Tag); err != nil || of.Column == "" {
		return nil, err
	}
	if of.Condition, err = l.condition(table, columns); err != nil {
		return nil, err
	}
	if l.InRange {
		of.Within = &l.query.Range
	}
	return whole(catalog.Values(ctx, l.source, l.traits, of, most))
}

func (l lookup) condition(table string, columns []catalog.Column) (string, error) {
	var conditions []string
	if where, err := l.scope.WithColumns(catalog.Types(columns)).Condition(l.query.Builder.Where); err != nil {
		return "", err
	} else if where != "" {
		conditions = append(conditions, "("+where+")")
	}
	for _, filter := range l.query.Builder.Filters {
		at := slices.IndexFunc(columns, func(c catalog.Column) bool { return strings.EqualFold(c.Name, filter.Key) })
		if at < 0 {
			return "", fmt.Errorf("The table %q has no column %q to filter by. Change or remove that filter.", table, sqltext.Excerpt(filter.Key))
		}
		condition, err := l.scope.FilterCondition(filter, sqltext.QuoteName(columns[at].Name), columns[at].Type)
		if err != nil {
			return "", err
		}
		conditions = append(conditions, condition)
	}
	return strings.Join(conditions, " AND "), nil
}
