package builder

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"time"
)

// This file works out results the slow and plain way, and shares no code with the plugin.

type span struct{ start, end int64 }

// bucketsOf walks the range a quarter of an hour at a time and watches the wall clock.
func bucketsOf(from, to int64, interval string, offset time.Duration, zone *time.Location) []span {
	if interval == "range" {
		return []span{{from, to + 1}}
	}
	startsBucket := func(at int64) bool {
		wall := time.UnixMilli(at).In(zone)
		wall = time.Date(wall.Year(), wall.Month(), wall.Day(), wall.Hour(), wall.Minute(), 0, 0, time.UTC).Add(-offset)
		midnight := wall.Hour() == 0 && wall.Minute() == 0
		return map[string]bool{
			"15m": true, "1h": wall.Minute() == 0, "6h": wall.Minute() == 0 && wall.Hour()%6 == 0,
			"1d": midnight, "1w": midnight && wall.Weekday() == time.Monday, "1mo": midnight && wall.Day() == 1,
		}[interval]
	}
	const quarter = 15 * minute
	start := from - from%quarter
	for !startsBucket(start) {
		start -= quarter
	}
	var spans []span
	for end := start + quarter; start <= to; end += quarter {
		if startsBucket(end) {
			spans, start = append(spans, span{start, end}), end
		}
	}
	return spans
}

// firstFrom returns the index of the first point at or after a time.
func firstFrom(points []point, at int64) int {
	return sort.Search(len(points), func(i int) bool { return points[i].at >= at })
}

// between returns the points from first to last, both included.
func between(points []point, first, last int64) []point {
	start := firstFrom(points, first)
	return points[start:max(start, firstFrom(points, last+1))]
}

func lastOf(points []point, last int64) *point {
	if end := firstFrom(points, last+1); end > 0 {
		return &points[end-1]
	}
	return nil
}

func only(points []point, keep func(point) bool) []point {
	return slices.DeleteFunc(slices.Clone(points), func(p point) bool { return !keep(p) })
}

// history is all that one device has recorded of one field.
type history struct {
	// readings holds every point, passing those that meet the condition, and usable those of them that are not NaN.
	readings, passing, usable []point
}

func newHistory(readings []point) history {
	passing := only(readings, func(p point) bool { return !p.fails })
	return history{readings, passing, only(passing, point.usable)}
}

// carriedReading is the last reading before the range, unless it fails the condition.
func (h history) carriedReading(d draw) *point {
	if before := lastOf(h.readings, d.from-1); d.carry && before != nil && !before.fails {
		return before
	}
	return nil
}

// carried is the point from which rises, changes and fills start.
func (h history) carried(d draw) *point {
	if h.carriedReading(d) == nil {
		return nil
	}
	return lastOf(h.usable, d.from-1)
}

// following is the point after the range that a linear fill runs to.
func (h history) following(d draw) *point {
	for _, p := range h.readings[firstFrom(h.readings, d.to+1):] {
		if !d.carry || p.fails {
			return nil
		}
		if p.usable() {
			return &p
		}
	}
	return nil
}

func (h history) hasValue(d draw) bool {
	return h.carried(d) != nil || len(between(h.usable, d.from, d.to)) > 0
}

// steps calls visit for each point from first to last that has a point before it, in the range or carried into it.
func (h history) steps(d draw, first, last int64, visit func(before, after point)) {
	for i := firstFrom(h.usable, first); i < len(h.usable) && h.usable[i].at <= last; i++ {
		if i > 0 && (h.usable[i-1].at >= d.from || h.carried(d) != nil) {
			visit(h.usable[i-1], h.usable[i])
		}
	}
}

// endOf returns the present, or the last of the points up to last if that is later.
func endOf(d draw, points []point, last int64) int64 {
	if p := lastOf(points, last); p != nil && p.at >= d.from {
		return max(d.now, p.at)
	}
	return d.now
}

// endOfHolding is endOf for held time. Of several readings in a row that fail the condition, only the first matters.
func (h history) endOfHolding(d draw) int64 {
	points := between(h.readings, d.from, d.to)
	for n := len(points); n > 1 && points[n-1].fails && points[n-2].fails; n-- {
		points = points[:n-1]
	}
	return endOf(d, points, d.to)
}

func counterValue(d draw, aggregate string, members []history, bucket span) []any {
	start, stop := max(bucket.start, d.from), min(bucket.end, d.stop())
	rise, known, end := 0.0, false, int64(0)
	for _, h := range members {
		if !h.hasValue(d) {
			continue
		}
		end = max(end, endOf(d, h.usable, d.stop()))
		known = known || len(between(h.usable, start+1, min(bucket.end-1, d.to))) > 0
		h.steps(d, start+1, stop, func(before, after point) {
			old, fresh := before.number(), after.number()
			known = true
			if fresh < old && (d.restartBelow == 1 || (d.restartBelow > 0 && fresh < d.restartBelow*old)) {
				old = 0
			}
			rise += fresh - old
		})
	}
	seconds := float64(min(stop, end)-start) / 1000
	switch {
	case known && aggregate == "increase":
		return []any{rise}
	case known && seconds > 0:
		return []any{rise / seconds}
	}
	return nil
}

