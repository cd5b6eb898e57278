package held

import (
	"math"
	"slices"
	"strings"
)

// This file works out one series second by second, and shares no code with the plugin.

func number(v any) float64 {
	if v == true {
		return 1
	}
	value, _ := v.(float64)
	return value
}

func usable(v any) bool { return v != nil && !math.IsNaN(number(v)) }

// holding gives the held value in each second.
func holding(points signal, holdFor int) signal {
	held, since := make(signal, seconds), -1
	for s := range seconds {
		if points[s] != nil {
			since = s
		}
		if since >= 0 && usable(points[since]) && (holdFor == 0 || s < since+holdFor) {
			held[s] = points[since]
		}
	}
	return held
}

// track is one signal or formula of one machine.
type track struct {
	points, held signal
	// group is, for each second, the byValue value, "" without byValue, or nil if the conditions are false.
	group     signal
	isFormula bool
}

func groupsOf(d draw, signals map[string]signal) signal {
	group := slices.Repeat(signal{""}, seconds)
	if d.byValue != "" {
		group = holding(signals[d.byValue], d.holdFor)
	}
	for _, text := range d.conditions {
		for s, value := range holding(signals[strings.Fields(text)[0]], d.holdFor) {
			if value == nil || !conditions[text](value) {
				group[s] = nil
			}
		}
	}
	return group
}

func trackOf(d draw, signals map[string]signal, name string, group signal) track {
	if d.formula == "" {
		return track{points: signals[name], held: holding(signals[name], d.holdFor), group: group}
	}
	t := track{points: make(signal, seconds), held: make(signal, seconds), group: group, isFormula: true}
	formula := derivations[d.formula]
	a, b := signals[formula.a], signals[formula.b]
	heldA, heldB := holding(a, d.holdFor), holding(b, d.holdFor)
	for s := range seconds {
		if heldA[s] != nil && heldB[s] != nil {
			t.held[s] = formula.value(heldA[s], heldB[s])
		}
		if a[s] != nil || b[s] != nil {
			t.points[s] = t.held[s]
		}
	}
	return t
}

// before gives the last reading before second s that a rise or a change starts from.
func (t track) before(d draw, s int) any {
	for s--; s >= 0 && (d.carryIn || s >= d.from); s-- {
		if s < d.from && t.isFormula {
			return t.held[s]
		}
		if usable(t.points[s]) {
			return t.points[s]
		}
	}
	return nil
}

func rise(d draw, from, to float64) float64 {
	switch {
	case to >= from || to >= 0.9*from:
		return to - from
	case d.rollover:
		return modulus - from + to
	}
	return to
}

// zeroOrNull is the value of a bucket in which nothing was there to be added up.
type zeroOrNull struct{}

// totalsOf is what some seconds add up to. Counted time is that which timeAvg and timeOn take.
type totalsOf struct {
	points                    []any
	active, duration, area    float64
	counted, countedArea, on  float64
	starts, changes, increase float64
	hasRise                   bool
	// firstCounted is the second from which time is counted.
	firstCounted int
}

// add works on the seconds from a up to b in which the group is g.
func (t track) add(d draw, g any, a, b int) (sum totalsOf) {
	sum.firstCounted = d.from
	for t.before(d, d.from) == nil && sum.firstCounted < seconds && !usable(t.points[sum.firstCounted]) {
		sum.firstCounted++
	}
	for s := a; s < b && s <= d.last(); s++ {
		if t.group[s] != g {
			continue
		}
		sum.starts += number(s > d.from && t.group[s-1] != g)
		if usable(t.points[s]) {
			previous := t.before(d, s)
			sum.points, sum.changes = append(sum.points, t.points[s]), sum.changes+number(previous != nil && previous != t.points[s])
		}
		if s == d.stop {
			continue
		}
		sum.active++
		if value := t.held[s]; value != nil {
			sum.duration, sum.area = sum.duration+1, sum.area+number(value)
			if s >= sum.firstCounted {
				sum.counted, sum.countedArea = sum.counted+1, sum.countedArea+number(value)
				sum.on += number(number(value) != 0)
			}
		}
		if next := t.points[s+1]; usable(next) && t.before(d, s+1) != nil {
			sum.increase, sum.hasRise = sum.increase+rise(d, number(t.before(d, s+1)), number(next)), true
		}
	}
	return sum
}

