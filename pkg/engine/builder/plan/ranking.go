package plan

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/keyboard"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Ranking says how Having and Top judge the series, or the episodes. Their keys are aggregates, or the names of formulas.
type Ranking struct {
	Having []filter.Filter
	// By is empty without Top, and Count is 0 if Top only sorts.
	By         string
	Count      int
	Descending bool
	// Whole gives each series' values over the whole range. Result gives the query's own values, of which Reductions are
	// taken. Each is nil unless some key needs it.
	Whole, Result *Plan
	Reductions    []aggregate.Function
	// OfEpisodes says that each episode is judged by its own columns. Unlisted holds the aggregates that only serve that.
	OfEpisodes bool
	Unlisted   []string
}

// OnlySorts reports whether every series stays.
func (k *Ranking) OnlySorts() bool { return k.Count == 0 && k.Having == nil }

// ranked returns the plan with its ranking.
func (r planner) ranked(p *Plan) (_ *Plan, err error) {
	k := &Ranking{OfEpisodes: p.Read == query.Episodes && !p.ForArithmetic}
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
	if r.Builder.Top != nil {
		if err := r.planTop(p, k); err != nil {
			return nil, err
		}
		keys = append(keys, k.By)
	}
	if k.OfEpisodes {
		return r.withEpisodeKeys(p, k, keys)
	}
	p.Ranking = k
	return p, r.planMeasures(p, keys)
}

// withEpisodeKeys plans the query again, with a column for each key.
func (r planner) withEpisodeKeys(p *Plan, k *Ranking, keys []string) (*Plan, error) {
	for _, key := range keys {
		isListed := slices.ContainsFunc(p.Functions, func(f aggregate.Function) bool { return f.Name == key })
		if !isListed && key != frames.EpisodeDuration && !p.Formulas.OnAggregates() {
			k.Unlisted = append(k.Unlisted, key)
		}
	}
	r.Builder.Aggregates = slices.Concat(r.Builder.Aggregates, k.Unlisted)
	p, err := r.plan()
	if err != nil {
		return nil, err
	}
	p.Ranking, p.Paging.Descending = k, p.Paging.Descending && k.By == ""
	return p, nil
}

// planMeasures plans the reads that give each key its values. Both aggregate the very series that the query gives.
func (r planner) planMeasures(p *Plan, keys []string) (err error) {
	k := p.Ranking
	var ofWhole []string
	for _, key := range keys {
		if function, _ := aggregate.Find(key); p.judgesResultBy(key, function) {
			k.Reductions = append(k.Reductions, function)
		} else {
			ofWhole = append(ofWhole, key)
		}
	}
	r.ranks, r.Format = p, query.TimeSeries
	if k.Reductions != nil {
		if k.Result, err = r.plan(); err != nil || ofWhole == nil {
			return err
		}
	}
	b := &r.Builder
	b.Read, b.NoCarryIn = query.Aggregate, b.NoCarryIn && p.Read != query.Episodes
	b.Interval, b.Fill, b.Window, b.Cumulative, b.WholeBuckets = "range", query.FillNone, "", false, false
	if b.Aggregates = nil; !p.Formulas.OnAggregates() {
		b.Aggregates = ofWhole
	}
	k.Whole, err = r.plan()
	return err
}

// judgesResultBy reports whether a key is taken of the values that the query shows, and not of the points behind them.
func (p *Plan) judgesResultBy(key string, function aggregate.Function) bool {
	switch {
	case p.Formulas.OnAggregates():
		return p.Formulas.Index(key) < 0
	case p.Read == query.Latest && function.Parts == aggregate.Last:
		return true
	}
	return p.Combine != "" && function.Parts.Has(aggregate.Min|aggregate.Max|aggregate.AllValues)
}

func (r planner) planTop(p *Plan, k *Ranking) (err error) {
	top, usual := r.Builder.Top, "avg"
	switch all := p.Formulas.All; {
	case p.Formulas.OnAggregates():
		usual = all[len(all)-1].Name
	case p.Read == query.Episodes:
		usual = frames.EpisodeDuration
	case p.Read == query.Latest:
		usual = "last"
	}
	if k.By, err = r.rankKey(p, cmp.Or(top.By, usual)); err != nil {
		return err
	}
	k.Descending = top.Order == query.Descending
	text, err := r.scope.Value(top.Count)
	if text == "" || err != nil {
		return err
	}
	if k.Count, err = strconv.Atoi(keyboard.Plain(text)); err != nil || k.Count < 1 {
		return messages.BadTopCount.With(sqltext.Excerpt(text))
	}
	return nil
}

func (r planner) rankKey(p *Plan, text string) (string, error) {
	key, err := r.scope.Value(text)
	if err != nil || (p.Formulas.OnAggregates() && p.Formulas.Index(key) >= 0) {
		return key, err
	}
	function, err := aggregate.Find(key)
	suitsFormulas := p.Read == query.Aggregate && function.Parts.Within(aggregate.OfSummary|aggregate.AllValues)
	if p.Read == query.Episodes {
		suitsFormulas = function.Name == frames.EpisodeDuration && !p.ForArithmetic
	}
	if p.Formulas.OnAggregates() && (err != nil || !suitsFormulas) {
		return "", messages.UnknownRankFormula.With(sqltext.Excerpt(key), p.Formulas.All[0].Name)
	}
	return function.Name, err
}
