package engine

import (
	"cmp"
	"maps"
	"math"
	"reflect"
	"slices"
	"sort"
	"strings"
)

// seriesKey names a series of the result. The value is that of Split by value. Of episodes, each column is a series.
type seriesKey struct{ owner, value, signal, aggregate string }

// values holds a series' values by their time.
type values map[int64]any

// timeless stands for the time of a series' only value.
const timeless = math.MinInt64

type result map[seriesKey]values

var takesText = strings.Fields("count first last changes duration share starts age")

// expect returns false if the query has more than one right result.
func (w world) expect(d draw) (want result, isDecided bool) {
	w.machines = slices.DeleteFunc(slices.Clone(w.machines), func(m machine) bool { return d.machine != "" && m.name != d.machine })
	want = w.unranked(d)
	if d.top == 0 && !d.having {
		return want, true
	}
	whole := d
	whole.read, whole.interval, whole.fill, whole.window, whole.cumulative, whole.whole = "aggregate", "range", "none", 0, false, false
	if !d.hasFormulas || d.calls == nil {
		whole.calls = []call{{d.rankBy, d.formula}}
	}
	// unitOf returns what is ranked: a series, or a machine with all its formulas.
	unitOf := func(key seriesKey) seriesKey {
		if key.aggregate = ""; d.hasFormulas {
			key.signal = "f"
		}
		return key
	}
	scores := map[seriesKey]float64{}
	for key, own := range w.unranked(whole) {
		if score := own[timeless]; score != nil && key.signal != "g" && (!d.having || number(score) > havingAbove) {
			scores[unitOf(key)] = number(score)
		}
	}
	units := slices.SortedFunc(maps.Keys(scores), func(a, b seriesKey) int { return cmp.Compare(scores[a], scores[b]) })
	if d.order == "desc" {
		slices.Reverse(units)
	}
	if d.top > 0 && len(units) > d.top {
		if d.isClose(scores[units[d.top-1]], scores[units[d.top]]) {
			return nil, false
		}
		units = units[:d.top]
	}
	maps.DeleteFunc(want, func(key seriesKey, _ values) bool { return !slices.Contains(units, unitOf(key)) })
	return want, true
}

func (d draw) ownerOf(m machine) string {
	return map[string]string{"": m.name, "site": m.site, "all": "all"}[d.by]
}

func (w world) unranked(d draw) result {
	if d.combine != "" {
		return w.combined(d)
	}
	if d.read == "aggregate" {
		return w.aggregated(d)
	}
	want := result{}
	for _, m := range w.machines {
		if d.read == "episodes" {
			d.addEpisodes(want, m)
			continue
		}
		slots := d.slots(m)
		for _, signal := range d.signals {
			name := cmp.Or(d.formula, signal)
			if d.hasFormulas {
				signal = "f"
			}
			if d.read == "latest" {
				d.addLatest(want, m, name, signal)
				continue
			}
			for _, group := range d.groupsIn(slots) {
				key := seriesKey{owner: m.name, value: group, signal: signal}
				if d.read != "sampled" {
					want[key] = d.line(d.trackOf(m, name), slots, group)
				} else if samples := d.samples(m, d.trackOf(m, name), group); samples != nil {
					want[key] = samples
				}
			}
		}
	}
	return want
}

func (w world) combined(d draw) result {
	each := d
	each.combine, each.by = "", ""
	members := map[seriesKey]map[int64][]any{}
	for key, own := range w.unranked(each) {
		if key.signal == "state" && d.combine != "count" && (key.aggregate == "" || slices.Contains(levels, key.aggregate)) {
			continue
		}
		key.owner = d.ownerOf(w.machines[slices.IndexFunc(w.machines, func(m machine) bool { return m.name == key.owner })])
		if members[key] == nil {
			members[key] = map[int64][]any{}
		}
		for at, value := range own {
			members[key][at] = append(members[key][at], value)
		}
	}
	want := result{}
	for key, rows := range members {
		want[key] = values{}
		for at, row := range rows {
			if want[key][at] = reduce(d.combine, row); want[key][at] == nil && d.combine == "count" && at <= d.now {
				want[key][at] = 0.0
			}
		}
	}
	return want
}

// arguments returns what the aggregates are taken of.
func (d draw) arguments() []string {
	if !d.hasFormulas {
		return d.signals
	}
	return []string{d.calls[0].argument, d.calls[len(d.calls)-1].argument}
}

