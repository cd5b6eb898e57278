package engine

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// draw is one random query. Its times and lengths are in milliseconds.
type draw struct {
	selection
	// The range includes both ends. It is the one that is read, after the time shift.
	from, to, shift, now int64
	read                 string
	pixels               int64

	// where picks the rows by their level: "sql", "computed" or none.
	where      string
	conditions []string
	byValue    string
	holdFor    int64
	// calls are the aggregates. With formulas, each has its own argument, and else it is taken of each signal.
	calls []call
	// formula is the expression on held values. With calls, hasFormulas says that their product is the result.
	formula     string
	hasFormulas bool

	interval, zone, fill string
	offset, fillFor, per int64
	window               int
	// carryIn is "true", "false" or empty.
	carryIn                  string
	steps                    bool
	whole, cumulative        bool
	restartBelow             float64
	rollover                 bool
	mergeWithin, minDuration int64

	combine string
	// standsIn is set for the devices of a combination.
	standsIn bool
	// top is -1 to sort only.
	top           int
	rankBy, order string
	having        bool
}

// call has an argument with a comma if its rises are weighted.
type call struct{ aggregate, argument string }

// conditions holds the meaning of each condition of While, given its signal's held value.
var conditions = map[string]func(v any) bool{
	"state = run":       func(v any) bool { return v == "run" },
	"state !=| run jam": func(v any) bool { return v != "run" && v != "jam" },
	"flow > 10.1":       func(v any) bool { return number(v) > 10.1 },
	"temp <= 5":         func(v any) bool { return number(v) <= 5 },
	"door = false":      func(v any) bool { return v == false },
	"batch =~ B[0-3]":   func(v any) bool { return v.(string) <= "B3" },
}

// derivation is the meaning of an expression on held values.
type derivation struct {
	signals []string
	value   func(v []any) float64
}

var derivations = map[string]derivation{
	"parts * 1":              {[]string{"parts"}, func(v []any) float64 { return number(v[0]) }},
	"flow * 1":               {[]string{"flow"}, func(v []any) float64 { return number(v[0]) }},
	"temp - flow":            {[]string{"temp", "flow"}, func(v []any) float64 { return math.Round(10*(number(v[0])-number(v[1]))) / 10 }},
	"flow * (state = 'run')": {[]string{"flow", "state"}, func(v []any) float64 { return number(v[0]) * number(v[1] == "run") }},
}

var (
	totals     = strings.Fields("sum count increase delta integral duration timeOn starts changes")
	levels     = strings.Fields("avg min max first last")
	aggregates = slices.Concat(levels, totals, strings.Fields("rate timeAvg share range median p90 stddev variance age"))
	intervals  = map[string]int64{"15m": 15 * minute, "1h": hour, "6h": 6 * hour, "1d": day, "1w": 7 * day}
)

// havingAbove is no value that an aggregate of these readings comes close to.
const havingAbove = 3.1415926

func oneOf[T any](t *rapid.T, label string, choices ...T) T {
	return rapid.SampledFrom(choices).Draw(t, label)
}

func someOf(t *rapid.T, label string, least, most int, choices ...string) []string {
	return rapid.SliceOfNDistinct(rapid.SampledFrom(choices), least, most, rapid.ID).Draw(t, label)
}

