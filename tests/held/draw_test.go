package held

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// draw is one random query. Its times are seconds from start.
type draw struct {
	// from and stop bound the range. It ends on stop if inclusive, and else a millisecond before.
	from, stop               int
	inclusive                bool
	read                     string
	signals, aggregates      []string
	conditions               []string
	byValue, formula         string
	interval, window, shift  int
	holdFor, per             int
	mergeWithin, minDuration int
	carryIn, steps, linear   bool
	rollover, cumulative     bool
	combine                  string
	bySite                   bool
	top                      int
	rankBy, order            string
	having                   bool
}

// last is the last second whose points lie in the range.
func (d draw) last() int {
	if d.inclusive {
		return d.stop
	}
	return d.stop - 1
}

// conditions holds the meaning of each condition, given its signal's held value.
var conditions = map[string]func(v any) bool{
	"state = run":       func(v any) bool { return v == "run" },
	"state !=| run jam": func(v any) bool { return v != "run" && v != "jam" },
	"power > 40":        func(v any) bool { return v.(float64) > 40 },
	"temp <= 95":        func(v any) bool { return v.(float64) <= 95 },
	"door = true":       func(v any) bool { return v == true },
	"batch =~ B[0-3]":   func(v any) bool { return v.(string) <= "B3" },
}

// derivation is the meaning of an expression on two held values.
type derivation struct {
	a, b  string
	value func(a, b any) float64
}

var derivations = map[string]derivation{
	"temp - power":            {"temp", "power", func(a, b any) float64 { return number(a) - number(b) }},
	"power * (state = 'run')": {"power", "state", func(a, b any) float64 { return number(a) * number(b == "run") }},
}

var (
	totals     = strings.Fields("sum count increase integral duration timeOn starts changes")
	aggregates = append(strings.Fields("avg min max first last rate timeAvg share delta median p90 range"), totals...)
	anyType    = strings.Fields("count first last changes duration share starts")
)

func drawQuery(t *rapid.T) draw {
	text := func(label string, choices ...string) string { return rapid.SampledFrom(choices).Draw(t, label) }
	pick := func(label string, choices ...int) int { return rapid.SampledFrom(choices).Draw(t, label) }
	some := func(label string, least int, choices ...string) []string {
		return rapid.SliceOfNDistinct(rapid.SampledFrom(choices), least, 2, rapid.ID).Draw(t, label)
	}
	d := draw{
		read:       text("read", "aggregate", "aggregate", "episodes", "raw", "sampled", "latest"),
		signals:    some("signals", 1, "temp", "power", "parts", "state", "door"),
		conditions: some("while", 0, slices.Sorted(maps.Keys(conditions))...),
		byValue:    text("byValue", "", "", "batch", "state"),
		holdFor:    pick("holdFor", 0, 0, 90, 1000),
		shift:      pick("shift", 0, 0, 0, 7200),
		carryIn:    pick("carryIn", 1, 0) == 1,
		rollover:   pick("rollover", 0, 1) == 1,
		per:        pick("per", 1, 3600),
		from:       600*rapid.IntRange(18, 50).Draw(t, "from") + pick("late", 0, 0, 77),
		inclusive:  pick("inclusive", 0, 1) == 1,
	}
	d.stop = min(d.from/600+pick("length", 60, 7, 1), seconds/600-1) * 600
	if d.inclusive {
		d.stop += 31
	}
	if pick("formula", 0, 0, 1) == 1 {
		d.formula, d.signals = text("expression", slices.Sorted(maps.Keys(derivations))...), []string{"temp"}
	}
	if d.read == "episodes" && len(d.conditions) == 0 && d.byValue == "" {
		d.byValue = "state"
	}
	if d.read == "aggregate" || d.read == "episodes" {
		d.aggregates = some("aggregates", 1, aggregates...)
		if len(d.conditions) == 0 && d.byValue == "" && slices.Contains(d.aggregates, "starts") {
			d.conditions = []string{"state = run"}
		}
	}
	switch d.read {
	case "aggregate":
		d.interval = pick("interval", 600, 3600, 0)
		d.window = d.interval * pick("window", 0, 0, 3)
		isNoTotal := func(name string) bool { return !slices.Contains(totals, name) }
		d.cumulative = d.window == 0 && !slices.ContainsFunc(d.aggregates, isNoTotal) && pick("cumulative", 1, 0) == 1
	case "episodes":
		d.mergeWithin, d.minDuration = pick("mergeWithin", 0, 120), pick("minDuration", 0, 100)
		return d
	case "raw":
		d.steps = pick("steps", 0, 1) == 1
	case "sampled":
		d.interval, d.linear = pick("interval", 60, 600), d.formula == "" && pick("linear", 0, 1) == 1
	}
	if slices.Contains(d.signals, "state") {
		return d
	}
	if d.read != "raw" {
		d.combine, d.bySite = text("combine", "", "", "", "sum", "avg", "min", "max", "count"), pick("bySite", 0, 1) == 1
	}
	if d.formula == "" && d.combine == "" {
		d.top, d.having = pick("top", 0, 0, 1, 2), pick("having", 0, 0, 1) == 1
		d.rankBy, d.order = text("by", "avg", "duration", "integral"), text("order", "desc", "asc")
	}
	return d
}

// havingAbove is the bound of having.
const havingAbove = 45

func (p *plant) stored(d draw) rig.JSON {
	length := func(seconds int) string {
		if seconds == 0 {
			return ""
		}
		return fmt.Sprint(seconds, "s")
	}
	q := p.query("*", strings.Join(d.signals, " "), while(d.conditions...), rig.JSON{
		"read": d.read, "aggregates": d.aggregates, "byValue": d.byValue, "holdFor": length(d.holdFor), "per": length(d.per),
		"interval": cmp.Or(length(d.interval), "range"), "window": length(d.window), "timeShift": length(d.shift),
		"mergeWithin": length(d.mergeWithin), "minDuration": length(d.minDuration),
		"carryIn": d.carryIn, "steps": d.steps, "cumulative": d.cumulative, "combine": d.combine,
	})
	if d.rollover {
		q["rollover"] = modulus
	}
	if d.linear {
		q["fill"] = "linear"
	}
	if d.combine != "" && d.bySite {
		maps.Copy(q, p.bySite())
	} else if d.combine != "" {
		maps.Copy(q, p.all())
	}
	if d.top > 0 {
		q["top"] = rig.JSON{"count": d.top, "by": d.rankBy, "order": d.order}
	}
	if d.having {
		q["having"] = []rig.JSON{condition(fmt.Sprint(d.rankBy, " > ", havingAbove))}
	}
	if d.formula != "" {
		pairs := []string{"f", d.formula}
		if d.aggregates != nil {
			pairs = nil
		}
		for _, aggregate := range d.aggregates {
			pairs = append(pairs, aggregate+"(f)", aggregate+"("+d.formula+")")
		}
		maps.Copy(q, formulas(pairs...))
	}
	return q
}
