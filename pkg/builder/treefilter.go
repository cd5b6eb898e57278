package builder

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// treeFilter is a filter, and what the series that were listed so far tell of its key.
type treeFilter struct {
	query.Filter
	adHoc   bool
	matches func(string) bool
	// onLabel says that the key is device, measurement, or a tag of some series.
	onLabel bool
	// named is a series whose measurement is the key, and types has that measurement's type on each device.
	named *catalog.Series
	types map[string]column.Type
}

// treeFilters tests series while they are listed, so that those which fail do not count toward the limit.
type treeFilters struct {
	mu     sync.Mutex
	all    []*treeFilter
	listed bool
}

func (j *job) treeFilters() (*treeFilters, error) {
	own, err := j.ownFilters()
	if err != nil {
		return nil, err
	}
	filters := &treeFilters{}
	for i, filter := range slices.Concat(own, j.q.AdHocFilters) {
		matches, err := j.scope.FilterMatcher(filter)
		if err != nil {
			return nil, err
		}
		filters.all = append(filters.all, &treeFilter{
			Filter: filter, adHoc: i >= len(own), matches: matches, types: map[string]column.Type{},
			onLabel: filter.Key == catalog.DeviceLabel || filter.Key == catalog.MeasurementLabel,
		})
	}
	return filters, nil
}

// passes learns from a series, and reports whether it passes the filters that are known to be on labels.
func (filters *treeFilters) passes(series catalog.Series) bool {
	filters.mu.Lock()
	defer filters.mu.Unlock()
	filters.listed = true
	passes := true
	for _, f := range filters.all {
		value, labelled := series.Label(f.Key)
		f.onLabel = f.onLabel || labelled
		if series.Measurement() == f.Key {
			f.types[series.Device().String()] = series.Type
			if f.named == nil || series.Path.String() < f.named.Path.String() {
				f.named = &series
			}
		}
		passes = passes && (!f.onLabel || f.matches(value))
	}
	return passes
}

// matchFiltered returns the series that pass the filters on their device,
// measurement or tags. One of the query's own filters may instead name a
// measurement, and becomes a condition on its values.
func (j *job) matchFiltered(ctx context.Context, patterns []sqltext.Path) ([]*member, error) {
	filters, err := j.treeFilters()
	if err != nil {
		return nil, err
	}
	members, err := j.matchPassing(ctx, patterns, filters)
	if err != nil {
		return nil, err
	}
	if err := read.CheckSeries(len(members)); err != nil {
		return nil, err
	}
	if len(members) == 0 && !filters.listed {
		j.notice(frames.Info("No series matches %s.", frames.Examples(j.q.Builder.Series)))
	}
	// A key may have proved to be a tag only after these were kept.
	members = slices.DeleteFunc(members, func(m *member) bool { return !filters.passes(m.Series) })
	for _, f := range filters.all {
		switch {
		case f.onLabel:
		case f.adHoc:
			j.ignoreFilter(f.Key)
		case f.named != nil:
			err = j.filterValues(members, f)
		case filters.listed:
			err = fmt.Errorf("The filter's key %q is unknown. Use device, measurement, or a tag or measurement of the selected series; "+
				"put other conditions into where.", f.Key)
		}
		if err != nil {
			return nil, err
		}
	}
	return members, nil
}

func (j *job) matchPassing(ctx context.Context, patterns []sqltext.Path, filters *treeFilters) ([]*member, error) {
	if len(filters.all) == 0 {
		return j.match(ctx, patterns, nil)
	}
	members, err := j.match(ctx, patterns, filters.passes)
	if err != nil || len(members) <= read.MaxSeries {
		return members, err
	}
	// A key may be the tag of a series that was listed late, or not at all. Learn from all of them, and try again.
	if _, err := j.match(ctx, patterns, func(series catalog.Series) bool {
		filters.passes(series)
		return false
	}); err != nil {
		return nil, err
	}
	return j.match(ctx, patterns, filters.passes)
}

// filterValues gives each member a condition that suits the type which the filter's measurement has on its device.
func (j *job) filterValues(members []*member, f *treeFilter) error {
	name, err := f.named.Path[len(f.named.Path)-1:].Suffix(j.reader.Traits.TreeDialect)
	if err != nil {
		return err
	}
	conditions := map[column.Type]string{}
	for _, m := range members {
		t, known := f.types[m.device]
		if !known {
			if t = f.named.Type; t.Numeric() {
				t = column.Double // Keeps the number as it was written.
			}
		}
		if conditions[t] == "" {
			if conditions[t], err = j.scope.FilterCondition(f.Filter, name, t); err != nil {
				return err
			}
		}
		m.conditions = append(m.conditions, conditions[t])
	}
	return nil
}
