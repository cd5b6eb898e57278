package builder

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// draw is one random query.
type draw struct {
	from, to        int64
	fields          []string
	read            string
	carry, whole    bool
	condition       string // on the field i: "where", "computed", "filter" or none
	onlySite, merge string
	onlyUnit        string
	aggregates      []string
	interval, fill  string
	offset, fillFor time.Duration
	zone            string
	restartBelow    float64
	pixels          int64
	// now is set when the query runs.
	now int64
}

// stop is the range's end for lengths of time.
func (d draw) stop() int64 {
	if d.to%1000 == 999 {
		return d.to + 1
	}
	return d.to
}

func (d draw) timed() bool {
	return d.interval != "range" && !slices.Equal(d.aggregates, []string{"age"})
}

func (d draw) passes(i float64) bool {
	return i > -5 || (d.condition != "filter" && i < -30)
}

var aggregateNames = strings.Fields("avg min max sum count first last increase rate timeAvg timeOn age range stddev variance changes")

func drawQuery(t *rapid.T) draw {
	one := func(label string, choices ...string) string { return rapid.SampledFrom(choices).Draw(t, label) }
	d := draw{
		fields:    rapid.SliceOfNDistinct(rapid.SampledFrom(fieldNames), 1, 3, rapid.ID).Draw(t, "fields"),
		read:      one("read", "aggregate", "aggregate", "aggregate", "auto", "raw", "latest"),
		condition: one("condition", "", "where", "", "computed", "filter"),
		carry:     rapid.Bool().Draw(t, "carry"),
		onlySite:  one("site", "", "", "north"),
		onlyUnit:  one("unit", "", "u0"),
		pixels:    rapid.SampledFrom([]int64{7, 25, 1000}).Draw(t, "pixels"),
	}
	reach := rapid.SampledFrom([]int64{2 * hour, 2 * day, 20 * day}).Draw(t, "reach")
	middle := rapid.SampledFrom(append([]int64{present, present + 2*hour}, hotSpots...)).Draw(t, "middle")
	step := rapid.SampledFrom([]int64{minute, hour}).Draw(t, "step")
	d.from = middle - rapid.Int64Range(0, reach/step).Draw(t, "before")*step
	d.to = middle + rapid.Int64Range(1, reach/step).Draw(t, "after")*step - rapid.Int64Range(0, 1).Draw(t, "short")
	if d.read != "aggregate" {
		return d
	}
	d.aggregates = rapid.SliceOfNDistinct(rapid.SampledFrom(aggregateNames), 1, 3, rapid.ID).Draw(t, "aggregates")
	d.interval = one("interval", "1h", "15m", "6h", "1d", "1w", "1mo", "range")
	if reach > 2*day && d.interval == "15m" {
		d.interval = "1d"
	}
	if d.interval == "1d" || d.interval == "1mo" {
		d.offset = rapid.SampledFrom([]time.Duration{0, 7 * time.Hour}).Draw(t, "offset")
	}
	d.zone = one("zone", "Europe/Berlin", "UTC", "Asia/Kolkata", "Australia/Lord_Howe", "America/New_York")
	if middle >= present && d.zone != "UTC" {
		d.zone = "Asia/Kolkata" // It has no clock change, so the test is the same on every day of the year.
	}
	d.fill, d.merge = one("fill", "none", "none", "previous", "linear", "zero"), one("merge", "", "", "site", "all")
	d.fillFor = rapid.SampledFrom([]time.Duration{0, 2 * time.Hour}).Draw(t, "fillFor")
	d.whole = one("whole", "no", "no", "yes") == "yes"
	d.restartBelow = rapid.SampledFrom([]float64{0.9, 0.5, 0, 1}).Draw(t, "restartBelow")
	return d
}

func (w *world) stored(d draw) rig.JSON {
	q := rig.JSON{
		"model": w.model, "read": d.read, "carryIn": d.carry, "aggregates": d.aggregates, "interval": d.interval, "timezone": d.zone,
		"fill": d.fill, "wholeBuckets": d.whole, "offset": fmt.Sprint(d.offset.Hours(), "h"), "fillFor": fmt.Sprint(d.fillFor.Hours(), "h"),
	}
	if d.restartBelow != 0.9 {
		q["restartBelow"] = d.restartBelow
	}
	var filters []rig.JSON
	switch {
	case d.condition == "filter" && w.model == "tree" && !slices.Contains(d.fields, "i"):
		q["where"] = "i > -5" // In the tree model, a filter can name only a selected measurement.
	case d.condition == "filter":
		filters = append(filters, rig.JSON{"key": "i", "operator": ">", "value": "-5"})
	case d.condition == "computed" && w.server.Major > 0:
		// The server cannot apply this one while it scans, and takes another plan.
		q["where"] = "i + 5 > 0 or i + 30 < 0"
	case d.condition != "":
		q["where"] = "i > -5 or i < -30"
	}
	if w.model == "table" {
		if d.onlySite != "" {
			filters = append(filters, rig.JSON{"key": "site", "operator": "=", "value": d.onlySite})
		}
		// The server plans a query differently if all its devices lie in one region.
		if d.onlyUnit != "" {
			filters = append(filters, rig.JSON{"key": "unit", "operator": "=", "value": d.onlyUnit})
		}
		q["table"], q["columns"], q["filters"] = w.root, d.fields, filters
		q["splitBy"] = map[string][]string{"site": {"site"}, "all": {}}[d.merge]
		return q
	}
	var patterns []string
	for _, field := range d.fields {
		patterns = append(patterns, w.root+".*.*."+field)
	}
	if d.onlySite != "" {
		filters = append(filters, rig.JSON{"key": "device", "operator": "=~", "value": ".*[.]" + d.onlySite + "[.].*"})
	}
	if d.onlyUnit != "" {
		filters = append(filters, rig.JSON{"key": "device", "operator": "=~", "value": "[.]" + d.onlyUnit + "$"})
	}
	q["series"], q["level"], q["filters"] = patterns, map[string]any{"site": 3, "all": 2}[d.merge], filters
	return q
}
