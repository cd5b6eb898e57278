package engine

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strings"
)

// facts is what happened in one bucket.
type facts struct {
	points []point
	// These hold each step of a counter for increase, delta and rate. A first reading, or one that holds, is a step of 0.
	rises, moves, evenRises []float64
	// standIn holds the value at the first instant under the conditions.
	standIn                  []point
	changes, starts          float64
	active, duration, area   float64
	counted, countedArea, on float64
	// finals holds the value that is in force at the series' end.
	finals []any
}

func (f *facts) add(other facts) {
	f.points, f.rises = append(f.points, other.points...), append(f.rises, other.rises...)
	f.moves, f.evenRises = append(f.moves, other.moves...), append(f.evenRises, other.evenRises...)
	f.standIn = append(f.standIn, other.standIn...)
	f.changes, f.starts, f.active = f.changes+other.changes, f.starts+other.starts, f.active+other.active
	f.duration, f.area = f.duration+other.duration, f.area+other.area
	f.counted, f.countedArea, f.on = f.counted+other.counted, f.countedArea+other.countedArea, f.on+other.on
}

// measured is one track of one machine in one group, or a pool of those.
type measured struct {
	buckets []facts
	// A value first holds at since, and first counts for timeAvg and timeOn at countedSince. None holds past end.
	since, countedSince, end int64
	// before and after hold the nearest numbers outside the range, for fills.
	before, after []point
}

const never = math.MaxInt64

func (d draw) rise(from, to float64) float64 {
	switch wrapped := modulus - from + to; {
	case to < from && d.rollover && wrapped >= 0 && wrapped < modulus/2:
		return wrapped
	case to < from && from > 0 && to >= 0 && to < d.restartBelow*from:
		return to
	}
	return to - from
}

// measuring is one track of one machine in one group, on its way into buckets.
type measuring struct {
	draw
	measured
	machine machine
	track   track
	slots   []slot
	// bucketOf gives -1 for a time that belongs to no bucket, and lengthOf the length from which rate spreads a rise.
	bucketOf func(at int64, group any) int
	lengthOf func(bucket int) int64
	// nowhere takes what belongs to no bucket.
	nowhere facts
	// takesFuture says that a rate has rises from after the series' end.
	takesFuture bool
}

func (g *measuring) in(at int64, group any) *facts {
	if at < g.from || at > g.to || g.bucketOf(at, group) < 0 {
		return &g.nowhere
	}
	return &g.buckets[g.bucketOf(at, group)]
}

func (g *measuring) at(at int64) *facts { return g.in(at, g.groupAt(g.machine, at)) }

func (g *measuring) looksBack() bool { return g.carryIn != "false" || g.read == "episodes" }

// measure looks at each point and each slot of a track.
func (g *measuring) measure(buckets int) measured {
	own := g.draw
	own.to = g.pointsEnd() - 1
	g.measured = measured{buckets: make([]facts, buckets), since: never, countedSince: never, end: g.track.end(own, usable)}
	g.addPoints()
	g.addSteps()
	g.addTime()
	for _, e := range g.episodes(g.machine) {
		g.in(e.from, e.group).starts += number(g.read != "episodes" && e.from < g.pointsEnd() && e.from <= g.end)
	}
	return g.measured
}

func (g *measuring) addPoints() {
	points := g.track.points
	fails := func(i int) bool {
		return i >= 0 && i < len(points) && points[i].value == nil && len(g.track.inputs) == 1 && g.where != ""
	}
	first, end := lastAt(points, g.from-1)+1, lastAt(points, g.pointsEnd()-1)+1
	if p, exists := lastNumber(points, g.from-1); exists && g.looksBack() && !fails(first-1) {
		if g.countedSince = g.from; g.carryIn == "true" && g.at(g.from) != &g.nowhere {
			g.before = []point{p}
		}
	}
	if i := slices.IndexFunc(points[end:], func(p point) bool { return usable(p.value) }); i >= 0 && !fails(end) {
		if g.carryIn == "true" && g.at(g.to) != &g.nowhere {
			g.after = points[end+i : end+i+1]
		}
	}
	for _, p := range points[first : lastAt(points, g.to)+1] {
		if usable(p.value) {
			if g.countedSince = min(g.countedSince, p.at); p.at < g.pointsEnd() {
				g.at(p.at).points = append(g.at(p.at).points, p)
			}
		}
	}
}

