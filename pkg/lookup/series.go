package lookup

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// series returns the series that lie below the paths by a wildcard, are wanted, pass the filters and, if asked, have a point in the range.
func (l lookup) series(ctx context.Context, paths []sqltext.Path, wildcard string, wanted func(catalog.Series) bool) ([]catalog.Series, error) {
	patterns := make([]sqltext.Path, len(paths))
	for i, path := range paths {
		patterns[i] = append(slices.Clone(path), sqltext.Node{Name: wildcard, Wild: true})
	}
	filters := &catalog.Filters{}
	for _, filter := range l.query.Builder.Filters {
		matches, err := l.scope.FilterMatcher(filter)
		if err != nil {
			return nil, err
		}
		filters.Add(filter.Key, matches)
	}
	all, err := catalog.ListPassing(filters, most, func(keep func(catalog.Series) bool) ([]catalog.Series, error) {
		list, err := catalog.MatchAllIf(ctx, l.source, l.traits, patterns, most+1, func(series catalog.Series) bool {
			return (keep == nil || keep(series)) && wanted(series)
		})
		return list.Items, err
	})
	if err != nil {
		return nil, err
	}
	if len(all) > most {
		return nil, errTooMany
	}
	all = slices.DeleteFunc(all, func(series catalog.Series) bool { return !filters.Passes(series) })
	measurements := map[string]map[string]catalog.Series{}
	for _, f := range filters.All {
		switch {
		case f.OnLabel:
		case len(f.Named) > 0:
			measurements[f.Key] = f.Named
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
	return catalog.Active(ctx, l.source, l.traits, all, l.query.Range)
}

// onDevicesWithValue keeps the series whose device has a point in the range that passes all filters on a measurement.
func (l lookup) onDevicesWithValue(ctx context.Context, all []catalog.Series, key string, named map[string]catalog.Series) ([]catalog.Series, error) {
	byType, seen := map[column.Type][]catalog.Series{}, map[string]bool{}
	for _, series := range all {
		device := series.Device().String()
		if tested, has := named[device]; has && !seen[device] {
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
		devices, err := catalog.DevicesWhere(ctx, l.source, l.traits, tested, condition, l.query.Range)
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
	name, err := sqltext.Path{{Name: measurement}}.Suffix(l.traits.TreeDialect)
	if err != nil {
		return "", err
	}
	var conditions []string
	for _, filter := range l.query.Builder.Filters {
		if filter.Key != measurement {
			continue
		}
		condition, err := l.scope.FilterCondition(filter, name, t)
		if err != nil {
			return "", err
		}
		conditions = append(conditions, condition)
	}
	return strings.Join(conditions, " AND "), nil
}
