package builder

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// ranker knows the values over the whole range by which top and having judge the series.
type ranker struct {
	*request
	// candidates holds each series once, in the result's order.
	candidates []resolve.Series
	values     map[rankKey]float64
}

// rankKey is a series' Key and an aggregate, or a DeviceKey and a formula's name.
type rankKey struct{ series, by string }

// rank applies having and then top, and narrows the request to the winners' devices.
// It returns a function that keeps the winners among result series, and gives them their ranks.
func rank(ctx context.Context, r *request) (keepWinners func([]resolve.Series) []resolve.Series, err error) {
	everyone := func(series []resolve.Series) []resolve.Series { return series }
	if r.Builder.Top == nil && len(r.Builder.Having) == 0 {
		return everyone, nil
	}
	k := &ranker{request: r, values: map[rankKey]float64{}}
	conditions, keys, err := k.parse()
	if err != nil {
		return nil, err
	}
	if err := k.measure(ctx, keys); err != nil || r.fetcher.DryRun {
		return everyone, err
	}
	for _, condition := range conditions {
		if err := k.applyHaving(condition); err != nil {
			return nil, err
		}
	}
	if r.Builder.Top != nil {
		if err := k.applyTop(keys[len(keys)-1]); err != nil {
			return nil, err
		}
	}
	r.only = map[string]bool{}
	for _, s := range k.candidates {
		r.only[s.BaseKey] = true
	}
	return k.keepWinners, nil
}

func (k *ranker) keepWinners(series []resolve.Series) (winners []resolve.Series) {
	isEpisodes, ranks := k.Builder.Read == query.Episodes, map[string]int{}
	for _, s := range k.candidates {
		if isEpisodes {
			// The columns of a table of episodes stay together, and its rows go by time.
			ranks[s.DeviceKey()], ranks[s.BaseKey] = 0, 0
		} else {
			ranks[s.Key()] = s.SortKey.Rank
		}
	}
	for _, s := range series {
		key := s.Key()
		if isEpisodes {
			key = s.DeviceKey()
		}
		if rank, won := ranks[key]; won {
			s.SortKey.Rank = rank
			winners = append(winners, s)
		}
	}
	return winners
}

// parse returns the conditions of having, and the keys to measure: theirs, and then that of top.
func (k *ranker) parse() (conditions []filter.Filter, keys []string, err error) {
	for _, stored := range k.Builder.Having {
		if stored.Key, err = k.parseKey(stored.Key); err != nil {
			return nil, nil, err
		}
		condition, err := k.scope.Filter(stored)
		if err != nil {
			return nil, nil, err
		}
		conditions, keys = append(conditions, condition), append(keys, stored.Key)
	}
	if top := k.Builder.Top; top != nil {
		usual := "avg"
		if list := k.options.formulas.all; k.options.aggregatesInFormulas {
			usual = list[len(list)-1].Name
		}
		key, err := k.parseKey(cmp.Or(top.By, usual))
		return conditions, append(keys, key), err
	}
	return conditions, keys, nil
}

func (k *ranker) isFormula(key string) bool {
	return k.options.aggregatesInFormulas && k.options.formulas.index(key) >= 0
}

func (k *ranker) parseKey(text string) (string, error) {
	key, err := k.scope.Value(text)
	if err != nil || k.isFormula(key) {
		return key, err
	}
	function, err := aggregate.Find(key)
	ofBuckets := k.Builder.Read == query.Aggregate && slices.Contains(reductions, function.Name)
	if k.options.aggregatesInFormulas && !ofBuckets {
		return "", fmt.Errorf("Top and Having cannot judge these formulas by %q. Name one of the formulas, such as %s.",
			sqltext.Excerpt(key), k.options.formulas.all[0].Name)
	}
	return function.Name, err
}