func (t track) aggregate(d draw, name string, g any, a, b int) any {
	a = max(a, d.from)
	sum := t.add(d, g, a, b)
	orNothing := func(value float64, known bool) any {
		if known {
			return value
		}
		return zeroOrNull{}
	}
	if value, found := map[string]any{
		"duration": sum.duration, "share": sum.duration / float64(min(b, d.stop)-a), "starts": sum.starts,
		"count":    float64(len(sum.points)),
		"integral": orNothing(sum.area/float64(d.per), sum.duration > 0),
		"timeOn":   orNothing(sum.on, sum.counted > 0),
		"increase": orNothing(sum.increase, sum.hasRise),
		"rate":     orNothing(sum.increase/sum.active*float64(d.per), sum.hasRise),
	}[name]; found {
		return value
	}
	holdsAtEnd := d.inclusive && b > d.stop && t.group[d.stop] == g && t.held[d.stop] != nil && sum.firstCounted <= d.stop
	switch {
	case name == "timeAvg" && sum.counted > 0:
		return sum.countedArea / sum.counted
	case name == "timeAvg" && holdsAtEnd:
		return number(t.held[d.stop])
	case name == "timeAvg" || len(sum.points) == 0:
		return nil
	case name == "changes":
		return sum.changes
	}
	return statistic(name, sum.points)
}

func statistic(name string, points []any) any {
	var sorted []float64
	sum := 0.0
	for _, value := range points {
		sorted, sum = append(sorted, number(value)), sum+number(value)
	}
	slices.Sort(sorted)
	n := len(points)
	percentile := func(share float64) float64 {
		rank := share * float64(n-1)
		lower, upper := sorted[int(rank)], sorted[int(math.Ceil(rank))]
		return lower + (rank-math.Floor(rank))*(upper-lower)
	}
	return map[string]any{
		"avg": sum / float64(n), "sum": sum, "min": sorted[0], "max": sorted[n-1], "range": sorted[n-1] - sorted[0],
		"first": points[0], "last": points[n-1], "delta": number(points[n-1]) - number(points[0]),
		"median": percentile(0.5), "p90": percentile(0.9),
	}[name]
}

// sample gives the value at second s, if the group is g.
func (t track) sample(d draw, g any, s int) any {
	_, isNumber := t.held[s].(float64)
	if t.group[s] != g {
		return nil
	}
	if !d.linear || !isNumber || t.points[s] != nil {
		return t.held[s]
	}
	before, after := s, s
	for t.points[before] == nil {
		before--
	}
	for after < seconds && t.points[after] == nil {
		after++
	}
	if after == seconds || !usable(t.points[after]) || (d.holdFor > 0 && after-before > d.holdFor) {
		return nil
	}
	from, to := number(t.points[before]), number(t.points[after])
	return from + (to-from)*float64(s-before)/float64(after-before)
}

type episode struct {
	from, stop int
	group      any
}

func episodesOf(d draw, group signal) (all []episode) {
	latest := map[any]int{}
	for s := d.from; s <= d.last(); s++ {
		if group[s] == nil {
			continue
		}
		if i, known := latest[group[s]]; known && s-all[i].stop <= d.mergeWithin {
			all[i].stop = min(s+1, d.stop)
		} else {
			latest[group[s]] = len(all)
			all = append(all, episode{s, min(s+1, d.stop), group[s]})
		}
	}
	return slices.DeleteFunc(all, func(e episode) bool { return e.stop-e.from < max(1, d.minDuration) })
}