func (w world) drawQuery(t *rapid.T) draw {
	d := draw{
		read:    oneOf(t, "read", "aggregate", "aggregate", "aggregate", "aggregate", "episodes", "raw", "auto", "sampled", "latest"),
		pixels:  oneOf[int64](t, "pixels", 7, 25, 1000),
		byValue: oneOf(t, "byValue", "", "", "", "batch", "state"),
		holdFor: oneOf[int64](t, "holdFor", 0, 0, 0, 10*minute, 3*hour),
		shift:   oneOf[int64](t, "shift", 0, 0, 0, 2*hour),
		carryIn: oneOf(t, "carryIn", "", "", "true", "false"),
		zone:    oneOf(t, "zone", "UTC", "Europe/Berlin", "Asia/Kolkata", "Australia/Lord_Howe", "America/New_York"),
		per:     oneOf[int64](t, "per", 1000, hour), fill: "none",
	}
	d.restartBelow, d.rollover = oneOf(t, "restartBelow", 0.9, 0.9, 0.5, 0, 1), oneOf(t, "rollover", false, true)
	d.signals, d.machine = someOf(t, "signals", 1, 2, "temp", "flow", "level", "parts", "door", "state"), oneOf(t, "machine", "", "", "m1")
	if oneOf(t, "hasWhile", false, true) {
		d.conditions = someOf(t, "while", 1, 2, slices.Sorted(maps.Keys(conditions))...)
	}
	if d.hasFormulas = oneOf(t, "formulas", false, false, true); d.hasFormulas {
		d.signals, d.formula = []string{"temp"}, oneOf(t, "formula", slices.Sorted(maps.Keys(derivations))...)
	} else {
		d.where = oneOf(t, "where", "", "", "", "sql", "computed")
	}
	reach := w.drawRange(t, &d)
	switch d.read {
	case "aggregate":
		d.drawCalls(t)
		d.drawBuckets(t, reach)
		if slices.ContainsFunc(d.calls, func(c call) bool { return c.aggregate == "starts" }) {
			d.drawEpisodeRules(t)
		}
	case "episodes":
		if d.conditions == nil && d.byValue == "" {
			d.byValue = "state"
		}
		d.drawCalls(t)
		d.drawEpisodeRules(t)
	case "raw", "auto":
		d.steps = oneOf(t, "steps", false, true)
	case "sampled":
		d.interval, d.fill = oneOf(t, "interval", "1h", "6h", "1d"), oneOf(t, "fill", "none", "linear", "zero")
	}
	d.drawFleet(t)
	return d
}

func (d *draw) drawEpisodeRules(t *rapid.T) {
	d.mergeWithin, d.minDuration = oneOf[int64](t, "mergeWithin", 0, 15*minute), oneOf[int64](t, "minDuration", 0, 5*minute)
}

func (w world) drawRange(t *rapid.T, d *draw) (reach int64) {
	reach = oneOf[int64](t, "reach", 2*hour, 5*hour, 2*day, 20*day)
	middle, step := oneOf(t, "middle", append(slices.Clone(hotSpots), w.present, w.present+2*hour)...), oneOf[int64](t, "step", minute, 15*minute, hour)
	d.from = middle - rapid.Int64Range(0, reach/step).Draw(t, "before")*step
	d.to = middle + rapid.Int64Range(1, reach/step).Draw(t, "after")*step - oneOf[int64](t, "short", 0, 1)
	if middle >= w.present && d.zone != "UTC" {
		d.zone = "Asia/Kolkata" // It has no clock change, so the test is the same on every day of the year.
	}
	return reach
}

func (d *draw) drawCalls(t *rapid.T) {
	hasConditions := d.conditions != nil || d.byValue != ""
	allowed := slices.DeleteFunc(slices.Clone(aggregates), func(name string) bool {
		return (name == "starts" && !hasConditions) || (name == "age" && (hasConditions || d.hasFormulas))
	})
	for _, name := range someOf(t, "aggregates", 1, 2, allowed...) {
		d.calls = append(d.calls, call{aggregate: name})
		arguments := []string{d.formula, "temp", "flow", "parts"}
		if name == "increase" || name == "rate" {
			arguments = append(arguments, "parts, flow", "parts, door")
			arguments = slices.DeleteFunc(arguments, func(argument string) bool { return strings.Contains(argument, "* (") })
		}
		if d.hasFormulas {
			d.calls[len(d.calls)-1].argument = oneOf(t, "argument", arguments...)
		}
	}
}