// measure reads one value for each series and key.
func (k *ranker) measure(ctx context.Context, keys []string) error {
	whole := k.ranking()
	whole.Builder.Aggregates, whole.Builder.Interval, whole.Builder.Fill = column.Distinct(keys), "range", query.FillNone
	whole.Builder.Window, whole.Builder.Cumulative, whole.Builder.WholeBuckets = "", false, false
	if k.options.aggregatesInFormulas {
		whole.Builder.Aggregates = nil
	}
	series, err := whole.read(ctx)
	if err != nil {
		return err
	}
	slices.SortStableFunc(series, func(a, b resolve.Series) int { return a.SortKey.Compare(b.SortKey, frames.NullsFirst) })
	seen := map[string]bool{}
	for _, s := range series {
		if !seen[s.Key()] {
			seen[s.Key()], k.candidates = true, append(k.candidates, s)
		}
		if numbers := numbersOf(s); len(numbers) > 0 && k.options.aggregatesInFormulas {
			k.values[rankKey{s.DeviceKey(), s.Name}] = numbers[0]
		} else if len(numbers) > 0 {
			k.values[rankKey{s.Key(), s.Aggregate}] = numbers[0]
		}
	}
	if !k.options.aggregatesInFormulas || !slices.ContainsFunc(keys, func(key string) bool { return !k.isFormula(key) }) {
		return nil
	}
	return k.measureBuckets(ctx)
}

// measureBuckets serves an aggregate of formulas that are made of aggregates themselves: it works on their buckets.
func (k *ranker) measureBuckets(ctx context.Context) error {
	series, err := k.ranking().read(ctx)
	for _, s := range series {
		for _, how := range reductions {
			if numbers := numbersOf(s); len(numbers) > 0 {
				k.values[rankKey{s.Key(), how}] = reduce(how, numbers)
			}
		}
	}
	return err
}

// ranking returns a request for aggregates of the very series that the query gives.
func (k *ranker) ranking() *request {
	r := *k.request
	if read := r.Builder.Read; read != query.Aggregate && r.Builder.Combine == "" {
		// Only plain points and latest values follow a table's splitBy.
		plainPoints := (read == query.Auto || read == query.Raw) && !r.tabular() && !r.pointsNeedHeldValues()
		plainLatest := read == query.Latest && !r.options.mergesSignals() && r.options.holdFor == 0
		r.perDevice = r.Model == iotdb.Tree || (!plainPoints && !plainLatest)
		r.Builder.CarryIn = r.Builder.CarryIn || read == query.Episodes
	}
	r.Builder.Read, r.Format = query.Aggregate, query.TimeSeries
	return &r
}

func numbersOf(s resolve.Series) (numbers []float64) {
	for row := range s.Values.Len() {
		if s.Values.Type.Countable() && !s.Values.IsNull(row) {
			numbers = append(numbers, s.Values.Decimal(row))
		}
	}
	return numbers
}

// unitOf returns what is judged by a key: a device with all of its formulas, or else one series.
func (k *ranker) unitOf(s resolve.Series, key string) rankKey {
	if k.isFormula(key) {
		return rankKey{s.DeviceKey(), key}
	}
	return rankKey{s.Key(), key}
}

func (k *ranker) applyHaving(condition filter.Filter) error {
	test, err := condition.OnValues(column.Double)
	if err != nil {
		return err
	}
	k.candidates = slices.DeleteFunc(k.candidates, func(s resolve.Series) bool {
		value, known := k.values[k.unitOf(s, condition.Key)]
		return !known || !test(&column.Column{Type: column.Double, Float64s: []float64{value}}, 0)
	})
	return nil
}

// applyTop leaves out the series that have no value. Of equal ones, it keeps those that come first.
func (k *ranker) applyTop(key string) error {
	text, err := k.scope.Value(k.Builder.Top.Count)
	if err != nil {
		return err
	}
	count, err := strconv.Atoi(text)
	if err != nil || count < 1 {
		return fmt.Errorf("The count of Top must be a whole number from 1 up, not %q.", sqltext.Excerpt(text))
	}
	var units []rankKey
	for _, s := range k.candidates {
		if _, known := k.values[k.unitOf(s, key)]; known {
			units = append(units, k.unitOf(s, key))
		}
	}
	units = column.Distinct(units)
	slices.SortStableFunc(units, func(a, b rankKey) int {
		if k.Builder.Top.Order == query.Descending {
			a, b = b, a
		}
		return cmp.Compare(k.values[a], k.values[b])
	})
	ranks := map[rankKey]int{}
	for i, unit := range units[:min(count, len(units))] {
		ranks[unit] = i + 1
	}
	for i, s := range k.candidates {
		k.candidates[i].SortKey.Rank = ranks[k.unitOf(s, key)]
	}
	k.candidates = slices.DeleteFunc(k.candidates, func(s resolve.Series) bool { return s.SortKey.Rank == 0 })
	return nil
}
