package schemaapi

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

func (c call) databases(ctx context.Context) (page[string], error) {
	names, err := c.catalog.Databases(ctx)
	return namePage(catalog.List[string]{Items: names}), err
}

// tablePage is a list of tables, and their details by name.
type tablePage struct {
	page[string]
	Details map[string]catalog.Details `json:"details,omitempty"`
}

func (c call) tables(ctx context.Context) (tablePage, error) {
	database, err := c.name(cmp.Or(c.Database, c.defaultDatabase), messages.ChooseDatabase)
	if err != nil {
		return tablePage{}, err
	}
	details, err := c.catalog.TableDetails(ctx, database)
	names := slices.SortedFunc(maps.Keys(details), catalog.CompareNames)
	maps.DeleteFunc(details, func(_ string, one catalog.Details) bool { return one == catalog.Details{} })
	return tablePage{namePage(catalog.List[string]{Items: names}), details}, err
}

type tableColumn struct {
	Name     string           `json:"name"`
	Type     string           `json:"type"`
	Category catalog.Category `json:"category"`
	Comment  string           `json:"comment,omitempty"`
}

func tableColumnOf(one catalog.Column) tableColumn {
	return tableColumn{one.Name, one.Type.String(), one.Category, one.Comment}
}

func (c call) columns(ctx context.Context) (page[tableColumn], error) {
	table, err := c.describe(ctx)
	return pageOf(catalog.List[catalog.Column]{Items: table.Columns}, tableColumnOf), err
}

func (c call) values(ctx context.Context) (none page[string], err error) {
	of := catalog.ValuesOf{Contains: c.Contains, Within: c.within}
	if of.Table, err = c.describe(ctx); err != nil {
		return none, err
	}
	if of.Column, err = c.name(c.Column, messages.ChooseColumn); err != nil {
		return none, err
	}
	conditions, _, err := c.scope.WithColumns(of.Table.Types()).Where(c.Where, c.filters)
	if err != nil {
		return none, err
	}
	of.Condition = filter.Join(conditions)
	values, err := c.catalog.Values(ctx, of, c.Limit)
	return namePage(values), err
}

func (c call) describe(ctx context.Context) (catalog.Table, error) {
	database, err := c.name(cmp.Or(c.Database, c.defaultDatabase), messages.ChooseDatabase)
	if err != nil {
		return catalog.Table{}, err
	}
	name, err := c.name(c.Table, messages.ChooseTable)
	if err != nil {
		return catalog.Table{}, err
	}
	return c.catalog.DescribeWithComments(ctx, database, name)
}

// name returns the one name that a field stands for, or the given error for a blank field.
func (c call) name(text string, blank error) (string, error) {
	if strings.TrimSpace(text) == "" {
		return "", blank
	}
	return c.scope.Value(text)
}
