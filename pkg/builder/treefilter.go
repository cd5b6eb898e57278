package builder

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// matchFiltered returns the series that pass the filters on their device,
// measurement or tags. One of the query's own filters may instead name a
// measurement, and becomes a condition on its values.
func (j *job) matchFiltered(ctx context.Context, patterns []sqltext.Path) ([]*member, error) {
	own, err := j.ownFilters()
	if err != nil {
		return nil, err
	}
	filters := &catalog.Filters{}
	for _, filter := range slices.Concat(own, j.q.AdHocFilters) {
		matches, err := j.scope.FilterMatcher(filter)
		if err != nil {
			return nil, err
		}
		filters.Add(filter.Key, matches)
	}
	members, err := catalog.ListPassing(filters, read.MaxSeries, func(keep func(catalog.Series) bool) ([]*member, error) {
		return j.match(ctx, patterns, keep)
	})
	if err != nil {
		return nil, err
	}
	if err := read.CheckSeries(len(members)); err != nil {
		return nil, err
	}
	if len(members) == 0 && !filters.Listed {
		j.notice(frames.Info("No series matches %s.", frames.Examples(j.q.Builder.Series)))
	}
	members = slices.DeleteFunc(members, func(m *member) bool { return !filters.Passes(m.Series) })
	for i, f := range filters.All {
		switch {
		case f.OnLabel:
		case i >= len(own):
			j.ignoreFilter(f.Key)
		case len(f.Named) > 0:
			err = j.filterValues(members, own[i], f.Named)
		case filters.Listed:
			err = fmt.Errorf("The filter's key %q is unknown. Use device, measurement, or a tag or measurement of the selected series; "+
				"put anything else into Condition.", f.Key)
		}
		if err != nil {
			return nil, err
		}
	}
	return members, nil
}

// filterValues gives each member a condition that suits the type which the filter's measurement has on its device.
func (j *job) filterValues(members []*member, filter query.Filter, named map[string]catalog.Series) error {
	example := named[slices.Min(slices.Collect(maps.Keys(named)))]
	name, err := example.Path[len(example.Path)-1:].Suffix(j.reader.Traits.TreeDialect)
	if err != nil {
		return err
	}
	usualType := example.Type
	if usualType.Numeric() {
		usualType = column.Double // Keeps the number as it was written.
	}
	conditions := map[column.Type]string{}
	for _, m := range members {
		t := usualType
		if series, known := named[m.device]; known {
			t = series.Type
		}
		if conditions[t] == "" {
			if conditions[t], err = j.scope.FilterCondition(filter, name, t); err != nil {
				return err
			}
		}
		m.conditions = append(m.conditions, conditions[t])
	}
	return nil
}
