package builder

import (
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/reduce"
)

// carriedNeeds lets a carried point stand in for any aggregate that is a level.
const carriedNeeds = reduce.Sum | reduce.Min | reduce.Max | ends

// group gathers the devices that feed one line.
type group struct {
	line    line
	buckets *reduce.Buckets
	// carried is one bucket of the devices' last points before the range, and latest of those up to its end.
	carried, latest *reduce.Buckets
}

// gathering takes in each batch as soon as it is read, so that devices which
// share a line are not all in memory at once.
type gathering struct {
	*job
	plan *plan

	merging sync.Mutex
	groups  map[string]*group
	leftOut map[string]bool
}

func (j *job) aggregate(ctx context.Context) ([]line, error) {
	p, err := j.plan()
	if err != nil {
		return nil, err
	}
	ordered := p.needs(column.Double).Has(reduce.Ordered)
	batches, err := j.batches(ctx, layout{byKind: true, combine: true, byDevice: ordered || j.q.Builder.CarryIn})
	if err == nil {
		err = j.reserve(ctx, p, batches)
	}
	if err != nil {
		return nil, err
	}
	g := &gathering{job: j, plan: p, groups: map[string]*group{}, leftOut: map[string]bool{}}
	if _, err := read.Together(ctx, batches, func(ctx context.Context, b *batch) (struct{}, error) {
		return struct{}{}, g.read(ctx, b)
	}); err != nil {
		return nil, err
	}
	if len(g.leftOut) > 0 {
		j.notice(frames.Info("Some aggregates need numbers or booleans, so they leave out %s.", frames.Examples(slices.Sorted(maps.Keys(g.leftOut)))))
	}
	var lines []line
	for _, one := range g.groups {
		lines = append(lines, j.linesOf(p, one)...)
	}
	return lines, nil
}

// reserve refuses too many buckets before any is read, as far as the schema tells their number.
func (j *job) reserve(ctx context.Context, p *plan, batches []*batch) error {
	values := map[string]int{}
	total := 0
	for _, b := range batches {
		for _, device := range b.devices {
			for field := range b.Types {
				l := b.line(device, field)
				if values[l.key] == 0 {
					values[l.key] = p.values(l.Values.Type)
					total += values[l.key]
				}
			}
		}
	}
	if err := j.reader.CheckValues(int64(total)); err != nil {
		return err
	}
	return j.reader.Place(ctx, int64(total))
}

func (p *plan) values(t column.Type) int { return len(p.suited(t)) * p.window.grid.Len() }

func (g *gathering) read(ctx context.Context, b *batch) (err error) {
	p, kind := g.plan, b.Types[0]
	var main, carried, latest folded
	var devices []string
	suited := p.suited(kind)
	if len(suited) > 1 || (len(suited) == 1 && suited[0].Name != reduce.Age) {
		if main, err = g.fold(ctx, b, p.needs(kind), p.window); err != nil {
			return err
		}
		if carried, err = g.carried(ctx, b); err != nil {
			return err
		}
	}
	if p.has(reduce.Age) {
		if latest, err = g.lastBefore(ctx, b, g.q.Range.End()); err != nil {
			return err
		}
	}
	if devices = b.devices; p.has("count") || g.q.Builder.Fill == query.FillZero {
		if devices, err = b.idle(ctx); err != nil {
			return err
		}
	}
	for _, f := range []folded{main, carried, latest} {
		devices = slices.AppendSeq(slices.Clone(devices), maps.Keys(f))
	}
	slices.Sort(devices)

	g.merging.Lock()
	defer g.merging.Unlock()
	if len(suited) == 0 && b.devices == nil {
		for _, name := range b.Fields {
			g.leftOut[name] = true
		}
	}
	for _, device := range slices.Compact(devices) {
		for field, t := range b.Types {
			if err := g.merge(ctx, b.line(device, field), t, main.at(device, field), carried.at(device, field), latest.at(device, field)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f folded) at(device string, field int) *reduce.Buckets {
	if f[device] == nil {
		return nil
	}
	return f[device][field]
}

// merge adds one series to its line. Any of its buckets may be nil.
func (g *gathering) merge(ctx context.Context, l line, t column.Type, own, carried, latest *reduce.Buckets) error {
	p, lineType := g.plan, l.Values.Type
	if len(p.suited(t)) < len(p.aggregates) || (t.Countable() != lineType.Countable() && p.needs(lineType).Has(^reduce.Count)) {
		g.leftOut[l.Name] = true
		if len(p.suited(t)) == 0 || t.Countable() != lineType.Countable() {
			return nil
		}
	}
	target := g.groups[l.key]
	if target == nil {
		if err := read.CheckSeries(len(g.groups) + 1); err != nil {
			return err
		}
		if err := g.reader.Reserve(ctx, int64(p.values(lineType))); err != nil {
			return err
		}
		target = &group{line: l, carried: reduce.New(carriedNeeds, lineType, 1), latest: reduce.New(reduce.Last, lineType, 1)}
		g.groups[l.key] = target
	}
	if own == nil {
		own = reduce.New(p.needs(t), t, p.window.grid.Len())
	}
	if carried != nil && carried.Last.Has(0) {
		own.Link(p.timeline, &carried.Last)
		target.carried.Add([]int64{carried.Last.Times[0], p.timeline.Start}, carried.Last.Times, &carried.Last.Values)
	} else {
		own.Link(p.timeline, nil)
	}
	if latest != nil {
		target.latest.Absorb(0, latest, 0, 1)
	}
	if target.buckets == nil {
		target.buckets = reduce.New(p.needs(lineType), lineType, own.Len())
	}
	target.buckets.Absorb(0, own, 0, own.Len())
	return nil
}