// eachOutput calls add for each series that one machine or pool gives. valuesOf works out one call.
func (d draw) eachOutput(valuesOf func(c call) []any, add func(signal, aggregate string, values []any)) {
	if !d.hasFormulas {
		for _, signal := range d.signals {
			for _, c := range d.calls {
				if signal != "state" || slices.Contains(takesText, c.aggregate) {
					add(signal, c.aggregate, valuesOf(call{c.aggregate, signal}))
				}
			}
		}
		return
	}
	times := func(a, b any) any {
		if a == nil || b == nil {
			return nil
		}
		return number(a) * number(b)
	}
	f := valuesOf(d.calls[0])
	for _, c := range d.calls[1:] {
		for i, factor := range valuesOf(c) {
			f[i] = times(f[i], factor)
		}
	}
	g := make([]any, len(f))
	for i := range f {
		g[i] = times(f[i], 2.0)
	}
	add("f", "", f)
	add("g", "", g)
}

func (w world) aggregated(d draw) result {
	edges, earlier, asked := []int64{d.from, d.to + 1}, max(0, d.window-1), d
	if d.interval != "range" {
		edges = d.edges(earlier)
	}
	if d.window > 0 {
		d.from = edges[0]
	}
	members := map[seriesKey]map[string][]measured{}
	for _, m := range w.machines {
		slots := d.slots(m, edges...)
		for _, value := range d.groupsIn(slots) {
			bucketOf := func(at int64, group any) int {
				if i, _ := slices.BinarySearch(edges, at+1); group == value || group == anyGroup {
					return i - 1
				}
				return -1
			}
			key := seriesKey{owner: d.ownerOf(m), value: value}
			if members[key] == nil {
				members[key] = map[string][]measured{}
			}
			for _, name := range slices.Compact(d.arguments()) {
				members[key][name] = append(members[key][name], d.measure(m, d.trackOf(m, name), slots, len(edges)-1, bucketOf))
			}
		}
	}
	want := result{}
	for key, own := range members {
		valuesOf := func(c call) []any { return d.bucketValues(c.aggregate, own[c.argument], edges, c.argument) }
		d.eachOutput(valuesOf, func(signal, aggregate string, all []any) {
			key.signal, key.aggregate = signal, aggregate
			want[key] = values{}
			for i := earlier; i < len(all); i++ {
				if d.interval == "range" {
					want[key][timeless] = all[i]
				} else if !d.whole || (edges[i] >= d.from && edges[i+1] <= d.to+1) {
					want[key][edges[i]] = all[i]
				}
			}
			if aggregate == "age" {
				want[key] = values{timeless: w.age(asked, key)}
			}
		})
	}
	return want
}

func lastNumber(points []point, upTo int64) (point, bool) {
	for i := lastAt(points, upTo); i >= 0; i-- {
		if usable(points[i].value) {
			return points[i], true
		}
	}
	return point{}, false
}

func (w world) age(d draw, key seriesKey) any {
	var ages []any
	for _, m := range w.machines {
		if p, exists := lastNumber(d.picked(m, key.signal), d.to); exists && d.ownerOf(m) == key.owner {
			ages = append(ages, float64(max(0, min(d.to, d.now)-p.at))/1000)
		}
	}
	return reduce("min", ages)
}

func (d draw) addLatest(want result, m machine, name, signal string) {
	// latest judges Hold for at the present.
	latest := func(p point, exists bool) any {
		if !exists || !usable(p.value) || (d.holdFor > 0 && min(d.to, d.now) >= p.at+d.holdFor) {
			return nil
		}
		return p.value
	}
	group := d.groupOf(func(signal string) any {
		i := lastAt(m.signals[signal], d.to)
		if i < 0 {
			return nil
		}
		return latest(m.signals[signal][i], true)
	})
	inputs, evaluate := []string{name}, func(held []any) any { return held[0] }
	if derived, isDerived := derivations[name]; isDerived {
		inputs, evaluate = derived.signals, func(held []any) any { return derived.value(held) }
	}
	var held []any
	for _, input := range inputs {
		held = append(held, latest(lastNumber(d.picked(m, input), d.to)))
	}
	if group != nil && !slices.Contains(held, nil) {
		want[seriesKey{owner: m.name, value: group.(string), signal: signal}] = values{timeless: evaluate(held)}
	}
}

