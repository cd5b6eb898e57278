package variables

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// maxEntries bounds both the values of a list and the series that are looked through for them.
const maxEntries = 100_000

type lookup struct {
	query.Lookup
	query   query.Query
	catalog catalog.Catalog
	scope   interpolate.Scope
}

// Run answers a query's look-up with one frame: its values, each once, in the order people sort names.
func Run(ctx context.Context, reader *limits.Reader, q query.Query) ([]*frames.Frame, error) {
	l := lookup{
		Lookup: *q.Lookup, query: q,
		catalog: catalog.New(reader.Client, reader.Traits), scope: interpolate.NewScope(q, reader.Traits),
	}
	var err error
	if l.Contains, err = l.scope.Value(l.Contains); err != nil {
		return nil, err
	}
	list := l.inTree
	if q.Model == iotdb.Table {
		list = l.inTables
	}
	values, err := list(ctx)
	if err != nil {
		return nil, err
	}
	values = slices.DeleteFunc(values, func(value string) bool { return !catalog.ContainsText(value, l.Contains) })
	slices.SortFunc(values, catalog.CompareNames)
	if values = slices.Compact(values); len(values) > maxEntries {
		return nil, messages.TooManyVariableEntries
	}
	field := frames.Field{Name: "__value", Values: column.Column{Type: column.Text, Strings: values}}
	return []*frames.Frame{{Fields: []frames.Field{field}}}, nil
}

func (l lookup) unknownKind(kinds *messages.Message) error {
	return messages.UnknownLookup.With(l.query.Model, l.Kind, kinds)
}

// complete refuses a partial list, since a variable's All would silently leave out the rest.
func complete[T any](list catalog.List[T], err error) ([]T, error) {
	if err == nil && list.Partial {
		err = messages.TooManyVariableEntries
	}
	return list.Items, err
}

// flatMap joins what a function gives for each item.
func flatMap[In, Out any](items []In, find func(In) ([]Out, error)) ([]Out, error) {
	var all []Out
	for _, item := range items {
		found, err := find(item)
		if err != nil {
			return nil, err
		}
		all = append(all, found...)
	}
	return all, nil
}
