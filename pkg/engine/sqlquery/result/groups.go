package result

import (
	"errors"
	"slices"
)

// IoTDB 2.0.1 groups wrongly once a block of its input has more than 1,024 rows. Each row then holds a part of its group.
var errSplitGroup = errors.New("IoTDB sent one group of the GROUP BY in several rows, so its numbers are wrong. " +
	"Use the builder, or select sums and counts in a subquery and group those again.")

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
			return errSplitGroup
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
			return errSplitGroup
		}
		times := slices.Clone(g.times.Column().Int64s)
		slices.Sort(times)
		if len(slices.Compact(times)) < g.rows {
			return errSplitGroup
		}
	}
	return nil
}
