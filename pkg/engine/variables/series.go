package variables

import (
	"context"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// series returns the series that lie below the paths by a wildcard, are wanted, pass the filters and, if asked,
// have a point in the range. Of those for which entryOf gives the same, it may return only one.
func (l lookup) series(
	ctx context.Context, paths []sqltext.Path, wildcard string, wanted func(catalog.Series) bool, entryOf func(catalog.Series) string,
) ([]catalog.Series, error) {
	patterns := make([]sqltext.Path, len(paths))
	for i, path := range paths {
		patterns[i] = append(slices.Clone(path), sqltext.Node{Name: wildcard, Wild: true})
	}
	own, err := l.scope.Filters(l.query.Builder.Filters)
	if err != nil {
		return nil, err
	}
	filters := catalog.NewSeriesFilters(own)
	all, err := filters.List(maxEntries, func(keep func(catalog.Series) bool) ([]catalog.Series, error) {
		list, err := l.catalog.MatchAllIf(ctx, patterns, maxEntries+1, func(series catalog.Series) bool {
			return (keep == nil || keep(series)) && wanted(series)
		})
		return list.Items, err
	})
	if err != nil {
		return nil, err
	}
	if len(all) > maxEntries {
		return nil, messages.TooManyVariableEntries
	}
	measurements := map[string]map[string]catalog.Series{}
	for _, f := range filters.All {
		switch {
		case f.OnLabel:
		case len(f.Measurements) > 0:
			measurements[f.Key] = f.Measurements
		case !f.Matches(""): // No series has this tag.
			return nil, nil
		}
	}
	for _, key := range slices.Sorted(maps.Keys(measurements)) {
		if all, err = l.onDevicesWithValue(ctx, all, key, measurements[key]); err != nil {
			return nil, err
		}
	}
	if !l.InRange {
		return all, nil
	}
	return l.catalog.SomeActive(ctx, all, l.query.Range, entryOf)
}

// onDevicesWithValue keeps the series whose device has a point in the range that passes all filters on a measurement.
func (l lookup) onDevicesWithValue(
	ctx context.Context, all []catalog.Series, key string, names map[string]catalog.Series,
) ([]catalog.Series, error) {
	byType, seen := map[column.Type][]catalog.Series{}, map[string]bool{}
	for _, series := range all {
		device := series.Device().String()
		if tested, has := names[device]; has && !seen[device] {
			seen[device] = true
			byType[tested.Type] = append(byType[tested.Type], tested)
		}
	}
	passing := map[string]bool{}
	for t, tested := range byType {
		condition, err := l.valueCondition(key, t)
		if err != nil {
			return nil, err
		}
		devices, err := l.catalog.DevicesWhere(ctx, tested, condition, l.query.Range)
		if err != nil {
			return nil, err
		}
		for _, device := range devices {
			passing[device.String()] = true
		}
	}
	return slices.DeleteFunc(all, func(series catalog.Series) bool { return !passing[series.Device().String()] }), nil
}

func (l lookup) valueCondition(measurement string, t column.Type) (string, error) {
	var conditions []filter.Condition
	for _, stored := range l.query.Builder.Filters {
		if stored.Key != measurement {
			continue
		}
		f, err := l.scope.Filter(stored)
		if err != nil {
			return "", err
		}
		condition, err := f.OnColumn(t)
		if err != nil {
			return "", err
		}
		conditions = append(conditions, condition)
	}
	return filter.Join(conditions), nil
}
