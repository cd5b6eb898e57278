package builder

import (
	"maps"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// combine makes one series of those that share a level or splitBy. Their rows have the same times, or there is one.
func combine(r *request, series []resolve.Series) (combined []resolve.Series) {
	groups, leftOut := map[string][]resolve.Series{}, map[string]bool{}
	// Nothing later sorts a group's aggregates, so they keep their order here.
	var keys []string
	// The order of a sum decides its last digits.
	slices.SortStableFunc(series, func(a, b resolve.Series) int { return strings.Compare(a.BaseKey, b.BaseKey) })
	for _, s := range series {
		if r.Builder.Combine != "count" && !s.Values.Type.Countable() {
			leftOut[s.Name] = true
			continue
		}
		key := r.resolver.Group(s).Key() + "\x00" + s.Aggregate
		if groups[key] == nil {
			keys = append(keys, key)
		}
		groups[key] = append(groups[key], s)
	}
	if len(leftOut) > 0 {
		names := frames.Examples(slices.Sorted(maps.Keys(leftOut)))
		r.log.AddNotice(frames.Info("Combine needs numbers or booleans, so it leaves out %s.", names))
	}
	for _, key := range keys {
		combined = append(combined, combineGroup(r, groups[key]))
	}
	return combined
}

// poolingGivesSum reports whether the query combines a table's devices just as splitBy alone does, which needs no
// series for each device.
func (r *request) poolingGivesSum() bool {
	b := r.Builder
	isTotalIncrease := b.Combine == "sum" && b.Read == query.Aggregate && slices.Equal(b.Aggregates, []string{"increase"})
	isPlain := b.Fill == query.FillNone && !b.Cumulative && len(b.Formulas) == 0 && b.Top == nil && len(b.Having) == 0
	return r.Model == iotdb.Table && b.SplitBy != nil && isTotalIncrease && isPlain
}

func combineGroup(r *request, members []resolve.Series) resolve.Series {
	s, how := r.resolver.Group(members[0]), r.Builder.Combine
	for _, member := range members {
		if member.Unit != s.Unit || how == "count" {
			s.Unit = ""
		}
		if len(s.Times) == 1 && member.Times[0] > s.Times[0] {
			s.Times = member.Times
		}
	}
	s.Values = column.Nulls(column.Double, s.Values.Len())
	var values []float64
	for row := range s.Values.Len() {
		values = values[:0]
		for _, member := range members {
			if !member.Values.IsNull(row) {
				values = append(values, member.Values.Decimal(row))
			}
		}
		hasBegun := s.Times == nil || s.Times[row] <= r.ticks(r.now)
		if len(values) > 0 || (how == "count" && hasBegun) {
			s.Values.Float64s[row], s.Values.Nulls[row] = reduce(how, values), false
		}
	}
	return s
}

// reductions are the ways in which reduce makes one number of several.
var reductions = []string{"sum", "avg", "min", "max", "count", "first", "last"}

func reduce(how string, values []float64) float64 {
	switch how {
	case "count":
		return float64(len(values))
	case "min":
		return slices.Min(values)
	case "max":
		return slices.Max(values)
	case "first":
		return values[0]
	case "last":
		return values[len(values)-1]
	}
	total := 0.0
	for _, value := range values {
		total += value
	}
	if how == "avg" {
		total /= float64(len(values))
	}
	return aggregate.RoundedSum(total, int64(len(values)))
}
