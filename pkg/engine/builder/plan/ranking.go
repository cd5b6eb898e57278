package plan

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Reductions are the aggregates by which Top and Having can judge the buckets of a formula.
var Reductions = []string{"sum", "avg", "min", "max", "count", "first", "last"}

// Ranking says how Having and Top judge the series. Their keys are aggregates, or the names of formulas.
type Ranking struct {
	Having []filter.Filter
	// Count is 0 without Top.
	Count      int
	By         string
	Descending bool
	// Whole gives each series' values over the whole range. Buckets, if set, gives the buckets of formulas.
	Whole, Buckets *Plan
}

func (r planner) ranking(p *Plan) (k *Ranking, err error) {
	top := r.Builder.Top
	if top == nil && len(r.Builder.Having) == 0 {
		return nil, nil
	}
	k = &Ranking{}
	var keys []string
	for _, stored := range r.Builder.Having {
		if stored.Key, err = r.rankKey(p, stored.Key); err != nil {
			return nil, err
		}
		condition, err := r.scope.Filter(stored)
		if err != nil {
			return nil, err
		}
		k.Having, keys = append(k.Having, condition), append(keys, stored.Key)
	}
	if top != nil {
		if err := r.planTop(p, k); err != nil {
			return nil, err
		}
		keys = append(keys, k.By)
	}

	// Both plans aggregate the very series that the query gives.
	r.ranks = p
	r.Builder.Read, r.Builder.CarryIn, r.Format = query.Aggregate, r.Builder.CarryIn || p.Read == query.Episodes, query.TimeSeries
	if p.Formulas.OnAggregates() && slices.ContainsFunc(keys, func(key string) bool { return p.Formulas.Index(key) < 0 }) {
		if k.Buckets, err = r.plan(); err != nil {
			return nil, err
		}
	}
	b := &r.Builder
	b.Interval, b.Fill, b.Window, b.Cumulative, b.WholeBuckets = "range", query.FillNone, "", false, false
	if b.Aggregates = nil; !p.Formulas.OnAggregates() {
		b.Aggregates = keys
	}
	k.Whole, err = r.plan()
	return k, err
}

func (r planner) planTop(p *Plan, k *Ranking) (err error) {
	top, usual := r.Builder.Top, "avg"
	if all := p.Formulas.All; p.Formulas.OnAggregates() {
		usual = all[len(all)-1].Name
	}
	if k.By, err = r.rankKey(p, cmp.Or(top.By, usual)); err != nil {
		return err
	}
	text, err := r.scope.Value(top.Count)
	if err != nil {
		return err
	}
	if k.Count, err = strconv.Atoi(text); err != nil || k.Count < 1 {
		return messages.BadTopCount.With(sqltext.Excerpt(text))
	}
	k.Descending = top.Order == query.Descending
	return nil
}

func (r planner) rankKey(p *Plan, text string) (string, error) {
	key, err := r.scope.Value(text)
	if err != nil || (p.Formulas.OnAggregates() && p.Formulas.Index(key) >= 0) {
		return key, err
	}
	function, err := aggregate.Find(key)
	if p.Formulas.OnAggregates() && (p.Read != query.Aggregate || !slices.Contains(Reductions, function.Name)) {
		return "", messages.UnknownRankFormula.With(sqltext.Excerpt(key), p.Formulas.All[0].Name)
	}
	return function.Name, err
}
