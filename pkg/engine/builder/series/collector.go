package series

import (
	"maps"
	"slices"
	"sync"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// Collector gathers the series of a result, holds them to the limits, and combines them as they come. It is safe for
// concurrent use.
type Collector struct {
	plan *plan.Plan
	log  *frames.Log

	mu     sync.Mutex
	usage  *limits.Usage
	series []Series
	// combined holds the groups by their key and aggregate, and leftOut the names of the series that none can take.
	combined map[string]*combination
	leftOut  map[string]bool
}

// NewCollector returns a collector that counts its series in usage.
func NewCollector(p *plan.Plan, usage *limits.Usage, log *frames.Log) *Collector {
	return &Collector{plan: p, usage: usage, log: log, combined: map[string]*combination{}, leftOut: map[string]bool{}}
}

// Add takes finished series.
func (c *Collector) Add(all ...Series) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, s := range all {
		if c.plan.Combine != "" {
			if err := c.combine(s); err != nil {
				return err
			}
			continue
		}
		if err := c.usage.Add(s.Values.Len(), s.Values.TextSize(0, s.Values.Len())); err != nil {
			return err
		}
		c.series = column.Extend(c.series, []Series{s})
	}
	return c.CheckCount(len(c.series) + len(c.combined))
}

// CheckCount refuses a result of too many series. The aggregates of one count once.
func (c *Collector) CheckCount(series int) error {
	p := c.plan
	if p.Read == query.Aggregate && !p.Formulas.OnAggregates() {
		series = (series + len(p.Functions) - 1) / max(1, len(p.Functions))
	}
	switch {
	case p.Read == query.Episodes && p.IsTabular:
		return nil
	case p.IsRanking:
		return limits.CheckMergedSeries(series)
	}
	return limits.CheckSeries(series)
}

// Finish returns all series, in no set order. They no longer count if they only serve a ranking.
func (c *Collector) Finish() []Series {
	if len(c.leftOut) > 0 {
		names := frames.Examples(slices.Sorted(maps.Keys(c.leftOut)))
		c.log.AddNotice(frames.Info(messages.CombineLeavesOutText.With(names)))
	}
	for _, key := range slices.Sorted(maps.Keys(c.combined)) {
		c.series = append(c.series, c.combined[key].finish(c.plan))
	}
	for i := range c.series {
		c.series[i].describe(c.plan)
	}
	if c.plan.IsRanking {
		c.usage.Release()
	}
	return c.series
}
