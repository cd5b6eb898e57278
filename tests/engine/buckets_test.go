package engine

import (
	"cmp"
	"math"
	"slices"
	"strings"
)

// facts is what happened in one bucket.
type facts struct {
	points []point
	// rises holds each step of a counter. A first reading is a rise of 0.
	rises                    []float64
	changes, starts          float64
	active, duration, area   float64
	counted, countedArea, on float64
	// finals holds the value that is in force at the series' end.
	finals []any
}

func (f *facts) add(other facts) {
	f.points, f.rises = append(f.points, other.points...), append(f.rises, other.rises...)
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
	switch {
	case to >= from || (d.restartBelow < 1 && (d.restartBelow == 0 || to >= d.restartBelow*from)):
		return to - from
	case d.rollover:
		return modulus - from + to
	}
	return to
}

// measure looks at each point and each slot of a track. bucketOf gives -1 for a time that belongs to no bucket.
func (d draw) measure(m machine, t track, slots []slot, buckets int, bucketOf func(at int64, group any) int) measured {
	found := measured{buckets: make([]facts, buckets), since: never, countedSince: never, end: t.end(d, usable)}
	var nowhere facts
	in := func(at int64, group any) *facts {
		if at < d.from || at > d.to || bucketOf(at, group) < 0 {
			return &nowhere
		}
		return &found.buckets[bucketOf(at, group)]
	}
	at := func(at int64) *facts { return in(at, d.groupAt(m, at)) }

	var previous *point
	closesInTheFuture := false
	for _, p := range t.points {
		switch {
		case !usable(p.value) || (p.at < d.from && !d.carryIn):
			continue
		case p.at < d.from && at(d.from) != &nowhere:
			found.before = []point{p}
		case p.at > d.to && d.carryIn && found.after == nil && at(d.to) != &nowhere:
			found.after = []point{p}
		}
		if p.at <= d.to {
			found.countedSince = min(found.countedSince, max(p.at, d.from))
		}
		here := at(p.at)
		here.points = append(here.points, p)
		opensBucket := p.at == d.from || (d.read != "episodes" && bucketOf(p.at, anyGroup) != bucketOf(p.at-1, anyGroup))
		if previous != nil && p.at <= d.stop() {
			at(p.at - 1).rises = append(at(p.at-1).rises, d.rise(number(previous.value), number(p.value)))
			closesInTheFuture = p.at > d.to
		} else if previous == nil && !opensBucket {
			here.rises = append(here.rises, 0)
		}
		here.changes += number(previous != nil && previous.value != p.value)
		previous = &p
	}

	for i, s := range slots {
		here, value := in(s.from, s.group), t.held(d, s.from)
		length := float64(max(0, min(s.end, d.stop(), found.end)-s.from))
		if here.active += length; closesInTheFuture {
			here.active += float64(s.end-s.from) - length
		}
		here.starts += number(i > 0 && slots[i-1].group != s.group && s.from <= found.end)
		if value == nil {
			continue
		}
		found.since, here.duration, here.area = min(found.since, s.from), here.duration+length, here.area+number(value)*length
		if s.from < found.countedSince {
			continue
		}
		here.counted, here.countedArea = here.counted+length, here.countedArea+number(value)*length
		here.on += number(number(value) != 0) * length
		if final := min(found.end, d.to); s.from <= final && final < s.end && d.read != "episodes" {
			here.finals = []any{value}
		}
	}
	return found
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

// value returns an aggregate of bucket i, with the earlier buckets of its moving window.
func (m measured) value(d draw, aggregate string, edges []int64, i int) any {
	var f facts
	first, hasBegun := max(0, i+1-max(1, d.window)), max(edges[i], d.from) <= m.end
	for j := first; j <= i && (hasBegun || d.window == 0); j++ {
		f.add(m.buckets[j])
	}
	rise := 0.0
	for _, step := range f.rises {
		rise += step
	}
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
		return ifKnown(rise, f.rises != nil)
	case "rate":
		return ifKnown(rise/f.active*float64(d.per), f.rises != nil && f.active > 0)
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
var addedUp = strings.Fields("increase rate timeOn changes duration share starts integral")

// bucketValues returns one aggregate of one machine or of a pool, after fill and running total.
func (d draw) bucketValues(aggregate string, members []measured, edges []int64, signal string) []any {
	pool, values := pooled(members), make([]any, len(edges)-1)
	elapsed := 0
	for i := range values {
		if values[i] = pool.value(d, aggregate, edges, i); slices.Contains(addedUp, aggregate) {
			var each []any
			for _, m := range members {
				each = append(each, m.value(d, aggregate, edges, i))
			}
			values[i] = reduce("sum", each)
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
		if i < elapsed && values[i] == nil {
			values[i] = d.filled(edges[i], known[:next[i]], known[next[i]:], signal == "state" && slices.Contains(levels, aggregate))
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
