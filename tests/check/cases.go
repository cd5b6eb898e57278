package main

import (
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// testCase is a query, and the values that it must give for each device in turn.
type testCase struct {
	kind, name string
	query      rig.JSON
	want       func(device []reading) []any
}

func temps(all []reading) (values []float64) {
	for _, r := range all {
		values = append(values, r.temp)
	}
	return values
}

func mean(all []reading) float64 {
	sum := 0.0
	for _, r := range all {
		sum += r.temp
	}
	return sum / float64(len(all))
}

func variance(all []reading) any {
	sum, middle := 0.0, mean(all)
	for _, r := range all {
		sum += (r.temp - middle) * (r.temp - middle)
	}
	return sum / float64(len(all)-1)
}

func each(size int, value func([]reading) any) func([]reading) []any {
	return func(all []reading) (values []any) {
		for some := range slices.Chunk(all, size) {
			values = append(values, value(some))
		}
		return values
	}
}

func cases(model, database string) []testCase {
	builder := func(field string, fields rig.JSON) rig.JSON {
		q := rig.JSON{"series": "root." + database + ".*." + field, "table": "m", "columns": field}
		maps.Copy(q, fields)
		return q
	}
	aggregate := func(field, name, interval string) rig.JSON {
		return builder(field, rig.JSON{"read": "aggregate", "aggregates": name, "interval": interval})
	}
	inModel := func(tree, table rig.JSON) rig.JSON {
		if model == "table" {
			return table
		}
		return tree
	}
	const perHour = hour / step
	every := each(1, func(one []reading) any { return one[0].temp })
	means := each(perHour, func(some []reading) any { return mean(some) })
	last := each(readings, func(all []reading) any { return all[readings-1].temp })
	from := " from root." + database + ".*"
	filtered := aggregate("temp", "avg", "1h")
	filtered["where"] = "temp > 50.0"

	all := []testCase{
		{"builder", "raw", builder("temp", rig.JSON{"read": "raw"}), every},
		{"builder", "latest", builder("temp", rig.JSON{"read": "latest"}), last},
		{"builder", "avg by hour", aggregate("temp", "avg", "1h"), means},
		{"builder", "count by minute", aggregate("temp", "count", "1m"), each(6, func([]reading) any { return 6.0 })},
		{"builder", "min by minute", aggregate("temp", "min", "1m"), each(6, func(some []reading) any { return slices.Min(temps(some)) })},
		{"builder", "max by minute", aggregate("temp", "max", "1m"), each(6, func(some []reading) any { return slices.Max(temps(some)) })},
		{"builder", "variance by hour", aggregate("temp", "variance", "1h"), each(perHour, variance)},
		{"builder", "last text by hour", aggregate("state", "last", "1h"), each(perHour, func(some []reading) any { return some[perHour-1].state })},
		{"builder", "increase", aggregate("meter", "increase", "range"), each(readings, func(all []reading) any { return all[readings-1].meter - all[0].meter })},
		{"builder", "avg under a condition", filtered, each(perHour, func(some []reading) any {
			return mean(slices.DeleteFunc(slices.Clone(some), func(r reading) bool { return r.temp <= 50 }))
		})},
		{"downsampled", "keeps real points and the extremes", builder("temp", nil), nil},
		{"SQL", "points", inModel(
			rig.JSON{"sql": "select temp" + from + " where $__timeFilter"},
			rig.JSON{"sql": "select time, unit, temp from m where $__timeFilter"}), every},
		{"SQL", "a variable", inModel(
			rig.JSON{"sql": "select temp from root." + database + ".$unit where $__timeFilter", "variables": rig.JSON{"unit": devices}},
			rig.JSON{"sql": "select time, unit, temp from m where $__timeFilter and unit in ($unit)", "variables": rig.JSON{"unit": devices}}), every},
		{"SQL", "avg of the range", inModel(
			rig.JSON{"sql": "select avg(temp)" + from + " where $__timeFilter"},
			rig.JSON{"sql": "select unit, avg(temp) from m where $__timeFilter group by unit"}),
			each(readings, func(all []reading) any { return mean(all) })},
		{"variable", "the devices", inModel(
			rig.JSON{"lookup": rig.JSON{"kind": "nodes", "path": "root." + database}},
			rig.JSON{"lookup": rig.JSON{"kind": "tagValues", "tag": "unit"}, "table": "m"}), nil},
		{"alert", "avg", aggregate("temp", "avg", ""), each(readings, func(all []reading) any { return mean(all) })},
		{"alert", "latest", builder("temp", rig.JSON{"read": "latest"}), last},
	}
	for _, c := range all {
		c.query["model"], c.query["database"] = model, database
	}
	return all
}
