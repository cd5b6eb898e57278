package plugin

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
)

func (b browsing) databases(ctx context.Context) (page[string], error) {
	names, err := catalog.Databases(ctx, b.source)
	return namePage(catalog.List[string]{Items: names}), err
}

func (b browsing) tables(ctx context.Context) (page[string], error) {
	database, err := b.name(cmp.Or(b.Database, b.defaultDatabase), errNoDatabase)
	if err != nil {
		return page[string]{}, err
	}
	names, err := catalog.Tables(ctx, b.source, database)
	return namePage(catalog.List[string]{Items: names}), err
}

type tableColumn struct {
	Name     string           `json:"name"`
	Type     string           `json:"type"`
	Category catalog.Category `json:"category"`
}

func (b browsing) columns(ctx context.Context) (page[tableColumn], error) {
	database, table, err := b.table()
	if err != nil {
		return page[tableColumn]{}, err
	}
	columns, err := catalog.Describe(ctx, b.source, database, table)
	return pageOf(catalog.List[catalog.Column]{Items: columns}, func(c catalog.Column) tableColumn {
		return tableColumn{c.Name, c.Type.String(), c.Category}
	}), err
}

func (b browsing) values(ctx context.Context) (none page[string], err error) {
	of := catalog.ValuesOf{Contains: b.Contains, Within: b.within}
	if of.Database, of.Table, err = b.table(); err != nil {
		return none, err
	}
	if of.Column, err = b.name(b.Column, errors.New("Choose a column.")); err != nil {
		return none, err
	}
	if of.Condition, err = b.condition(ctx, of.Database, of.Table); err != nil {
		return none, err
	}
	values, err := catalog.Values(ctx, b.source, b.traits, of, b.Limit)
	return namePage(values), err
}

// condition joins the request's condition and its filters.
func (b browsing) condition(ctx context.Context, database, table string) (string, error) {
	where, err := b.scope.Condition(b.Where)
	if len(b.filters) == 0 || err != nil {
		return where, err
	}
	columns, err := catalog.Describe(ctx, b.source, database, table)
	if err != nil {
		return "", err
	}
	filters, err := b.scope.WithColumns(catalog.Types(columns)).Condition("$__adHocFilters")
	if where == "" {
		return filters, err
	}
	return "(" + where + ") AND " + filters, err
}

var errNoDatabase = errors.New("Choose a database, or set a default one in the data source's settings.")

func (b browsing) table() (database, table string, err error) {
	if database, err = b.name(cmp.Or(b.Database, b.defaultDatabase), errNoDatabase); err == nil {
		table, err = b.name(b.Table, errors.New("Choose a table."))
	}
	return database, table, err
}

// name returns the one name that a field stands for, or the given error for a blank field.
func (b browsing) name(text string, blank error) (string, error) {
	if strings.TrimSpace(text) == "" {
		return "", blank
	}
	return b.scope.Value(text)
}
