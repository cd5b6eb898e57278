package main

import (
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
)

// sweepCase is a query or a route's body, as the inside of a JSON object. These words in it stand for those of the input:
// PREFIX and TABLE for its place, INTERVAL for a panel's buckets, LENGTH for the length of the range, and STATEMENT
// for its raw read.
type sweepCase struct {
	name string
	// signals are those that the case needs. A query selects the first.
	signals string
	fields  string
}

// The parts that many cases share.
const (
	buckets    = `"read": "aggregate", "interval": "INTERVAL"`
	whileRun   = `"while": [{"key": "state", "operator": "=", "value": "run"}]`
	whileHot   = `"while": [{"key": "temp", "operator": ">", "value": "28"}]`
	allDevices = `"level": 2, "splitBy": []`
)

func with(fields ...string) string { return strings.Join(fields, ", ") }

func of(aggregate string) string { return `"aggregates": ["` + aggregate + `"]` }

func formula(expression string) string {
	return `"formulas": [{"name": "f", "expression": "` + expression + `"}]`
}

// everyUse holds the cases that are asked as a panel, a rule, an annotation and a variable.
func everyUse() []sweepCase {
	return append(aggregateCases("", "", ""), []sweepCase{
		{"auto", "temp", `"read": "auto"`},
		{"raw", "temp", `"read": "raw"`},
		{"latest", "temp", `"read": "latest"`},
		{"sampled", "temp", `"read": "sampled", "interval": "INTERVAL"`},
		{"episodes", "temp state", with(`"read": "episodes"`, whileRun)},
		{"condition", "temp", with(buckets, `"expr": "temp > 15"`)},
		{"while", "temp state", with(buckets, whileRun)},
		{"byValue", "temp state", with(buckets, `"byValue": "state"`)},
		{"timeShift", "temp", with(buckets, `"timeShift": "LENGTH"`)},
		{"window", "temp", with(buckets, `"window": "4h"`)},
		{"fill", "temp", with(buckets, `"fill": "linear"`)},
		{"cumulative", "tonnes", with(buckets, of("increase"), `"cumulative": true`)},
		{"formula", "temp tonnes", with(buckets, formula("increase(tonnes) / avg(temp)"))},
		{"combine", "temp", with(buckets, allDevices, `"combine": "sum"`)},
		{"having", "temp", with(buckets, `"having": [{"key": "max", "operator": ">", "value": "25"}]`)},
		{"top", "temp", with(buckets, `"top": {"count": 3, "by": "max"}`)},
	}...)
}

// aggregateCases has a case for each row of the engine's table, and for a percentile.
func aggregateCases(suffix, moreSignals, moreFields string) (all []sweepCase) {
	percentile, _ := aggregate.Find("p95")
	for _, f := range append([]aggregate.Function{percentile}, aggregate.Functions...) {
		c := sweepCase{f.Name + suffix, "temp", with(buckets, of(f.Name)) + moreFields}
		switch {
		case f.Parts.Has(aggregate.Rise), f.Parts.Has(aggregate.EvenRise):
			c.signals = "tonnes"
		case f.Parts.Has(aggregate.Newest) && moreFields != "":
			continue // The age cannot be under While.
		case f.Parts.Has(aggregate.Starts) && moreFields == "":
			c.fields = with(c.fields, whileHot)
		}
		c.signals += moreSignals
		all = append(all, c)
	}
	return all
}

