package result

import (
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// CheckGroups refuses the result of a GROUP BY that has one group twice.
func (r *Rows) CheckGroups() error {
	if !r.shape.SelectsGroups {
		return nil
	}
	items, _ := r.itemsByColumn()
	seen := make(map[string]struct{}, r.Len)
	var key []byte
	for row := range r.Len {
		key = key[:0]
		for i := range items {
			if items[i].Key {
				key = r.Columns[i].AppendKey(key, row)
			}
		}
		if _, repeated := seen[string(key)]; repeated {
			return messages.SplitGroup
		}
		seen[string(key)] = struct{}{}
	}
	return nil
}

// CheckGroups refuses a GROUP BY that has one group twice, where the rows went straight into series.
func (s *Splitter) CheckGroups() error {
	if !s.plan.shape.SelectsGroups {
		return nil
	}
	items, _ := s.plan.itemsByColumn()
	groupedByTime := s.plan.time >= 0 && items[s.plan.time].Key
	for _, g := range s.groups {
		if g.rows > 1 && !groupedByTime {
			return messages.SplitGroup
		}
		times := slices.Clone(g.times.Column().Int64s)
		slices.Sort(times)
		if len(slices.Compact(times)) < g.rows {
			return messages.SplitGroup
		}
	}
	return nil
}
