package held

import (
	"cmp"
	"maps"
	"slices"
)

// seriesKey names a series of the result. The value is that of byValue.
type seriesKey struct{ owner, value, signal, aggregate string }

// values holds a series' values by second. One without a time is at timeless.
type values map[int]any

const timeless = -1 << 40

// candidate is one machine's series for one byValue value.
type candidate struct {
	track
	key seriesKey
}

func (w world) candidates(d draw) (all []candidate) {
	for _, machine := range machines {
		group, seen := groupsOf(d, w[machine]), map[string]bool{}
		for _, value := range group {
			if text, holds := value.(string); holds || d.byValue == "" {
				seen[text] = true
			}
		}
		for _, name := range d.signals {
			t := trackOf(d, w[machine], name, group)
			for _, value := range slices.Sorted(maps.Keys(seen)) {
				all = append(all, candidate{t, seriesKey{owner: machine, value: value, signal: name}})
			}
		}
	}
	return all
}

// occurs reports whether a candidate's byValue value holds at some time from a second on.
func (c candidate) occurs(d draw, from int) bool {
	return d.byValue == "" || slices.Contains(c.group[from:d.last()+1], any(c.key.value))
}

// rank returns the candidates that having and top leave, or false if a tie decides.
func rank(d draw, all []candidate) (winners []candidate, isDecided bool) {
	if d.top == 0 && !d.having {
		return all, true
	}
	scores := map[seriesKey]float64{}
	for _, c := range all {
		if !c.occurs(d, d.from) {
			continue
		}
		value := c.aggregate(d, d.rankBy, c.key.value, d.from, d.last()+1)
		if value == (zeroOrNull{}) && !d.having {
			return nil, false
		}
		if value != nil && (!d.having || number(value) > havingAbove) {
			scores[c.key], winners = number(value), append(winners, c)
		}
	}
	slices.SortFunc(winners, func(a, b candidate) int { return cmp.Compare(scores[a.key], scores[b.key]) })
	if d.order == "desc" {
		slices.Reverse(winners)
	}
	if d.top == 0 || len(winners) <= d.top {
		return winners, true
	}
	return winners[:d.top], scores[winners[d.top-1].key] != scores[winners[d.top].key]
}

// firstRead is the first second that the buckets cover.
func (d draw) firstRead() int {
	if d.window == 0 {
		return d.from
	}
	return d.from - d.from%d.interval + d.interval - d.window
}

func (c candidate) buckets(d draw, aggregate string) values {
	if d.interval == 0 {
		return values{timeless: c.aggregate(d, aggregate, c.key.value, d.from, d.last()+1)}
	}
	all, first, total := values{}, d.from-d.from%d.interval, any(zeroOrNull{})
	d.from = d.firstRead()
	for s := first; s <= d.last(); s += d.interval {
		end := s + d.interval
		all[s] = c.aggregate(d, aggregate, c.key.value, end-max(d.window, d.interval), end)
		if value, isNumber := all[s].(float64); isNumber {
			total = number(total) + value
		}
		if d.cumulative {
			all[s] = total
		}
	}
	return all
}

// rawPoints leaves out the nulls, which checkGaps looks at.
func (c candidate) rawPoints(d draw) values {
	all := values{}
	for s := d.from; s <= d.last(); s++ {
		begins := (s == d.from && (d.carryIn || d.steps)) || (d.steps && s > d.from && c.group[s-1] != c.group[s])
		if c.group[s] == c.key.value && (usable(c.points[s]) || begins || (d.steps && s == d.last())) {
			all[s] = c.held[s]
		}
	}
	return all
}

func (c candidate) latest(d draw) values {
	s := d.last()
	if c.group[s] != c.key.value {
		return nil
	}
	value := c.held[s]
	// The latest value of a signal passes over a NaN.
	for ; !c.isFormula && s >= 0 && value == nil && (d.holdFor == 0 || d.last() < s+d.holdFor); s-- {
		if usable(c.points[s]) {
			value = c.points[s]
		}
	}
	return values{timeless: value}
}

func expectSeries(d draw, candidates []candidate) map[seriesKey]values {
	want := map[seriesKey]values{}
	for _, c := range candidates {
		switch d.read {
		case "raw":
			want[c.key] = c.rawPoints(d)
		case "latest":
			want[c.key] = c.latest(d)
		case "sampled":
			want[c.key] = values{}
			for s := (d.from + d.interval - 1) / d.interval * d.interval; s <= d.last(); s += d.interval {
				want[c.key][s] = c.sample(d, c.key.value, s)
			}
		}
		for _, aggregate := range d.aggregates {
			c.key.aggregate = aggregate
			if c.occurs(d, d.firstRead()) && (c.key.signal != "state" || slices.Contains(anyType, aggregate)) {
				want[c.key] = c.buckets(d, aggregate)
			}
		}
	}
	if d.combine != "" {
		return combined(d, want)
	}
	return want
}

// unknown is a combined value that depends on whether a zeroOrNull is 0 or null.
type unknown struct{}

func combined(d draw, each map[seriesKey]values) map[seriesKey]values {
	members := map[seriesKey]map[int][]any{}
	for key, own := range each {
		if key.owner = siteOf(key.owner); !d.bySite {
			key.owner = "all"
		}
		if members[key] == nil {
			members[key] = map[int][]any{}
		}
		for s, value := range own {
			members[key][s] = append(members[key][s], value)
		}
	}
	want := map[seriesKey]values{}
	for key, rows := range members {
		want[key] = values{}
		for s, row := range rows {
			row = slices.DeleteFunc(row, func(v any) bool { return v == nil })
			switch {
			case slices.Contains(row, any(zeroOrNull{})):
				want[key][s] = unknown{}
			case d.combine == "count" && len(row) == 0:
				want[key][s] = zeroOrNull{}
			case d.combine == "count":
				want[key][s] = float64(len(row))
			case len(row) > 0:
				want[key][s] = statistic(d.combine, row)
			}
		}
	}
	return want
}
