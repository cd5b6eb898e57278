package main

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

const (
	secondsPerHour = 3600
	// lapSeconds is the time that a line takes for one batch.
	lapSeconds = 2 * secondsPerHour
)

// input is what the sweep reads: production lines with the signals of the demo's factory, and a range near their end.
type input struct {
	plant
	span
	// interval is the length of a panel's buckets.
	interval string
	isLoaded bool
}

// shape is the size of an input.
type shape struct {
	name, description string
	// hours is the range's length, and earlier is how many hours are stored before it.
	devices, hours, earlier int
	// period is the seconds between two readings of a polled signal.
	period   int
	interval string
	// isRough gives the first devices an outage and a meter's glitch in the range.
	isRough bool
}

func shapes(scale float64, factor int) []shape {
	size := func(n, least int) int { return max(least, int(float64(n)*scale)) * factor }
	week := size(7*24, 8)
	return []shape{
		{name: "small", description: "3 devices, 8 hours",
			devices: 3, hours: 8 * factor, earlier: 7 * 24, period: 30, interval: "15m", isRough: true},
		{name: "clean", description: "A week at 1 Hz",
			devices: 1, hours: week, earlier: week, period: 1, interval: "1h"},
		{name: "long", description: "… with an outage and a glitch",
			devices: 1, hours: week, earlier: week, period: 1, interval: "1h", isRough: true},
		{name: "many", description: "200 devices, 8 hours",
			devices: size(200, 4), hours: 8, earlier: 8, period: 60, interval: "1h", isRough: true},
	}
}

// step is a part of a lap, which lasts up to a minute of it.
type step struct {
	until         int
	state, reason string
	kilowatts     float64
}

var lap = []step{
	{10, "changeover", "none", 30}, {55, "run", "none", 310}, {62, "down", "jam", 25},
	{100, "run", "none", 325}, {104, "down", "no material", 25}, {120, "run", "none", 318},
}

func stepAt(second int) step {
	return lap[slices.IndexFunc(lap, func(s step) bool { return second%lapSeconds < 60*s.until })]
}

// onChange is a signal that has a point only where its value is new.
func onChange[T comparable](name string, value func(second int) T) signal {
	s := signalOf(name, 60, value)
	s.skips = func(second int) bool { return second > 0 && value(second) == value(second-60) }
	return s
}

func (s shape) input(table bool) *input {
	within := span{s.earlier * secondsPerHour, (s.earlier + s.hours) * secondsPerHour}
	outage, glitch := span{within.from + 2*secondsPerHour, within.from + 4*secondsPerHour}, within.from+6*secondsPerHour
	polled := func(name string, every int, delay int64, value func(second int) float64) signal {
		polled := signalOf(name, every, value)
		polled.delay = delay
		polled.skips = func(second int) bool { return s.isRough && second >= outage.from && second < outage.to }
		return polled
	}
	tonnes := func(second int) float64 {
		if s.isRough && second == glitch {
			return 0
		}
		return meterAt(second)
	}
	signals := []signal{
		signalOf("setpoint", lapSeconds, func(second int) float64 { return float64(20 + second/lapSeconds%3) }),
		onChange("batch", func(second int) string { return "B" + strconv.Itoa(second/lapSeconds) }),
		onChange("state", func(second int) string { return stepAt(second).state }),
		onChange("reason", func(second int) string { return stepAt(second).reason }),
		onChange("power", func(second int) float64 { return stepAt(second).kilowatts }),
		polled("rejects", 60, 500, func(second int) float64 { return math.Floor(float64(second) / 600) }),
		polled("tonnes", s.period, 250, tonnes),
		polled("temp", s.period, 0, waveAt),
		signalOf("running", s.period, func(second int) bool { return stepAt(second).state == "run" }),
	}
	// The lines go on after the range. Otherwise each would have fallen silent at its end, which is an outage.
	lines := plant{kind: s.name, devices: s.devices, seconds: within.to + lapSeconds, signals: signals, table: table, lead: 11 * 60}
	return &input{plant: lines, span: within, interval: s.interval}
}

// load asks the server only once, since hundreds of cases share an input.
func (in *input) load(server rig.Server) (err error) {
	if !in.isLoaded {
		err = in.plant.load(server)
		in.isLoaded = err == nil
	}
	return err
}

// rawRead is the floor of reading one signal's points in a span.
func (in *input) rawRead(name string, within span) floorWork {
	var work floorWork
	s := in.signals[slices.IndexFunc(in.signals, func(s signal) bool { return s.name == name })]
	for device := range in.devices {
		times, _ := in.pointsOf(device, s, within)
		work.rows += len(times)
	}
	work.statement = in.statement(name, fmt.Sprintf("time >= %d and time < %d", millisAt(within.from), millisAt(within.to)))
	return work
}

// statement reads one signal's points under a time condition.
func (in *input) statement(signal, condition string) string {
	switch {
	case in.table:
		return fmt.Sprintf("select time, device, %s from %s where %s and %[1]s is not null", signal, in.name(), condition)
	case in.devices > 1:
		return fmt.Sprintf("select %s from %s.* where %s align by device", signal, in.prefix(), condition)
	}
	return fmt.Sprintf("select %s from %s.d0 where %s", signal, in.prefix(), condition)
}

// listing is the floor of reading the input's schema. A search has to look for it among all of the server's series.
func (in *input) listing(isSearch bool) floorWork {
	if in.table {
		return floorWork{statement: "show devices from " + in.name(), rows: in.devices}
	}
	series := in.prefix() + ".**"
	if isSearch {
		series = fmt.Sprintf("root.** where timeseries contains '%s'", in.name())
	}
	return floorWork{statement: "show timeseries " + series, rows: in.devices * len(in.signals)}
}

func merged(all ...rig.JSON) rig.JSON {
	fields := rig.JSON{}
	for _, some := range all {
		maps.Copy(fields, some)
	}
	return fields
}
