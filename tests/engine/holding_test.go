package engine

import (
	"maps"
	"math"
	"slices"
	"sort"
	"strings"
	"time"
)

// This file and the next two work out a result from plain lists of points, by the manual. They share no code with the
// plugin. Time is cut into slots in which nothing changes, and each slot is looked at by itself.

func number(v any) float64 {
	if v == true {
		return 1
	}
	value, _ := v.(float64)
	return value
}

func usable(v any) bool { return v != nil && !math.IsNaN(number(v)) }

// lastAt returns the index of the last point at or before a time, or -1.
func lastAt(points []point, at int64) int {
	return sort.Search(len(points), func(i int) bool { return points[i].at > at }) - 1
}

// stop is the range's end for lengths of time.
func (d draw) stop() int64 {
	if d.to%1000 == 999 {
		return d.to + 1
	}
	return d.to
}

// pointsEnd is the time from which single points and starts belong to the next range.
func (d draw) pointsEnd() int64 {
	if d.to%minute == 0 && d.to != d.now {
		return d.to
	}
	return d.to + 1
}

// widened returns the draw with the range that its episodes depend on.
func (d draw) widened() draw {
	margin := d.mergeWithin + d.minDuration
	d.from, d.to = d.from-margin, max(d.to, min(d.to+margin, d.now))
	return d
}

// held returns the value that holds at a time, or nil.
func (d draw) held(points []point, at int64) any {
	i := lastAt(points, at)
	if i < 0 || !usable(points[i].value) || (d.holdFor > 0 && at >= points[i].at+d.holdFor) {
		return nil
	}
	return points[i].value
}

// picked returns a selected signal, with nil in place of each value that fails the query's Condition.
func (d draw) picked(m machine, signal string) []point {
	points := slices.Clone(m.signals[signal])
	for i := 0; i < len(points) && d.where != ""; i++ {
		all := m.signals["level"]
		row := lastAt(all, points[i].at)
		if row < 0 || all[row].at != points[i].at || (number(all[row].value) <= -5 && number(all[row].value) >= -15) {
			points[i].value = nil
		}
	}
	return points
}

// nearby keeps the points in the range, and on each side the nearest. If that is NaN, it keeps the nearest number too.
func (d draw) nearby(points []point) []point {
	d = d.widened()
	first, end := lastAt(points, d.from-1)+1, lastAt(points, d.to)+1
	nearest := func(i, step int) (found []point) {
		for ; i >= 0 && i < len(points); i += step {
			if found == nil || usable(points[i].value) {
				found = append(found, points[i])
			}
			if found[0].value == nil || usable(points[i].value) {
				break
			}
		}
		return found
	}
	before := nearest(first-1, -1)
	slices.Reverse(before)
	return slices.Concat(before, points[first:end], nearest(end, 1))
}

// track is a signal or an expression of one machine.
type track struct {
	points []point
	// inputs holds the points of each signal that it depends on.
	inputs [][]point
	value  func(held []any) any
	// passing holds all points that pass the Condition, as a counter sees them. weights is nil without a weight.
	passing, weights []point
}

func (d draw) trackOf(m machine, name string) track {
	if counter, weight, isWeighted := strings.Cut(name, ", "); isWeighted {
		t := d.trackOf(m, counter)
		t.weights = m.signals[weight]
		return t
	}
	derived, isDerived := derivations[name]
	if !isDerived {
		points := d.nearby(d.picked(m, name))
		passing := slices.DeleteFunc(d.picked(m, name), func(p point) bool { return p.value == nil })
		if (d.read == "raw" || d.read == "auto") && !d.steps {
			// Such a line shows nothing of the points that fail the Condition.
			points = slices.DeleteFunc(slices.Clone(points), func(p point) bool { return p.value == nil && p.at >= d.from })
		}
		return track{points, [][]point{points}, func(held []any) any { return held[0] }, passing, nil}
	}
	t := track{value: func(held []any) any { return derived.value(held) }}
	var times []int64
	for _, signal := range derived.signals {
		// An expression looks for its last value among the 101 points of each input before the range.
		all, nearby := m.signals[signal], d.nearby(m.signals[signal])
		first := lastAt(all, d.widened().from-1) + 1
		t.inputs = append(t.inputs, slices.Concat(all[max(0, first-101):first], nearby[lastAt(nearby, d.widened().from-1)+1:]))
		for _, p := range t.inputs[len(t.inputs)-1] {
			times = append(times, p.at)
		}
	}
	slices.Sort(times)
	for _, at := range slices.Compact(times) {
		t.points = append(t.points, point{at, t.held(d, at)})
	}
	t.passing = t.points
	return t
}

// counts reports whether a counter's reading holds at a time.
func (t track) counts(d draw, at int64) bool {
	if len(t.inputs) > 1 {
		return t.held(d, at) != nil
	}
	return d.held(t.passing, at) != nil
}

