package series

import (
	"cmp"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// Winners is the series that Having and Top have left, each once, with its rank.
type Winners struct {
	plan   *plan.Plan
	series []Series
	values map[rankKey]float64
	// WhyEmpty is set if there were series, and none is left.
	WhyEmpty *messages.Message
}

// rankKey is a series' Key and an aggregate, or a DeviceKey and a formula's name.
type rankKey struct{ series, by string }

// Rank applies Having and then Top. whole and result come from the ranking's two plans.
func Rank(p *plan.Plan, whole, result []Series) (*Winners, error) {
	w := &Winners{plan: p, values: map[rankKey]float64{}}
	for _, s := range whole {
		key := rankKey{s.Key(), s.Aggregate}
		if p.Formulas.OnAggregates() {
			key = rankKey{s.DeviceKey(), s.Name}
		}
		if s.Values.Type.Countable() && s.Values.Has(0) {
			w.values[key] = s.Values.Decimal(0)
		}
	}
	w.reduce(result)
	seen := map[string]bool{}
	for _, s := range inOrder(slices.Concat(whole, result)) {
		if !seen[s.Key()] {
			seen[s.Key()], w.series = true, append(w.series, s)
		}
	}
	verdict, err := judge(p.Ranking, len(w.series), func(i int, key string) (unit rankKey, values []float64) {
		unit = w.unitOf(w.series[i], key)
		if value, isKnown := w.values[unit]; isKnown {
			values = []float64{value}
		}
		return unit, values
	})
	for i := range w.series {
		w.series[i].SortKey.Rank = verdict.ranks[i]
	}
	w.series, w.WhyEmpty = slices.DeleteFunc(w.series, func(s Series) bool { return s.SortKey.Rank == 0 }), verdict.whyEmpty
	return w, err
}

func inOrder(all []Series) []Series {
	slices.SortStableFunc(all, func(a, b Series) int { return a.SortKey.Compare(b.SortKey, frames.NullsFirst) })
	return all
}

// reduce takes the ranking's reductions of each series. Of a series' several aggregates it takes the one with the
// reduction's name, or else the first.
func (w *Winners) reduce(result []Series) {
	judged := func(reduction aggregate.Function) string {
		switch functions := w.plan.Functions; {
		case functions == nil || w.plan.Formulas.OnAggregates():
			return ""
		case slices.ContainsFunc(functions, func(f aggregate.Function) bool { return f.Name == reduction.Name }):
			return reduction.Name
		default:
			return functions[0].Name
		}
	}
	for _, s := range result {
		points := column.Points{Times: s.Times, Values: s.Values}
		if s.Times == nil {
			points.Times = []int64{0}
		}
		for _, function := range w.plan.Ranking.Reductions {
			if s.Aggregate != judged(function) {
				continue
			}
			if value, isKnown := function.Reduce(points); isKnown {
				w.values[rankKey{s.Key(), function.Name}] = value
			}
		}
	}
}

// unitOf returns what is judged by a key: a device with all of its formulas, or else one series.
func (w *Winners) unitOf(s Series, key string) rankKey {
	if formulas := &w.plan.Formulas; formulas.OnAggregates() && formulas.Index(key) >= 0 {
		return rankKey{s.DeviceKey(), key}
	}
	return rankKey{s.Key(), key}
}

// BaseKeys returns the BaseKey of each winner.
func (w *Winners) BaseKeys() map[string]bool {
	keys := map[string]bool{}
	for _, s := range w.series {
		keys[s.BaseKey] = true
	}
	return keys
}

// Keep returns the winners among the result's series, and gives them their ranks.
func (w *Winners) Keep(all []Series) (kept []Series) {
	keyOf, ranks := Series.Key, map[string]int{}
	if w.plan.Read == query.Episodes {
		keyOf = func(s Series) string { return s.BaseKey } // A rule gets one number for each device.
	}
	for _, s := range w.series {
		ranks[keyOf(s)] = s.SortKey.Rank
	}
	for _, s := range all {
		if rank, won := ranks[keyOf(s)]; won || w.plan.Ranking.OnlySorts() {
			s.SortKey.Rank = cmp.Or(rank, unranked)
			kept = append(kept, s)
		}
	}
	return kept
}