func (g *measuring) addSteps() {
	var previous *point
	for _, p := range g.track.passing {
		if !usable(p.value) || (p.at < g.from && !g.looksBack()) {
			continue
		}
		if previous != nil && p.at > g.from {
			g.addStep(*previous, p)
		} else if previous == nil && !g.opensBucket(p.at) && p.at < g.pointsEnd() && g.track.weightAt(g.draw, p.at) != nil {
			g.at(p.at).addRest()
		}
		if p.at >= g.pointsEnd() {
			break
		}
		g.at(p.at).changes += number(previous != nil && previous.value != p.value)
		previous = &p
	}
}

func (g *measuring) opensBucket(at int64) bool {
	return at == g.from || (g.read != "episodes" && g.bucketOf(at, anyGroup) != g.bucketOf(at-1, anyGroup))
}

func (f *facts) addRest() {
	f.rises, f.moves, f.evenRises = append(f.rises, 0), append(f.moves, 0), append(f.evenRises, 0)
}

func (g *measuring) addStep(from, to point) {
	rise, length := g.rise(number(from.value), number(to.value)), to.at-from.at
	isSpreadIn := func(at int64, group any) bool {
		return g.bucketOf(at, group) >= 0 && length > g.lengthOf(g.bucketOf(at, group))
	}
	if last, weight := g.at(to.at-1), g.track.weightAt(g.draw, to.at-1); to.at <= g.stop() && weight != nil && last != &g.nowhere {
		last.rises = append(last.rises, rise*number(weight))
		last.moves = append(last.moves, number(to.value)-number(from.value))
		if !isSpreadIn(to.at-1, g.groupAt(g.machine, to.at-1)) {
			last.evenRises = append(last.evenRises, rise*number(weight))
		}
	}
	g.takesFuture = g.read != "episodes" && to.at >= g.pointsEnd() && (to.at == g.stop() || length > g.lengthOf(0))
	first := sort.Search(len(g.slots), func(i int) bool { return g.slots[i].end > from.at })
	for _, s := range g.slots[first:] {
		if s.from >= min(to.at, g.stop()) {
			break
		}
		if weight := g.track.weightAt(g.draw, s.from); weight != nil && isSpreadIn(s.from, s.group) {
			here := g.in(s.from, s.group)
			here.evenRises = append(here.evenRises, rise*number(weight)*float64(s.end-s.from)/float64(length))
		}
	}
}

func (g *measuring) addTime() {
	for _, s := range g.slots {
		here, value := g.in(s.from, s.group), g.track.held(g.draw, s.from)
		length := float64(max(0, min(s.end, g.stop(), g.end)-s.from))
		if here.active += length; g.takesFuture {
			here.active += float64(max(0, min(s.end, g.stop())-s.from)) - length
		}
		if g.read == "episodes" && s.from < g.pointsEnd() && g.groupAt(g.machine, s.from-1) != s.group {
			here.starts++
		}
		if g.carryIn != "false" && s.from < g.stop() && s.from <= g.end && g.track.counts(g.draw, s.from) && g.track.weightAt(g.draw, s.from) != nil {
			if g.read == "episodes" {
				here.addRest()
			} else {
				g.in(s.from, anyGroup).addRest()
			}
		}
		if value == nil {
			continue
		}
		if here.standIn == nil && s.from <= g.end && (s.from < g.pointsEnd() || g.opensBucket(s.from)) {
			here.standIn = []point{{s.from, value}}
		}
		g.since, here.duration, here.area = min(g.since, s.from), here.duration+length, here.area+number(value)*length
		if s.from < g.countedSince {
			continue
		}
		here.counted, here.countedArea = here.counted+length, here.countedArea+number(value)*length
		here.on += number(number(value) != 0) * length
		if final := min(g.end, g.to); s.from <= final && final < s.end && g.read != "episodes" {
			here.finals = []any{value}
		}
	}
}