// samples returns nil for a series that never has a value.
func (d draw) samples(m machine, t track, group string) values {
	all, end, exists := values{}, t.end(d, usable), false
	for _, at := range d.edges(0) {
		if at < d.from || at > d.to {
			continue
		}
		value := t.held(d, at)
		if all[at] = nil; d.groupAt(m, at) != group {
			value = nil
		}
		exists = exists || value != nil
		if i := lastAt(t.points, at); d.fill == "linear" && value != nil && t.points[i].at < at {
			if _, isNumber := value.(float64); isNumber {
				if value = nil; i+1 < len(t.points) && usable(t.points[i+1].value) && t.held(d, t.points[i+1].at-1) != nil {
					value = onLine(t.points[i], t.points[i+1], at)
				}
			}
		}
		if value == nil && d.fill == "zero" && !t.isText() {
			value = 0.0
		}
		if at <= end {
			all[at] = value
		}
	}
	if !exists {
		return nil
	}
	return all
}

func (t track) isText() bool {
	return slices.ContainsFunc(t.points, func(p point) bool { return reflect.TypeOf(p.value) == reflect.TypeFor[string]() })
}

// gap is a time at which a line must not be drawn.
type gap struct{}

// line returns the points of Raw, and a gap wherever the line must be broken.
func (d draw) line(t track, slots []slot, group string) values {
	all := values{}
	end := t.end(d, func(value any) bool { return value != nil || d.steps || d.hasFormulas })
	for i, s := range slots {
		own, value := lastAt(t.points, s.from), t.held(d, s.from)
		begins := (i == 0 && (d.carryIn || d.steps)) || (i > 0 && d.steps && slots[i-1].group != group)
		switch {
		case s.from > end:
		case s.group != group || (d.steps && value == nil):
			all[s.from] = gap{}
		case value != nil && (begins || t.points[own].at == s.from):
			all[s.from] = value
		}
		if last := min(end, d.to); d.steps && s.group == group && value != nil && s.from <= last && last < s.end {
			all[last] = value
		}
	}
	return all
}

type episode struct {
	from, end int64
	group     any
}

func (d draw) addEpisodes(want result, m machine) {
	if d.from > d.now {
		return
	}
	d.to, d.carryIn, d.interval = min(d.to, d.now), true, "range"
	slots, latest := d.slots(m), map[any]*episode{}
	var all []*episode
	for _, s := range slots {
		if e := latest[s.group]; e != nil && s.from-e.end <= d.mergeWithin {
			e.end = s.end
		} else if s.group != nil {
			latest[s.group] = &episode{s.from, s.end, s.group}
			all = append(all, latest[s.group])
		}
	}
	tracks := map[string]track{}
	for _, name := range d.arguments() {
		tracks[name] = d.trackOf(m, name)
	}
	all = slices.DeleteFunc(all, func(e *episode) bool { return min(e.end, d.stop())-e.from < max(1, d.minDuration) })
	bucketOf := func(at int64, group any) int {
		// Joined episodes of several groups can overlap.
		for i := sort.Search(len(all), func(i int) bool { return all[i].from > at }) - 1; i >= 0 && group != nil; i-- {
			if all[i].group == group && at < all[i].end {
				return i
			} else if all[i].group == group {
				break
			}
		}
		return -1
	}
	found := map[string]measured{}
	for name, t := range tracks {
		found[name] = d.measure(m, t, slots, len(all), bucketOf)
	}
	for i, e := range all {
		add := func(signal, aggregate string, value []any) {
			key := seriesKey{owner: m.name, value: e.group.(string), signal: signal}
			if aggregate != "" {
				key.signal = aggregate + "(" + signal + ")"
			}
			if want[key] == nil {
				want[key] = values{}
			}
			want[key][e.from] = value[0]
		}
		end := min(e.end, d.stop())
		cutsStart, cutsEnd := e.from == d.from && d.groupAt(m, d.from-1) == e.group, e.end > d.to
		add("timeEnd", "", []any{float64(end - e.from)})
		add("duration", "", []any{float64(end-e.from) / 1000})
		add("cut", "", []any{[]string{"", "start", "end", "both"}[int(number(cutsStart)+2*number(cutsEnd))]})
		d.eachOutput(func(c call) []any {
			own := found[c.argument]
			own.buckets = own.buckets[i : i+1]
			return []any{own.value(d, c.aggregate, []int64{e.from, end}, 0)}
		}, add)
	}
}
