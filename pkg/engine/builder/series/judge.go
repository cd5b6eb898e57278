package series

import (
	"cmp"
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// unranked is the rank of what has no value, where Top only sorts.
const unranked = math.MaxInt32

// verdict is what Having and Top make of some candidates.
type verdict struct {
	// ranks holds 0 for each that is out. Without Top, all others are 1.
	ranks []int
	// whyEmpty is set if there were candidates, and none is left.
	whyEmpty *messages.Message
}

// judge applies Having and then Top to n candidates. valuesOf gives one's values for a key, of which the best counts, and
// the unit that they belong to. The candidates of one unit share a rank.
func judge[Unit comparable](k *plan.Ranking, n int, valuesOf func(candidate int, key string) (Unit, []float64)) (verdict, error) {
	v, left := verdict{ranks: make([]int, n)}, column.AllRows(n)
	for _, condition := range k.Having {
		test, err := condition.OnValues(column.Double)
		if err != nil {
			return v, err
		}
		why, before := messages.NothingToJudge.With(messages.FieldHaving, condition.Key), len(left)
		left = slices.DeleteFunc(left, func(i int) bool {
			_, values := valuesOf(i, condition.Key)
			if values != nil {
				why = removedByHaving
			}
			numbers := column.Column{Type: column.Double, Float64s: values}
			return column.LastRowWhere(0, len(values), func(row int) bool { return test(&numbers, row) }) < 0
		})
		if before > 0 && len(left) == 0 {
			v.whyEmpty = why
		}
	}
	if k.By == "" {
		for _, i := range left {
			v.ranks[i] = 1
		}
		return v, nil
	}
	if hasWinner := applyTop(k, left, v.ranks, valuesOf); !hasWinner && len(left) > 0 {
		v.whyEmpty = messages.NothingToJudge.With(messages.FieldTop, k.By)
	}
	return v, nil
}

var removedByHaving = messages.RemovedEverything.With(messages.FieldHaving)

// applyTop ranks some candidates. Of equal ones, the first wins. One without a value is out, or last where Top only sorts.
func applyTop[Unit comparable](k *plan.Ranking, left, ranks []int, valuesOf func(int, string) (Unit, []float64)) (hasWinner bool) {
	var units []Unit
	unitOf, scores := make([]Unit, len(left)), map[Unit]float64{}
	for n, i := range left {
		var values []float64
		unitOf[n], values = valuesOf(i, k.By)
		if _, isSeen := scores[unitOf[n]]; isSeen || values == nil {
			continue
		}
		if units, scores[unitOf[n]] = append(units, unitOf[n]), slices.Min(values); k.Descending {
			scores[unitOf[n]] = -slices.Max(values)
		}
	}
	slices.SortStableFunc(units, func(a, b Unit) int { return cmp.Compare(scores[a], scores[b]) })
	places := map[Unit]int{}
	for place, unit := range units[:min(cmp.Or(k.Count, len(units)), len(units))] {
		places[unit] = place + 1
	}
	for n, i := range left {
		if ranks[i] = places[unitOf[n]]; ranks[i] == 0 && k.Count == 0 {
			ranks[i] = unranked
		}
	}
	return len(units) > 0 || k.Count == 0
}