// anyGroup asks for the bucket of a time, whatever its group.
const anyGroup = 0

func pooled(all []measured) measured {
	pool := measured{buckets: make([]facts, len(all[0].buckets)), since: never, countedSince: never}
	for _, m := range all {
		for i, f := range m.buckets {
			pool.buckets[i].add(f)
			pool.buckets[i].finals = append(pool.buckets[i].finals, f.finals...)
		}
		pool.since, pool.countedSince, pool.end = min(pool.since, m.since), min(pool.countedSince, m.countedSince), max(pool.end, m.end)
		pool.before, pool.after = append(pool.before, m.before...), append(pool.after, m.after...)
	}
	return pool
}

// window returns what happened in bucket i and the earlier buckets of its moving window.
func (m measured) window(d draw, edges []int64, i int) (f facts) {
	for j := max(0, i+1-max(1, d.window)); j <= i && (max(edges[i], d.from) <= m.end || d.window == 0); j++ {
		f.add(m.buckets[j])
	}
	return f
}

func total(numbers []float64) (sum float64) {
	for _, n := range numbers {
		sum += n
	}
	return sum
}

// value returns an aggregate of bucket i.
func (m measured) value(d draw, aggregate string, edges []int64, i int) any {
	f, first, hasBegun := m.window(d, edges, i), max(0, i+1-max(1, d.window)), max(edges[i], d.from) <= m.end
	ifKnown := func(value float64, isKnown bool) any {
		if isKnown {
			return value
		}
		return nil
	}
	switch length := float64(min(edges[i+1], d.stop(), m.end) - max(edges[first], d.from)); aggregate {
	case "count":
		return float64(len(f.points))
	case "changes":
		return ifKnown(f.changes, f.points != nil)
	case "increase":
		return ifKnown(total(f.rises), f.rises != nil)
	case "delta":
		if d.carryIn != "false" {
			return ifKnown(total(f.moves), f.moves != nil)
		}
	case "rate":
		return ifKnown(total(f.evenRises)/f.active*float64(d.per), f.evenRises != nil && f.active > 0)
	case "duration":
		return ifKnown(f.duration/1000, hasBegun)
	case "share":
		return ifKnown(f.duration/length, hasBegun && length > 0)
	case "starts":
		return ifKnown(f.starts, hasBegun)
	case "integral":
		return ifKnown(f.area/float64(d.per), hasBegun && m.since < edges[i+1])
	case "timeOn":
		return ifKnown(f.on/1000, hasBegun && m.countedSince < edges[i+1])
	case "timeAvg":
		if f.counted == 0 {
			return reduce("avg", m.buckets[i].finals)
		}
		return f.countedArea / f.counted
	}
	return statistic(aggregate, f.points)
}

func statistic(aggregate string, points []point) any {
	slices.SortFunc(points, func(a, b point) int {
		if text, isText := a.value.(string); isText {
			return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(text, b.value.(string)))
		}
		return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(number(a.value), number(b.value)))
	})
	values := make([]any, len(points))
	for i, p := range points {
		values[i] = p.value
	}
	return reduce(aggregate, values)
}

