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

// expect returns false if the query has more than one right result, and nil if it must fail.
func (w world) expect(d draw) (want result, isDecided bool) {
	w.machines = slices.DeleteFunc(slices.Clone(w.machines), func(m machine) bool { return d.machine != "" && m.name != d.machine })
	if d.poolsUnlikeMachines() {
		return nil, true
	}
	want = w.unranked(d)
	if d.top == 0 && !d.having {
		return want, true
	}
	scores := w.scores(d, want)
	maps.DeleteFunc(scores, func(_ unit, score float64) bool { return d.having && score <= havingAbove })
	units := slices.SortedFunc(maps.Keys(scores), func(a, b unit) int { return cmp.Compare(scores[a], scores[b]) })
	if d.order == "desc" {
		slices.Reverse(units)
	}
	if d.top > 0 && len(units) > d.top {
		if d.isClose(scores[units[d.top-1]], scores[units[d.top]]) {
			return nil, false
		}
		units = units[:d.top]
	}
	maps.DeleteFunc(want, func(key seriesKey, own values) bool {
		isOut := func(at int64, _ any) bool {
			return (d.top > 0 || d.having) && !slices.Contains(units, d.unitOf(key, at))
		}
		maps.DeleteFunc(own, isOut)
		return len(own) == 0 && isOut(0, nil)
	})
	return want, true
}

// poolsUnlikeMachines reports whether m3, which has no batch, is pooled with m4 in a query that needs one.
func (d draw) poolsUnlikeMachines() bool {
	needsBatch := d.byValue == "batch" || slices.Contains(d.conditions, "batch =~ B[0-3]")
	return needsBatch && d.by != "" && d.combine == "" && d.machine == ""
}

// unit is what is ranked: a series, a machine with all its formulas, or an episode with all its columns.
type unit struct {
	seriesKey
	at int64
}

func (d draw) unitOf(key seriesKey, at int64) unit {
	if key.aggregate = ""; d.read == "episodes" {
		return unit{seriesKey{owner: key.owner, value: key.value}, at}
	}
	if d.hasFormulas {
		key.signal = "f"
	}
	return unit{seriesKey: key}
}

// scores returns the units that have a value for the key of Top and Having.
func (w world) scores(d draw, shown result) map[unit]float64 {
	scores, namesFormula := map[unit]float64{}, d.hasFormulas && d.calls != nil
	if d.read == "episodes" {
		return w.scoresOfEpisodes(d)
	}
	if !namesFormula && ((d.read == "latest" && d.rankBy == "last") || (d.combine != "" && d.rankBy == "max")) {
		var judged string
		for _, c := range d.calls {
			if judged == "" || c.aggregate == "max" {
				judged = c.aggregate
			}
		}
		for key, own := range shown {
			score := reduce(d.rankBy, slices.Collect(maps.Values(own)))
			if _, isText := score.(string); key.aggregate == judged && score != nil && !isText {
				scores[d.unitOf(key, 0)] = number(score)
			}
		}
		return scores
	}
	whole := d
	whole.read, whole.interval, whole.fill, whole.window, whole.cumulative, whole.whole = "aggregate", "range", "none", 0, false, false
	if !namesFormula {
		whole.calls, whole.mergeWithin, whole.minDuration = []call{{d.rankBy, d.formula}}, 0, 0
	}
	for key, own := range w.unranked(whole) {
		if _, isText := own[timeless].(string); own[timeless] != nil && key.signal != "g" && !isText {
			scores[d.unitOf(key, 0)] = number(own[timeless])
		}
	}
	return scores
}

