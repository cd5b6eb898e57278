package series

import (
	"cmp"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// Winners is the series that Having and Top have left, each once, with its rank.
type Winners struct {
	plan   *plan.Plan
	series []Series
	values map[rankKey]float64
}

// rankKey is a series' Key and an aggregate, or a DeviceKey and a formula's name.
type rankKey struct{ series, by string }

// Rank applies Having and then Top. whole and buckets are the results of the ranking's two plans.
func Rank(p *plan.Plan, whole, buckets []Series) (*Winners, error) {
	w := &Winners{plan: p, values: map[rankKey]float64{}}
	slices.SortStableFunc(whole, func(a, b Series) int { return a.SortKey.Compare(b.SortKey, frames.NullsFirst) })
	seen := map[string]bool{}
	for _, s := range whole {
		if !seen[s.Key()] {
			seen[s.Key()], w.series = true, append(w.series, s)
		}
		if p.Formulas.OnAggregates() {
			w.measure(rankKey{s.DeviceKey(), s.Name}, s, "first")
		} else {
			w.measure(rankKey{s.Key(), s.Aggregate}, s, "first")
		}
	}
	for _, s := range buckets {
		for _, how := range plan.Reductions {
			w.measure(rankKey{s.Key(), how}, s, how)
		}
	}
	for _, condition := range p.Ranking.Having {
		if err := w.applyHaving(condition); err != nil {
			return nil, err
		}
	}
	if p.Ranking.Count > 0 {
		w.applyTop(p.Ranking)
	}
	return w, nil
}

func (w *Winners) measure(key rankKey, s Series, how string) {
	var reduced reduction
	for row := 0; row < s.Values.Len() && s.Values.Type.Countable(); row++ {
		if s.Values.Has(row) {
			reduced.add(how, s.Values.Decimal(row))
		}
	}
	if reduced.count > 0 {
		w.values[key] = reduced.result(how)
	}
}

// unitOf returns what is judged by a key: a device with all of its formulas, or else one series.
func (w *Winners) unitOf(s Series, key string) rankKey {
	if formulas := &w.plan.Formulas; formulas.OnAggregates() && formulas.Index(key) >= 0 {
		return rankKey{s.DeviceKey(), key}
	}
	return rankKey{s.Key(), key}
}

func (w *Winners) applyHaving(condition filter.Filter) error {
	test, err := condition.OnValues(column.Double)
	if err != nil {
		return err
	}
	w.series = slices.DeleteFunc(w.series, func(s Series) bool {
		value, known := w.values[w.unitOf(s, condition.Key)]
		return !known || !test(&column.Column{Type: column.Double, Float64s: []float64{value}}, 0)
	})
	return nil
}

// applyTop leaves out the series that have no value. Of equal ones, it keeps those that come first.
func (w *Winners) applyTop(top *plan.Ranking) {
	var units []rankKey
	for _, s := range w.series {
		if _, known := w.values[w.unitOf(s, top.By)]; known {
			units = append(units, w.unitOf(s, top.By))
		}
	}
	units = column.Distinct(units)
	slices.SortStableFunc(units, func(a, b rankKey) int {
		if top.Descending {
			a, b = b, a
		}
		return cmp.Compare(w.values[a], w.values[b])
	})
	ranks := map[rankKey]int{}
	for i, unit := range units[:min(top.Count, len(units))] {
		ranks[unit] = i + 1
	}
	for i, s := range w.series {
		w.series[i].SortKey.Rank = ranks[w.unitOf(s, top.By)]
	}
	w.series = slices.DeleteFunc(w.series, func(s Series) bool { return s.SortKey.Rank == 0 })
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
	isEpisodes, ranks := w.plan.Read == query.Episodes, map[string]int{}
	for _, s := range w.series {
		if isEpisodes {
			// The columns of a table of episodes stay together, and its rows go by time.
			ranks[s.DeviceKey()], ranks[s.BaseKey] = 0, 0
		} else {
			ranks[s.Key()] = s.SortKey.Rank
		}
	}
	for _, s := range all {
		key := s.Key()
		if isEpisodes {
			key = s.DeviceKey()
		}
		if rank, won := ranks[key]; won {
			s.SortKey.Rank = rank
			kept = append(kept, s)
		}
	}
	return kept
}
