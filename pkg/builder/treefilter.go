package builder

import (
	"fmt"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// filterMembers applies the filters on a series' device, measurement or tags.
// One of the query's own filters may instead name a measurement, and becomes a
// condition on its values.
func (j *job) filterMembers(members []*member) ([]*member, error) {
	kept := slices.Clone(members)
	own, err := j.ownFilters()
	if err != nil {
		return nil, err
	}
	for i, filter := range slices.Concat(own, j.q.AdHocFilters) {
		adHoc := i >= len(own)
		tagged := slices.ContainsFunc(members, func(m *member) bool { _, has := m.Tags[filter.Key]; return has })
		named := slices.IndexFunc(members, func(m *member) bool { return m.Measurement() == filter.Key })
		switch {
		case filter.Key == "device" || tagged || filter.Key == "measurement":
			kept, err = j.keepMatching(kept, filter)
		case adHoc:
			j.ignoreFilter(filter.Key)
		case named >= 0:
			err = j.filterValues(kept, members, members[named], filter)
		case len(members) > 0:
			err = fmt.Errorf("The filter's key %q is unknown. Use device, measurement, or a tag or measurement of the selected series; "+
				"put other conditions into where.", filter.Key)
		}
		if err != nil {
			return nil, err
		}
	}
	return kept, nil
}

func (j *job) keepMatching(members []*member, filter query.Filter) ([]*member, error) {
	matches, err := j.scope.FilterMatcher(filter)
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(members, func(m *member) bool {
		switch filter.Key {
		case "device":
			return !matches(m.device)
		case "measurement":
			return !matches(m.Measurement())
		default:
			return !matches(m.Tags[filter.Key])
		}
	}), nil
}

// filterValues gives each kept member a condition that suits the type which the
// filter's measurement has on its device. named is one series of that measurement.
func (j *job) filterValues(kept, all []*member, named *member, filter query.Filter) error {
	name, err := named.Path[len(named.Path)-1:].Suffix(j.reader.Traits.TreeDialect)
	if err != nil {
		return err
	}
	types := map[string]column.Type{}
	for _, m := range all {
		if m.Measurement() == filter.Key {
			types[m.device] = m.Type
		}
	}
	conditions := map[column.Type]string{}
	for _, m := range kept {
		t, known := types[m.device]
		if !known {
			if t = named.Type; t.Numeric() {
				t = column.Double // Keeps the number as it was written.
			}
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