// scoresOfEpisodes takes the best of an episode's columns. Where Having and Top would take different ones, the draw has only one.
func (w world) scoresOfEpisodes(d draw) map[unit]float64 {
	scores, column := map[unit]float64{}, "f"
	if !d.hasFormulas {
		if d.calls, column = []call{{aggregate: d.rankBy}}, d.rankBy+"("; d.rankBy == "duration" {
			column = "duration"
		}
	}
	for key, own := range w.unranked(d) {
		for at, value := range own {
			_, isText := value.(string)
			if value == nil || isText || (key.signal != column && (!strings.HasSuffix(column, "(") || !strings.HasPrefix(key.signal, column))) {
				continue
			}
			if old, isSet := scores[d.unitOf(key, at)]; !isSet || (number(value) > old) == (d.order == "desc") {
				scores[d.unitOf(key, at)] = number(value)
			}
		}
	}
	return scores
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
	each.combine, each.by, each.standsIn = "", "", d.combine != "count" && d.carryIn != "false"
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
	length := cmp.Or(intervals[d.interval], map[string]int64{"1mo": 2_629_746_000}[d.interval], d.stop()-d.from)
	// A pool's share of a value counts the machines that never have that value. Its other aggregates do not.
	members, peers, groups := map[seriesKey]map[string][]measured{}, map[seriesKey]map[string][]measured{}, map[string][]string{}
	for _, m := range w.machines {
		all := slices.Concat(groups[d.ownerOf(m)], d.groupsIn(d.slots(m)))
		groups[d.ownerOf(m)] = slices.Compact(slices.Sorted(slices.Values(all)))
	}
	for _, m := range w.machines {
		slots := d.slots(m, edges...)
		for _, value := range groups[d.ownerOf(m)] {
			bucketOf := func(at int64, group any) int {
				if i, _ := slices.BinarySearch(edges, at+1); group == value || group == anyGroup {
					return i - 1
				}
				return -1
			}
			key := seriesKey{owner: d.ownerOf(m), value: value}
			if members[key] == nil {
				members[key], peers[key] = map[string][]measured{}, map[string][]measured{}
			}
			for _, name := range slices.Compact(d.arguments()) {
				g := measuring{draw: d, machine: m, track: d.trackOf(m, name), slots: slots, bucketOf: bucketOf, lengthOf: func(int) int64 { return length }}
				found := g.measure(len(edges) - 1)
				if peers[key][name] = append(peers[key][name], found); slices.Contains(d.groupsIn(slots), value) {
					members[key][name] = append(members[key][name], found)
				}
			}
		}
	}
	want := result{}
	for key, own := range members {
		pool := key
		valuesOf := func(c call) []any {
			return d.bucketValues(c.aggregate, own[c.argument], peers[pool][c.argument], edges, c.argument)
		}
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
		begins := (i == 0 && (d.carryIn == "true" || d.steps)) || (i > 0 && d.steps && slots[i-1].group != group)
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

func (d draw) addEpisodes(want result, m machine) {
	if d.from > d.now {
		return
	}
	d.to, d.interval = min(d.to, d.now), "range"
	slots, whole := d.slots(m), map[*episode]*episode{}
	// all holds the part of each episode from its first time in the range to its last.
	var all []*episode
	for _, e := range d.episodes(m) {
		own := &episode{never, 0, e.group}
		for _, s := range slots[sort.Search(len(slots), func(i int) bool { return slots[i].end > e.from }):] {
			if s.from >= e.end {
				break
			}
			if s.group == e.group {
				own.from, own.end = min(own.from, s.from), s.end
			}
		}
		if whole[own] = e; own.from < d.stop() {
			all = append(all, own)
		}
	}
	slices.SortFunc(all, func(a, b *episode) int { return cmp.Compare(a.from, b.from) })
	tracks := map[string]track{}
	for _, name := range d.arguments() {
		tracks[name] = d.trackOf(m, name)
	}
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
		lengthOf := func(i int) int64 { return min(all[i].end, d.stop()) - all[i].from }
		g := measuring{draw: d, machine: m, track: t, slots: slots, bucketOf: bucketOf, lengthOf: lengthOf}
		found[name] = g.measure(len(all))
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
		cutsStart, cutsEnd := whole[e].from < e.from, e.end > d.to || whole[e].end > e.end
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