func (d *draw) drawBuckets(t *rapid.T, reach int64) {
	if d.interval = oneOf(t, "interval", "1h", "15m", "6h", "1d", "1w", "1mo", "range"); reach > 2*day && d.interval == "15m" {
		d.interval = "1d"
	}
	if d.interval == "1d" || d.interval == "1mo" {
		d.offset = oneOf[int64](t, "offset", 0, 7*hour)
	}
	if intervals[d.interval] > 0 {
		d.window = oneOf(t, "window", 0, 0, 0, 2, 5)
	}
	isNoTotal := func(c call) bool {
		return !slices.Contains(totals, c.aggregate) || (c.aggregate == "delta" && d.carryIn == "false")
	}
	d.cumulative = d.window == 0 && !slices.ContainsFunc(d.calls, isNoTotal) && oneOf(t, "cumulative", false, true)
	d.fill, d.fillFor = oneOf(t, "fill", "none", "previous", "linear", "zero"), oneOf[int64](t, "fillFor", 0, 2*hour)
	d.whole, d.by = oneOf(t, "whole", false, false, true), oneOf(t, "pool", "", "", "site", "all")
}

func (d *draw) drawFleet(t *rapid.T) {
	if d.read != "raw" && d.read != "auto" && d.read != "episodes" && !slices.Contains(d.calls, call{aggregate: "age"}) {
		if d.combine = oneOf(t, "combine", "", "", "", "", "", "", "sum", "avg", "min", "max", "count"); d.combine != "" {
			d.by = oneOf(t, "group", "site", "all")
		}
	}
	if oneOf(t, "ranks", false, false, false, true) {
		d.top, d.having = oneOf(t, "top", 0, 1, 2, -1), oneOf(t, "having", false, true)
		d.rankBy, d.order = oneOf(t, "by", "avg", "max", "last", "duration", "integral"), oneOf(t, "order", "desc", "asc")
		if d.read == "episodes" && d.having && len(d.signals) > 1 {
			d.order = "desc"
		}
	}
}

// fields returns the stored query, less its selection.
func (d draw) fields(p plant) rig.JSON {
	length := func(millis int64) string { return strings.TrimPrefix(fmt.Sprint(millis, "ms"), "0ms") }
	condition := func(text string) rig.JSON {
		words := strings.Fields(text)
		return rig.JSON{"key": words[0], "operator": words[1], "values": words[2:]}
	}
	var names []string
	var while []rig.JSON
	for _, c := range d.calls {
		names = append(names, c.aggregate)
	}
	for _, text := range d.conditions {
		while = append(while, condition(text))
	}
	q := rig.JSON{
		"read": d.read, "aggregates": names, "while": while, "byValue": d.byValue, "holdFor": length(d.holdFor),
		"interval": d.interval, "timezone": d.zone, "offset": length(d.offset), "timeShift": length(d.shift), "per": length(d.per),
		"window": length(int64(d.window) * intervals[d.interval]), "fill": d.fill, "fillFor": length(d.fillFor),
		"carryIn": d.carryIn, "steps": d.steps, "wholeBuckets": d.whole, "cumulative": d.cumulative, "combine": d.combine,
		"restartBelow": d.restartBelow, "mergeWithin": length(d.mergeWithin), "minDuration": length(d.minDuration),
		"formulas": d.formulas(),
	}
	if d.rollover {
		q["rollover"] = modulus
	}
	if d.where != "" {
		q["where"] = "level > -5 or level < -15"
	}
	if d.where == "computed" && !strings.Contains(p.name, "V012") {
		// The server cannot apply this one while it scans, and takes another plan.
		q["where"] = "level + 5 > 0 or level + 15 < 0"
	}
	key := d.rankBy
	if d.hasFormulas && d.calls != nil {
		key = "f"
	}
	if d.top != 0 {
		q["top"] = rig.JSON{"count": strings.TrimPrefix(fmt.Sprint(d.top), "-1"), "by": key, "order": d.order}
	}
	if d.having {
		q["having"] = []rig.JSON{condition(fmt.Sprint(key, " > ", havingAbove))}
	}
	return q
}

// formulas gives f, and with aggregates also g, which is twice f.
func (d draw) formulas() []rig.JSON {
	var factors []string
	for _, c := range d.calls {
		factors = append(factors, c.aggregate+"("+c.argument+")")
	}
	switch {
	case !d.hasFormulas:
		return nil
	case factors == nil:
		return []rig.JSON{{"name": "f", "expression": d.formula}}
	}
	return []rig.JSON{{"name": "f", "expression": strings.Join(factors, " * ")}, {"name": "g", "expression": "f * 2"}}
}