// weightAt returns nil where the weight has no value.
func (t track) weightAt(d draw, at int64) any {
	if t.weights == nil {
		return 1.0
	}
	return d.held(t.weights, at)
}

func (t track) held(d draw, at int64) any {
	values := make([]any, len(t.inputs))
	for i, input := range t.inputs {
		if values[i] = d.held(input, at); values[i] == nil {
			return nil
		}
	}
	return t.value(values)
}

// end is the present, or the last time in the range of a point that counts, if that is later.
func (t track) end(d draw, counts func(value any) bool) int64 {
	for _, p := range slices.Backward(t.points) {
		if p.at >= d.from && p.at <= d.to && counts(p.value) {
			return max(d.now, p.at)
		}
	}
	return d.now
}

// groupAt returns the value of Split by value, which is "" without one, or nil if While is false.
func (d draw) groupAt(m machine, at int64) any {
	return d.groupOf(func(signal string) any { return d.held(m.signals[signal], at) })
}

func (d draw) groupOf(held func(signal string) any) any {
	for _, text := range d.conditions {
		signal, _, _ := strings.Cut(text, " ")
		if value := held(signal); value == nil || !conditions[text](value) {
			return nil
		}
	}
	if d.byValue == "" {
		return ""
	}
	return held(d.byValue)
}

// slot is the time [from, end), in which nothing changes.
type slot struct {
	from, end int64
	group     any
}

// slots cuts the range at each point and each expiry of any signal, and at some more times.
func (d draw) slots(m machine, cuts ...int64) (all []slot) {
	cuts = append(slices.Clip(cuts), d.from, d.to+1, d.stop(), d.now)
	for _, points := range m.signals {
		for _, p := range points[lastAt(points, d.from-d.holdFor-1)+1 : lastAt(points, d.to)+1] {
			cuts = append(cuts, p.at, p.at+d.holdFor)
		}
	}
	cuts = slices.DeleteFunc(cuts, func(at int64) bool { return at < d.from || at > d.to+1 })
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	for i, at := range cuts[:len(cuts)-1] {
		all = append(all, slot{at, cuts[i+1], d.groupAt(m, at)})
	}
	return all
}

// episode is the time [from, end) of one group, joined across short gaps.
type episode struct {
	from, end int64
	group     any
}

// episodes returns those around the range that are long enough. One that goes on has the end never.
func (d draw) episodes(m machine) (all []*episode) {
	wide, latest := d.widened(), map[any]*episode{}
	wide.from--
	for _, s := range wide.slots(m) {
		if s.end > wide.to {
			s.end = never
		}
		if e := latest[s.group]; e != nil && s.from-e.end <= d.mergeWithin {
			e.end = s.end
		} else if s.group != nil {
			latest[s.group] = &episode{s.from, s.end, s.group}
			all = append(all, latest[s.group])
		}
	}
	return slices.DeleteFunc(all, func(e *episode) bool { return max(0, min(e.end, d.now)-e.from) < d.minDuration })
}

// groupsIn lists the values of Split by value that hold in some slot.
func (d draw) groupsIn(slots []slot) []string {
	if d.byValue == "" {
		return []string{""}
	}
	seen := map[string]bool{}
	for _, s := range slots {
		if s.group != nil {
			seen[s.group.(string)] = true
		}
	}
	return slices.Sorted(maps.Keys(seen))
}

// edges returns the start of each bucket that the range touches, with some earlier ones, and the end of the last. It reads
// the wall clock every quarter of an hour.
func (d draw) edges(earlier int) []int64 {
	zone, _ := time.LoadLocation(d.zone)
	// bucketAt numbers the buckets of the wall clock, and says whether a time is a whole number of intervals.
	bucketAt := func(at int64) (bucket int64, isWhole bool) {
		_, seconds := time.UnixMilli(at).In(zone).Zone()
		wall, length := at+int64(seconds)*1000-d.offset, intervals[d.interval]
		switch d.interval {
		case "1mo":
			return int64(time.UnixMilli(wall).UTC().Month()), false
		case "1w":
			wall += 3 * day // 1970 began on a Thursday.
		}
		return wall / length, wall%length == 0
	}
	const quarter = 15 * minute
	isEdge := func(at int64) bool {
		before, _ := bucketAt(at - quarter)
		bucket, isWhole := bucketAt(at)
		// A bucket of up to an hour starts only when the clock shows its time.
		return isWhole || (bucket != before && d.interval != "15m" && d.interval != "1h")
	}
	var edges []int64
	for at := d.from - d.from%quarter; len(edges) <= earlier; at -= quarter {
		if isEdge(at) {
			edges = slices.Insert(edges, 0, at)
		}
	}
	for at := d.from - d.from%quarter + quarter; edges[len(edges)-1] <= d.to; at += quarter {
		if isEdge(at) {
			edges = append(edges, at)
		}
	}
	return edges
}
