package builder

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
)

// line is the devices that feed one series of the result.
type line struct {
	field   string
	labels  map[string]string
	members []history
}

func (w *world) labelsOf(d draw, dev device) map[string]string {
	if w.model == "table" {
		return map[string]map[string]string{"": {"site": dev.site, "unit": dev.unit}, "site": {"site": dev.site}, "all": {}}[d.merge]
	}
	return map[string]string{"device": map[string]string{
		"":     w.root + "." + dev.site + "." + dev.unit,
		"site": "root.*.*." + dev.site + ".*",
		"all":  strings.Replace(w.root, "root.t.", "root.*.", 1) + ".*.*",
	}[d.merge]}
}

func (w *world) lines(d draw) map[string]*line {
	lines := map[string]*line{}
	for _, dev := range w.devices {
		if (d.onlySite != "" && dev.site != d.onlySite) || (d.onlyUnit != "" && dev.unit != d.onlyUnit) {
			continue
		}
		for _, field := range d.fields {
			labels := w.labelsOf(d, dev)
			if len(d.fields) > 1 {
				labels["measurement"] = field
			}
			readings := slices.Clone(dev.fields[field])
			for i, p := range readings {
				there := between(dev.fields["i"], p.at, p.at)
				readings[i].fails = d.condition != "" && (len(there) == 0 || !d.passes(there[0].number()))
			}
			key := fmt.Sprint(labels)
			lines[key] = cmp.Or(lines[key], &line{field: field, labels: labels})
			lines[key].members = append(lines[key].members, newHistory(readings))
		}
	}
	return lines
}

// expected is a series: for each row, its time and the values that would be right.
type expected struct {
	times  []int64
	values [][]any
	// optional marks a series that may be missing.
	optional bool
}

func expectPoints(d draw, h history) (want expected) {
	points := between(h.passing, d.from, d.to)
	startsWithPoint := len(between(h.passing, d.from, d.from)) > 0
	if before := h.carriedReading(d); before != nil && !startsWithPoint && (d.from <= d.now || len(points) > 0) {
		points = append([]point{{at: d.from, value: before.value}}, points...)
	}
	if d.read == "latest" {
		points = nil
		if last := lastOf(h.usable, d.to); last != nil {
			points = []point{*last}
		}
	}
	for _, p := range points {
		want.times, want.values = append(want.times, p.at), append(want.values, []any{p.value})
	}
	return want
}

// pointsOf collects one point from each member that has it.
func (l *line) pointsOf(pick func(history) *point) (points []point) {
	for _, h := range l.members {
		if p := pick(h); p != nil {
			points = append(points, *p)
		}
	}
	slices.SortFunc(points, byTime)
	return points
}

func expectAge(d draw, l *line) (want expected) {
	latest := l.pointsOf(func(h history) *point { return lastOf(h.usable, d.to) })
	if len(latest) == 0 {
		return want
	}
	end := min(d.now, d.to)
	want.values = [][]any{{float64(max(0, end-latest[len(latest)-1].at)) / 1000}}
	if d.timed() {
		want.times = []int64{max(end, d.from)}
	}
	return want
}

// neighbours returns what a fill starts from and runs to. Only aggregates that give a reading's level have them.
func (l *line) neighbours(d draw, aggregate string) (before, after neighbour) {
	if !slices.Contains([]string{"avg", "min", "max", "first", "last"}, aggregate) {
		return before, after
	}
	if points := l.pointsOf(func(h history) *point { return h.carried(d) }); points != nil {
		before = neighbour{points[len(points)-1].at, statisticOf(aggregate, points)}
	}
	if points := l.pointsOf(func(h history) *point { return h.following(d) }); points != nil {
		after = neighbour{points[0].at, statisticOf(aggregate, points)}
	}
	return before, after
}

func expectAggregate(d draw, l *line, aggregate string) (want expected) {
	if aggregate == "age" {
		return expectAge(d, l)
	}
	zone, _ := time.LoadLocation(d.zone)
	buckets := bucketsOf(d.from, d.to, d.interval, d.offset, zone)
	values := make([][]any, len(buckets))
	end := d.now
	for _, h := range l.members {
		end = max(end, endOf(d, h.usable, d.to))
	}
	elapsed := 0
	for i, bucket := range buckets {
		values[i] = valueOf(d, aggregate, l.members, bucket)
		if max(bucket.start, d.from) <= end {
			elapsed++
		}
	}
	kind := "number"
	if slices.Contains([]string{"min", "max", "first", "last"}, aggregate) {
		kind = cmp.Or(map[string]string{"b": "boolean", "s": "text"}[l.field], kind)
	}
	before, after := l.neighbours(d, aggregate)
	fill(d, values[:elapsed], buckets[:elapsed], before, after, kind)
	for i, bucket := range buckets {
		if d.whole && (bucket.start < d.from || bucket.end > d.to+1) {
			continue
		}
		want.values = append(want.values, values[i])
		if d.timed() {
			want.times = append(want.times, bucket.start)
		}
	}
	return want
}

func (w *world) expect(d draw, lines map[string]*line) map[string]expected {
	all := map[string]expected{}
	for key, l := range lines {
		if d.read != "aggregate" {
			all[key] = expectPoints(d, l.members[0])
		}
		hasRows := slices.ContainsFunc(l.members, func(h history) bool { return len(between(h.usable, d.from, d.to)) > 0 })
		for _, aggregate := range d.aggregates {
			if l.field == "s" && !slices.Contains([]string{"count", "first", "last", "age", "changes"}, aggregate) {
				continue
			}
			labels := maps.Clone(l.labels)
			if len(d.aggregates) > 1 {
				labels["aggregate"] = aggregate
			}
			want := expectAggregate(d, l, aggregate)
			// Under a condition on values, a table's devices are known only from their rows.
			want.optional = w.model == "table" && d.condition != "" && d.merge != "all" && !hasRows &&
				(aggregate == "count" || d.fill == "zero")
			all[fmt.Sprint(labels)] = want
		}
	}
	maps.DeleteFunc(all, func(_ string, e expected) bool {
		return !slices.ContainsFunc(e.values, func(v []any) bool { return v != nil })
	})
	return all
}
