package engine_test

import (
	"fmt"
	"runtime"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/memory"
)

// Lengths of time, in milliseconds.
const (
	second = 1000
	minute = 60 * second
	hour   = 60 * minute
	day    = 24 * hour
	week   = 7 * day
)

// The plant's points start at origin, a midnight, and the present lies long after them.
const (
	origin  = 20_000 * day
	present = origin + 1000*day
)

// firstOf asks for the plant's first milliseconds.
func firstOf(length int64) rig.Request { return rig.Millis(origin, origin+length-1) }

func numbers(n int, step int64, value func(i int) float64) column.Points {
	points := column.Points{Values: column.Column{Type: column.Double}}
	for i := range n {
		points.Times = append(points.Times, origin+int64(i)*step)
		points.Values.Float64s = append(points.Values.Float64s, value(i))
	}
	return points
}

func counting(i int) float64 { return float64(i) }

func one(int) float64 { return 1 }

// fleet returns machines named m0, m1 and so on, which all have the same points in each signal.
func fleet(machines int, points column.Points, signals ...string) *memory.Plant {
	plant := &memory.Plant{}
	for i := range machines {
		for _, signal := range signals {
			plant.Write("north", fmt.Sprint("m", i), signal, points)
		}
	}
	return plant
}

// inTree and inTable complete a query for one signal of all machines.
func inTree(signal string, q rig.JSON) rig.JSON {
	q["series"] = []string{memory.Prefix + ".*.*." + signal}
	return q
}

func inTable(signal string, q rig.JSON) rig.JSON {
	q["model"], q["table"], q["columns"] = "table", memory.Table, []string{signal}
	return q
}

func while(signal, operator string, value any) []rig.JSON {
	return []rig.JSON{{"key": signal, "operator": operator, "value": fmt.Sprint(value)}}
}

// formulas returns a first expression, named f0, and more that add 1 to it.
func formulas(first string, more int) []rig.JSON {
	all := []rig.JSON{{"name": "f0", "expression": first}}
	for i := range more {
		all = append(all, rig.JSON{"name": fmt.Sprint("f", i+1), "expression": "f0 + 1"})
	}
	return all
}

// allocatedBy returns the megabytes that the process allocates during work. No other test may run meanwhile.
func allocatedBy(work func()) int {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return int(after.TotalAlloc-before.TotalAlloc) >> 20
}
