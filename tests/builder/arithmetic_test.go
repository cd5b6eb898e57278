package builder

import (
	"cmp"
	"math"
	"slices"
	"time"
)

// This file works out answers the slow and plain way, and shares no code with the plugin.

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

func between(points []point, first, last int64) []point {
	return slices.DeleteFunc(slices.Clone(points), func(p point) bool { return p.at < first || p.at > last })
}

// history is one device's points in the range, and the one carried into it.
type history struct {
	points  []point
	carried *point
}

// chain is the points with the carried one at the range's start.
func (h history) chain(from int64) []point {
	if h.carried == nil {
		return h.points
	}
	return append([]point{{from, h.carried.value}}, h.points...)
}

// valueOf returns every right value of one bucket: several, where devices have points at the same time. None means null.
func valueOf(aggregate string, members []history, bucket span, from, to int64) []any {
	var inside []point
	for _, h := range members {
		inside = append(inside, between(h.points, bucket.start, bucket.end-1)...)
	}
	stop := to
	if to%1000 == 999 {
		stop++
	}
	start, end := max(bucket.start, from), min(bucket.end, stop)

	var rise, changes, area, held, on float64
	holding := false
	var atTheEnd []point
	for _, h := range members {
		chain := h.chain(from)
		if before := between(chain, from, bucket.end-1); len(before) > 0 {
			atTheEnd = append(atTheEnd, before[len(before)-1])
		}
		for i, p := range chain {
			if i > 0 && p.at >= bucket.start && p.at < bucket.end {
				step := p.number() - chain[i-1].number()
				rise += map[bool]float64{true: step, false: p.number()}[step >= 0]
				changes += map[bool]float64{true: 1}[p.value != chain[i-1].value]
			}
			until := end
			if i+1 < len(chain) {
				until = min(end, chain[i+1].at)
			}
			length := float64(max(0, until-max(start, p.at))) / 1000
			area, held, holding = area+p.number()*length, held+length, holding || p.at < bucket.end
			on += map[bool]float64{true: length}[p.number() != 0]
		}
	}
	switch {
	case aggregate == "count":
		return []any{float64(len(inside))}
	case aggregate == "timeAvg" && held > 0:
		return []any{area / held}
	case aggregate == "timeAvg":
		return statisticOf("avg", atTheEnd)
	case aggregate == "timeOn" && holding:
		return []any{on}
	case len(inside) == 0:
		return nil
	case aggregate == "increase":
		return []any{rise}
	case aggregate == "rate" && end > start:
		return []any{rise / (float64(end-start) / 1000)}
	case aggregate == "changes":
		return []any{changes}
	}
	return statisticOf(aggregate, inside)
}

func statisticOf(aggregate string, points []point) []any {
	if len(points) == 0 {
		return nil
	}
	byValue := func(a, b point) int { return cmp.Compare(a.number(), b.number()) }
	byTime := func(a, b point) int { return cmp.Compare(a.at, b.at) }
	at := func(p point) (values []any) {
		for _, same := range between(points, p.at, p.at) {
			values = append(values, same.value)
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

// fill fills empty buckets. seed is the carried value, measured at seedTime.
func fill(kind string, values [][]any, buckets []span, seed []any, seedTime, limit int64, field string) [][]any {
	out := slices.Clone(values)
	for i := range values {
		if values[i] != nil {
			continue
		}
		left, leftTime := seed, seedTime
		if kind == "linear" {
			leftTime = buckets[0].start
		}
		for k := range i {
			if values[k] != nil {
				left, leftTime = values[k], buckets[k].start
			}
		}
		right := slices.IndexFunc(values[i:], func(v []any) bool { return v != nil })
		switch {
		case kind == "zero" && field == "number":
			out[i] = []any{0.0}
		case kind == "zero" && field == "boolean":
			out[i] = []any{false}
		case kind == "previous" && (limit == 0 || buckets[i].start-leftTime <= limit):
			out[i] = left
		case kind == "linear" && field == "number" && i == 0:
			out[i] = left
		case kind == "linear" && field == "number" && right >= 0:
			share := float64(buckets[i].start-leftTime) / float64(buckets[i+right].start-leftTime)
			for _, a := range left {
				for _, b := range values[i+right] {
					out[i] = append(out[i], a.(float64)+share*(b.(float64)-a.(float64)))
				}
			}
		}
	}
	return out
}