// oneUse holds the variations, by the one use in which they are asked.
func oneUse() map[string][]sweepCase {
	return map[string][]sweepCase{
		"panel": append(aggregateCases("-while", " state", ", "+whileRun), []sweepCase{
			{"auto-boolean", "running", `"read": "auto"`},
			{"auto-text", "state", `"read": "auto"`},
			{"auto-steps", "temp", `"steps": true`},
			{"auto-while", "temp state", whileRun},
			{"auto-condition", "temp", `"expr": "temp > 15"`},
			{"auto-formula", "temp setpoint", formula("temp - setpoint")},
			{"auto-top", "temp", `"top": {"count": 3}`},
			{"raw-table", "temp", `"read": "raw", "format": "table"`},
			{"raw-limit-while", "temp state", with(`"read": "raw", "format": "table", "limit": 10`, whileRun)},
			{"logs", "state", `"read": "raw", "format": "logs"`},
			{"latest-text", "state", `"read": "latest"`},
			{"latest-formula", "temp setpoint", with(`"read": "latest"`, formula("temp - setpoint"))},
			{"latest-combine", "temp", with(`"read": "latest", "combine": "sum"`, allDevices)},
			{"sampled-wide", "temp", `"read": "sampled", "interval": "INTERVAL", "fill": "linear", "format": "wide"`},
			{"episodes-noisy", "temp", with(`"read": "episodes", "mergeWithin": "1m", "minDuration": "5m"`, whileHot)},
			{"episodes-batches", "batch tonnes temp", with(`"read": "episodes", "byValue": "batch"`, formula("increase(tonnes) / max(temp)"))},
			{"avg-pixels", "temp", `"read": "aggregate"`},
			{"avg-pooled", "temp", with(buckets, allDevices)},
			{"avg-while-dense", "temp running", with(buckets, `"while": [{"key": "running", "operator": "=", "value": "true"}]`)},
			{"timeAvg-sparse", "power", with(buckets, of("timeAvg"))},
			{"timeAvg-linear", "temp", with(buckets, of("timeAvg"), `"between": "linear"`)},
			{"timeAvg-holdFor", "temp", with(buckets, of("timeAvg"), `"holdFor": "5m"`)},
			{"increase-next", "tonnes", with(buckets, of("increase"), `"between": "next"`)},
			{"increase-combine", "tonnes", with(buckets, of("increase"), allDevices, `"combine": "sum"`)},
			{"increase-weighted", "tonnes setpoint", with(buckets, formula("increase(tonnes, setpoint)"))},
			{"median-window", "temp", with(buckets, of("median"), `"window": "4h"`)},
			{"formula-inside", "temp setpoint", with(buckets, formula("avg(abs(temp - setpoint))"))},
			{"sql", "temp", `"rawSql": "STATEMENT"`},
		}...),
		"annotation": {
			{"states", "running", `"read": "auto", "annotation": {"kind": "states"}`},
			{"states-text", "state", `"read": "auto", "annotation": {"kind": "states"}`},
		},
	}
}

// lookups are variables' lists, and routes are the editor's calls, each by model. Without signals, a case needs only the schema.
var (
	lookups = map[string][]sweepCase{
		"tree": {
			{"nodes", "", `"lookup": {"kind": "nodes", "path": "PREFIX"}`},
			{"devices", "", `"lookup": {"kind": "devices", "path": "PREFIX.*"}`},
			{"devices-inRange", "temp", `"lookup": {"kind": "devices", "path": "PREFIX.*", "inRange": true}`},
			{"devices-filter", "temp", `"lookup": {"kind": "devices", "path": "PREFIX.*"}, "filters": [{"key": "temp", "operator": ">", "value": "25"}]`},
			{"measurements", "", `"lookup": {"kind": "measurements", "path": "PREFIX.*"}`},
		},
		"table": {
			{"tables", "", `"lookup": {"kind": "tables"}`},
			{"columns", "", `"lookup": {"kind": "columns"}`},
			{"tagValues", "", `"lookup": {"kind": "tagValues", "tag": "device"}`},
			{"tagValues-inRange", "temp", `"lookup": {"kind": "tagValues", "tag": "device", "inRange": true}`},
		},
	}
	routes = map[string][]sweepCase{
		"tree": {
			{"tree/children", "", `"path": "PREFIX"`},
			{"tree/search", "", `"text": "TABLE"`},
			{"tree/series", "temp", `"patterns": ["PREFIX.*.temp"]`},
			{"tree/match", "", `"patterns": ["PREFIX.*.temp"]`},
			{"tree/latest", "", `"paths": ["PREFIX.d0.temp", "PREFIX.d0.state"]`},
			{"tree/label-keys", "", `"patterns": ["PREFIX.**"]`},
			{"tree/label-values", "temp", `"patterns": ["PREFIX.*.temp"], "key": "device"`},
			{"signals/count", "", `"match": "PREFIX.*.temp"`},
			{"signals/applied", "", ""},
			{"preview", "", ""},
		},
		"table": {
			{"table/databases", "", ""},
			{"table/tables", "", ""},
			{"table/columns", "", ""},
			{"table/values", "state", `"column": "state"`},
			{"signals/count", "", `"match": "bench.TABLE.temp"`},
			{"signals/applied", "", ""},
			{"preview", "", ""},
		},
	}
)