func heldValue(d draw, aggregate string, members []history, bucket span) []any {
	var area, held, on float64
	var started bool
	var inForce []point
	for _, h := range members {
		end := h.endOfHolding(d)
		start, stop := max(bucket.start, d.from), min(bucket.end, d.stop(), end)
		if !h.hasValue(d) || start > end {
			continue
		}
		chain := between(h.readings, start, min(bucket.end-1, d.to))
		if before := lastOf(h.readings, start-1); before != nil && (before.at >= d.from || h.carried(d) != nil) {
			chain = append([]point{*before}, chain...)
		}
		for i, p := range chain {
			started = true
			until := stop
			if i+1 < len(chain) {
				until = min(stop, chain[i+1].at)
			}
			if !p.usable() {
				continue
			}
			seconds := float64(max(0, until-max(start, p.at))) / 1000
			area, held = area+p.number()*seconds, held+seconds
			if p.number() != 0 {
				on += seconds
			}
			if i+1 == len(chain) {
				inForce = append(inForce, p)
			}
		}
	}
	switch {
	case !started:
		return nil
	case aggregate == "timeOn":
		return []any{on}
	case held > 0:
		return []any{area / held}
	}
	return statisticOf("avg", inForce)
}

// valueOf returns every right value of one bucket: several, where devices have points at the same time. None means null.
func valueOf(d draw, aggregate string, members []history, bucket span) []any {
	switch aggregate {
	case "increase", "rate":
		return counterValue(d, aggregate, members, bucket)
	case "timeOn", "timeAvg":
		return heldValue(d, aggregate, members, bucket)
	}
	first, last := max(bucket.start, d.from), min(bucket.end-1, d.to)
	var inside []point
	changes := 0.0
	for _, h := range members {
		inside = append(inside, between(h.usable, first, last)...)
		h.steps(d, first, last, func(before, after point) {
			if before.value != after.value {
				changes++
			}
		})
	}
	switch {
	case aggregate == "count":
		return []any{float64(len(inside))}
	case aggregate == "changes" && len(inside) > 0:
		return []any{changes}
	}
	return statisticOf(aggregate, inside)
}

func byTime(a, b point) int { return cmp.Compare(a.at, b.at) }

func statisticOf(aggregate string, points []point) []any {
	if len(points) == 0 {
		return nil
	}
	byValue := func(a, b point) int { return cmp.Compare(a.number(), b.number()) }
	at := func(p point) (values []any) {
		for _, other := range points {
			if other.at == p.at {
				values = append(values, other.value)
			}
		}
		return values
	}
	n, sum, squares := float64(len(points)), 0.0, 0.0
	for _, p := range points {
		sum += p.number()
	}
	for _, p := range points {
		squares += (p.number() - sum/n) * (p.number() - sum/n)
	}
	low, high := slices.MinFunc(points, byValue), slices.MaxFunc(points, byValue)
	values := map[string][]any{
		"avg": {sum / n}, "sum": {sum}, "min": {low.value}, "max": {high.value}, "range": {high.number() - low.number()},
		"first": at(slices.MinFunc(points, byTime)), "last": at(slices.MaxFunc(points, byTime)),
	}
	if n > 1 {
		values["variance"], values["stddev"] = []any{squares / (n - 1)}, []any{math.Sqrt(squares / (n - 1))}
	}
	return values[aggregate]
}

// neighbour is a known value beside an empty bucket. Without values there is none.
type neighbour struct {
	at     int64
	values []any
}

// fill fills the empty ones of the buckets. before and after lie outside the range.
func fill(d draw, values [][]any, buckets []span, before, after neighbour, kind string) {
	known := slices.Clone(values)
	left := before
	for i, bucket := range buckets {
		if known[i] != nil {
			left = neighbour{bucket.start, known[i]}
			continue
		}
		right := after
		if next := slices.IndexFunc(known[i:], func(v []any) bool { return v != nil }); next >= 0 {
			right = neighbour{buckets[i+next].start, known[i+next]}
		}
		switch {
		case d.fill == "zero" && kind == "number":
			values[i] = []any{0.0}
		case d.fill == "zero" && kind == "boolean":
			values[i] = []any{false}
		case d.fill == "previous" && (d.fillFor == 0 || bucket.start-left.at <= d.fillFor.Milliseconds()):
			values[i] = left.values
		case d.fill == "linear" && kind == "number":
			share := max(0, float64(bucket.start-left.at)/float64(right.at-left.at))
			for _, a := range left.values {
				for _, b := range right.values {
					values[i] = append(values[i], a.(float64)+share*(b.(float64)-a.(float64)))
				}
			}
		}
	}
}
