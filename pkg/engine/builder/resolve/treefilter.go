package resolve

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// matchFiltered returns the series that pass the filters on their device,
// measurement or tags. One of the query's own filters may instead name a
// measurement, and becomes a condition on its values.
func (r Resolver) matchFiltered(ctx context.Context, patterns []sqltext.Path) ([]*member, error) {
	own, err := r.ownFilters()
	if err != nil {
		return nil, err
	}
	all, err := r.scope.Filters(slices.Concat(own, r.query.AdHocFilters))
	if err != nil {
		return nil, err
	}
	filters, patternOf := catalog.NewSeriesFilters(all), map[string]int{}
	found, err := filters.List(limits.MaxSeries, func(keep func(catalog.Series) bool) ([]catalog.Series, error) {
		return r.match(ctx, patterns, keep, patternOf)
	})
	if err != nil {
		return nil, err
	}
	if err := limits.CheckSeries(len(found)); err != nil {
		return nil, err
	}
	if len(found) == 0 && !filters.SawSeries {
		r.log.AddNotice(frames.Info(messages.NoSeriesMatches.With(frames.Examples(r.query.Builder.Series))))
		if mark := interpolate.MarkInName(fmt.Sprint(patterns)); mark != "" {
			r.log.AddNotice(frames.Info(messages.MarkInName.With(mark)))
		}
	}
	members := make([]*member, len(found))
	for i, series := range found {
		members[i] = &member{Series: series, device: series.Device().String(), pattern: patternOf[series.Path.String()]}
	}

	for i, f := range filters.All {
		switch {
		case f.OnLabel:
		case i >= len(own):
			r.ignoreFilter(f.Key)
		case len(f.Measurements) > 0:
			err = filterValues(members, f)
		case filters.SawSeries:
			err = messages.UnknownFilterKey.With(f.Key)
		}
		if err != nil {
			return nil, err
		}
	}
	return members, nil
}

// filterValues gives each member a condition that suits the type which the filter's measurement has on its device.
func filterValues(members []*member, f *catalog.SeriesFilter) error {
	usualType := f.Measurements[slices.Min(slices.Collect(maps.Keys(f.Measurements)))].Type
	if usualType.Numeric() {
		usualType = column.Double // Keeps the number as it was written.
	}
	conditions := map[column.Type]filter.Condition{}
	for _, m := range members {
		t := usualType
		if series, known := f.Measurements[m.device]; known {
			t = series.Type
		}
		if conditions[t].SQL == "" {
			condition, err := f.OnColumn(t)
			if err != nil {
				return err
			}
			conditions[t] = condition
		}
		m.conditions = append(m.conditions, conditions[t])
	}
	return nil
}
