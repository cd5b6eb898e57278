package builder

import (
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/reduce"
)

// neighbourNeeds lets a point outside the range stand in for any aggregate that is a level.
const neighbourNeeds = reduce.Sum | reduce.Min | reduce.Max | ends

// group gathers the devices that feed one line.
type group struct {
	line    line
	buckets *reduce.Buckets
	// Each of these is one bucket with a point of each device: its last before the
	// range, its first after the range, and its last up to the range's end.
	before, after, latest *reduce.Buckets
}

// batchResult is all that was read of one batch.
type batchResult struct {
	buckets folded
	// withGaps says that buckets also has the devices whose points all fail the conditions.
	withGaps bool
	// carried is the last point before the range, and before is the same unless that is NaN.
	carried, before pointOf
	// closing is the point on the second that follows a range's end at .999.
	closing       pointOf
	after, latest pointOf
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
	return j.reader.Admit(ctx, int64(total))
}

func (p *plan) values(t column.Type) int { return len(p.suited(t)) * p.window.grid.Len() }

func (g *gathering) read(ctx context.Context, b *batch) error {
	p := g.plan
	r, err := g.readBatch(ctx, b)
	if err != nil {
		return err
	}
	devices := b.devices
	wantsIdle := (p.has("count") || g.q.Builder.Fill == query.FillZero) && (b.Model == iotdb.Tree || !b.OnValues || b.mergesAll)
	if wantsIdle || (p.has(reduce.Age) && g.q.Purpose == query.Alert) {
		if devices, err = b.idle(ctx); err != nil {
			return err
		}
	}
	devices = append(slices.Clone(devices), r.devices()...)
	slices.Sort(devices)

	g.merging.Lock()
	defer g.merging.Unlock()
	if len(p.suited(b.Types[0])) == 0 && b.devices == nil {
		for _, name := range b.Fields {
			g.leftOut[name] = true
		}
	}
	for _, device := range slices.Compact(devices) {
		for field, t := range b.Types {
			if err := g.merge(ctx, b.line(device, field), t, r, pick{device, field}); err != nil {
				return err
			}
		}
	}
	return nil
}

func (g *gathering) readBatch(ctx context.Context, b *batch) (r batchResult, err error) {
	p, end := g.plan, g.q.Range.End()
	if p.has(reduce.Age) {
		if r.latest, err = g.nearestNumber(ctx, b, lastBefore(end)); err != nil {
			return r, err
		}
	}
	needs := p.needs(b.Types[0])
	if needs == 0 {
		return r, nil
	}
	r.withGaps = foldsWithGaps(b, needs)
	if r.buckets, err = g.fold(ctx, b, needs|reduce.SkipNaN, p.window); err != nil {
		return r, err
	}
	if needs.Has(reduce.Rise) && p.timeline.Stop == g.ticks(end) {
		if r.closing, err = g.nearest(ctx, b, firstBetween(end, end+1)); err != nil {
			return r, err
		}
		maps.DeleteFunc(r.closing, func(_ pick, point reduce.Point) bool { return point.Time != p.timeline.Stop || point.IsNaN() })
	}
	if !g.q.Builder.CarryIn {
		return r, nil
	}
	if r.carried, err = g.neighbours(ctx, b, lastBefore(g.q.Range.From)); err != nil {
		return r, err
	}
	if r.before, err = g.skipNaN(ctx, b, lastBefore(g.q.Range.From), r.carried); err != nil {
		return r, err
	}
	if g.q.Builder.Fill != query.FillLinear || !b.Types[0].Countable() {
		return r, nil
	}
	next := firstBetween(end, max(end, g.now)+lookAhead)
	if r.after, err = g.neighbours(ctx, b, next); err != nil {
		return r, err
	}
	r.after, err = g.skipNaN(ctx, b, next, r.after)
	return r, err
}

// devices lists, with repeats, the devices that have a point which counts.
func (r batchResult) devices() (devices []string) {
	for device, fields := range r.buckets {
		if !r.withGaps || slices.ContainsFunc(fields, func(b *reduce.Buckets) bool { return !b.IsEmpty() }) {
			devices = append(devices, device)
		}
	}
	for _, points := range []pointOf{r.before, r.after, r.latest} {
		for series := range points {
			devices = append(devices, series.device)
		}
	}
	return devices
}

func (f folded) at(device string, field int) *reduce.Buckets {
	if f[device] == nil {
		return nil
	}
	return f[device][field]
}

// merge adds one series to its line.
func (g *gathering) merge(ctx context.Context, l line, t column.Type, r batchResult, series pick) error {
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
		target = &group{
			line: l, buckets: reduce.New(p.needs(lineType), lineType, p.window.grid.Len()),
			before: reduce.New(neighbourNeeds, lineType, 1), after: reduce.New(neighbourNeeds, lineType, 1),
			latest: reduce.New(reduce.Last, lineType, 1),
		}
		g.groups[l.key] = target
	}
	own := r.buckets.at(series.device, series.field)
	if own == nil {
		own = reduce.New(p.needs(t), t, p.window.grid.Len())
	}
	own.Link(p.timeline, g.counter, reduce.Outside{
		Carried: r.before[series], Interrupted: r.carried[series].IsNaN(), Closing: r.closing[series],
	})
	target.buckets.Absorb(0, own, 0, own.Len())
	target.before.AddPoint(r.before[series])
	target.after.AddPoint(r.after[series])
	target.latest.AddPoint(r.latest[series])
	return nil
}
