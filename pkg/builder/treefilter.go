package builder

import (
	"fmt"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// filterMembers applies the filters on a series' device, measurement or tags.
// One of the query's own filters may instead name a measurement, and becomes a
// condition on its values.
func (j *job) filterMembers(members []*member, severalMeasurements bool) (kept []*member, conditions []string, err error) {
	kept = slices.Clone(members)
	own := j.q.Builder.Filters
	for i, filter := range slices.Concat(own, j.q.AdHocFilters) {
		adHoc := i >= len(own)
		tagged := slices.ContainsFunc(members, func(m *member) bool { _, has := m.Tags[filter.Key]; return has })
		named := slices.IndexFunc(members, func(m *member) bool { return m.Measurement() == filter.Key })
		switch {
		case filter.Key == "device" || tagged || (filter.Key == "measurement" && (severalMeasurements || !adHoc)):
			kept, err = j.keepMatching(kept, filter)
		case adHoc:
			j.ignoreFilter(filter.Key)
		case named >= 0:
			var condition string
			condition, err = j.valueCondition(members[named], filter)
			conditions = append(conditions, condition)
		case len(members) > 0:
			err = fmt.Errorf("The filter's key %q is unknown. Use device, measurement, or a tag or measurement of the selected series; "+
				"put other conditions into where.", filter.Key)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	return kept, conditions, nil
}

func (j *job) keepMatching(members []*member, filter query.Filter) ([]*member, error) {
	matches, err := j.scope.FilterMatcher(filter)
	if err != nil {
		return nil, err
	}
	negative := strings.HasPrefix(filter.Operator, "!")
	return slices.DeleteFunc(members, func(m *member) bool {
		switch filter.Key {
		case "device":
			// People leave out the backticks that the label has.
			if labelled, bare := matches(m.device), matches(strings.ReplaceAll(m.device, "`", "")); labelled != bare {
				return negative
			}
			return !matches(m.device)
		case "measurement":
			return !matches(m.Measurement())
		default:
			return !matches(m.Tags[filter.Key])
		}
	}), nil
}

func (j *job) valueCondition(m *member, filter query.Filter) (string, error) {
	name, err := m.Path[len(m.Path)-1:].Suffix(j.reader.Traits.TreeDialect)
	if err != nil {
		return "", err
	}
	return j.scope.FilterCondition(filter, name, m.Type)
}
