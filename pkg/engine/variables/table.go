package variables

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

func (l lookup) inTables(ctx context.Context) ([]string, error) {
	if !slices.Contains([]query.LookupKind{query.Databases, query.Tables, query.Columns, query.TagValues}, l.Kind) {
		return nil, l.unknownKind(messages.TableLookups)
	}
	if l.Kind == query.Databases {
		return l.catalog.Databases(ctx)
	}
	if l.query.Database == "" {
		return nil, messages.VariableNeedsDatabase
	}
	databases, err := l.names(l.query.Database)
	if err != nil {
		return nil, err
	}
	tables, err := l.names(l.query.Builder.Table)
	if err != nil {
		return nil, err
	}
	return flatMap(databases, func(database string) ([]string, error) {
		if l.Kind == query.Tables {
			return l.catalog.Tables(ctx, database)
		}
		return flatMap(tables, func(table string) ([]string, error) { return l.inTable(ctx, database, table) })
	})
}

// names expands a name. One that is blank, as in an unfinished look-up, names nothing.
func (l lookup) names(text string) ([]string, error) {
	names, err := l.scope.Values(text)
	return slices.DeleteFunc(names, func(name string) bool { return name == "" }), err
}

func (l lookup) inTable(ctx context.Context, database, name string) ([]string, error) {
	table, err := l.catalog.Describe(ctx, database, name)
	if err != nil {
		return nil, err
	}
	if l.Kind == query.Columns {
		var fields []string
		for _, c := range table.OfCategory(catalog.Field) {
			fields = append(fields, c.Name)
		}
		return fields, nil
	}
	of := catalog.ValuesOf{Table: table, Contains: l.Contains}
	if of.Column, err = l.scope.Value(l.Tag); err != nil || of.Column == "" {
		return nil, err
	}
	conditions, unknown, err := l.scope.WithColumns(table.Types()).Where(l.query.Builder.Where, l.query.Builder.Filters)
	if err != nil {
		return nil, err
	}
	if len(unknown) > 0 {
		return nil, messages.UnknownFilterColumn.With(name, sqltext.Excerpt(unknown[0]))
	}
	of.Condition = filter.Join(conditions)
	if l.InRange {
		of.Within = &l.query.Range
	}
	return complete(l.catalog.Values(ctx, of, maxEntries))
}