// reduce passes over nulls.
func reduce(how string, values []any) any {
	values = slices.DeleteFunc(slices.Clone(values), func(v any) bool { return v == nil })
	n := len(values)
	if n == 0 || (n == 1 && (how == "variance" || how == "stddev")) {
		return nil
	}
	sorted := slices.SortedFunc(slices.Values(values), func(a, b any) int { return cmp.Compare(number(a), number(b)) })
	sum, squares := 0.0, 0.0
	for _, value := range values {
		sum += number(value)
	}
	for _, value := range values {
		squares += math.Pow(number(value)-sum/float64(n), 2)
	}
	percentile := func(share float64) float64 {
		rank := share * float64(n-1)
		lower, upper := number(sorted[int(rank)]), number(sorted[int(math.Ceil(rank))])
		return lower + (rank-math.Floor(rank))*(upper-lower)
	}
	return map[string]any{
		"avg": sum / float64(n), "sum": sum, "count": float64(n), "min": sorted[0], "max": sorted[n-1],
		"range": number(sorted[n-1]) - number(sorted[0]), "first": values[0], "last": values[n-1],
		"delta": number(values[n-1]) - number(values[0]), "median": percentile(0.5), "p90": percentile(0.9),
		"variance": squares / float64(n-1), "stddev": math.Sqrt(squares / float64(n-1)),
	}[how]
}

// addedUp are the aggregates of which a pool has the sum of its machines' own values.
var addedUp = strings.Fields("increase rate delta timeOn changes duration share starts integral")

var standingIn = slices.Concat(levels, []string{"median", "p90"})

// bucketValues returns one aggregate of one machine or of a pool, after fill and running total.
func (d draw) bucketValues(aggregate string, members, peers []measured, edges []int64, signal string) []any {
	pool, values := pooled(members), make([]any, len(edges)-1)
	elapsed := 0
	for i := range values {
		if values[i] = pool.value(d, aggregate, edges, i); slices.Contains(addedUp, aggregate) {
			var each []any
			for _, m := range members {
				each = append(each, m.value(d, aggregate, edges, i))
			}
			if values[i] = reduce("sum", each); aggregate == "share" && values[i] != nil {
				counted := slices.DeleteFunc(slices.Clone(peers), func(m measured) bool { return m.value(d, aggregate, edges, i) == nil })
				values[i] = number(values[i]) / float64(len(counted))
			}
		}
		if max(edges[i], d.from) <= pool.end {
			elapsed = i + 1
		}
	}
	var known []point
	if slices.Contains(levels, aggregate) && pool.before != nil {
		value := statistic(aggregate, pool.before)
		known = append(known, point{pool.before[len(pool.before)-1].at, value})
	}
	// next[i] is the index in known of the first value from bucket i on.
	next := make([]int, elapsed)
	for i, value := range values[:elapsed] {
		if next[i] = len(known); value != nil {
			known = append(known, point{edges[i], value})
		}
	}
	if slices.Contains(levels, aggregate) && pool.after != nil {
		value := statistic(aggregate, pool.after)
		known = append(known, point{pool.after[0].at, value})
	}
	var total any
	for i := range values {
		if i < elapsed && values[i] == nil && (!d.cumulative || d.fill == "zero") {
			values[i] = d.filled(edges[i], known[:next[i]], known[next[i]:], signal == "state" && slices.Contains(levels, aggregate))
			if values[i] != nil && (aggregate == "increase" || aggregate == "delta") {
				values[i] = 0.0
			}
		}
		if held := pool.window(d, edges, i).standIn; values[i] == nil && d.standsIn && slices.Contains(standingIn, aggregate) && held != nil {
			values[i] = held[0].value
		}
		if total = reduce("sum", []any{total, values[i]}); d.cumulative && i < elapsed {
			values[i] = total
		} else if d.cumulative {
			values[i] = nil
		}
	}
	return values
}

func (d draw) filled(at int64, earlier, later []point, isText bool) any {
	if d.fill == "zero" && !isText {
		return 0.0
	}
	if len(earlier) == 0 {
		return nil
	}
	left, limit := earlier[len(earlier)-1], cmp.Or(d.fillFor, d.holdFor, never)
	if d.fill == "previous" && at-left.at <= limit {
		return left.value
	}
	if _, isNumber := left.value.(float64); d.fill == "linear" && isNumber && len(later) > 0 {
		return onLine(left, later[0], max(at, left.at))
	}
	return nil
}

func onLine(a, b point, at int64) float64 {
	return number(a.value) + (number(b.value)-number(a.value))*float64(at-a.at)/float64(b.at-a.at)
}
