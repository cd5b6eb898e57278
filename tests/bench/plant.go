package main

import (
	"fmt"
	"maps"
	"strconv"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/stubs"
)

const secondsPerDay = 86_400

// signal is a measurement of a plant's devices. It has a point at each multiple of every, in seconds.
type signal struct {
	name   string
	every  int
	values func(seconds []int) any
	// delay is added to its timestamps, in milliseconds.
	delay int64
	// skips, if set, names the seconds that have no point after all.
	skips func(second int) bool
}

func signalOf[T any](name string, every int, value func(second int) T) signal {
	return signal{name: name, every: every, values: func(seconds []int) any {
		values := make([]T, len(seconds))
		for i, second := range seconds {
			values[i] = value(second)
		}
		return values
	}}
}

// waveAt is the value of the benchmark's first series, which has a spike now and then.
func waveAt(second int) float64 { return points{each: second + 1}.value(0, second) }

func meterAt(second int) float64 { return 5_000_000 + float64(second)/4 }

// isRunning is false for ten minutes of each fifty.
func isRunning(second int) bool { return second/600%5 != 0 }

func stateAt(second int) string {
	if isRunning(second) {
		return "running at the normal speed"
	}
	return "stopped, and waiting for material"
}

// plant is some devices with the same signals. Its name holds its size, so a kept server is loaded once.
type plant struct {
	kind             string
	devices, seconds int
	signals          []signal
	table            bool
	// chatty, if not 0, is for how many seconds the first device goes on.
	chatty int
	// lead, if not 0, is how many seconds each device is ahead of the one before in its signals' values.
	// Their timestamps then differ too.
	lead int
}

func (p plant) name() string { return fmt.Sprintf("%s%dx%d", p.kind, p.devices, p.seconds) }

func (p plant) prefix() string { return "root." + database + "." + p.name() }

func (p plant) secondsOf(device int) int {
	if device == 0 {
		return max(p.seconds, p.chatty)
	}
	return p.seconds
}

func millisAt(second int) int64 { return firstMilli + 1000*int64(second) }

// rows counts the points of the first signal.
func (p plant) rows() int { return (p.secondsOf(0) + (p.devices-1)*p.seconds) / p.signals[0].every }

func (p plant) open(server rig.Server) (*stubs.Session, error) {
	return points{table: p.table}.open(server)
}

func (p plant) load(server rig.Server) error {
	session, err := p.open(server)
	if err != nil {
		return err
	}
	defer session.Close()
	count := fmt.Sprintf("select count(%s) from %s.* group by level=2", p.signals[0].name, p.prefix())
	if p.table {
		count = fmt.Sprintf("select count(%s) from %s", p.signals[0].name, p.name())
		if err := session.Exec("create database if not exists " + database); err != nil {
			return err
		}
	}
	if holds(session, count, p.rows()) {
		return nil
	}
	for device := range p.devices {
		for from := 0; from < p.secondsOf(device); from += loadPoints {
			for _, s := range p.signals {
				if err := p.insert(session, device, s, span{from, min(from+loadPoints, p.secondsOf(device))}); err != nil {
					return err
				}
			}
		}
	}
	return flush(server)
}

// pointsOf returns the timestamps of a device's signal, and the second that gives each its value.
func (p plant) pointsOf(device int, s signal, within span) (times []int64, seconds []int) {
	delay := s.delay
	if p.lead > 0 {
		delay += int64(device % 200)
	}
	for at := (within.from + s.every - 1) / s.every * s.every; at < within.to; at += s.every {
		if second := at + device*p.lead; s.skips == nil || !s.skips(second) {
			times, seconds = append(times, millisAt(at)+delay), append(seconds, second)
		}
	}
	return times, seconds
}

func deviceName(device int) string { return "d" + strconv.Itoa(device) }

func (p plant) deviceNames() []string {
	names := make([]string, p.devices)
	for device := range names {
		names[device] = deviceName(device)
	}
	return names
}

func (p plant) insert(session *stubs.Session, device int, s signal, within span) error {
	times, seconds := p.pointsOf(device, s, within)
	if p.table {
		return session.InsertRows(p.name(), map[string]string{"device": deviceName(device)}, times, map[string]any{s.name: s.values(seconds)})
	}
	return session.Insert(p.prefix()+"."+deviceName(device), s.name, times, s.values(seconds))
}

// query selects one signal of all devices.
func (p plant) query(signal string, fields rig.JSON) rig.JSON {
	q := rig.JSON{"series": []string{p.prefix() + ".*." + signal}, "timezone": "UTC"}
	if p.table {
		q = rig.JSON{"model": "table", "database": database, "table": p.name(), "columns": []string{signal}, "timezone": "UTC"}
	}
	maps.Copy(q, fields)
	return q
}

// rawRead is the floor of reading every point of some signals.
func (p plant) rawRead(signals string) floorWork {
	work := floorWork{rows: p.rows(), pageSizes: []int32{10_000, 100_000}}
	switch {
	case p.table:
		work.statement = fmt.Sprintf("select time, device, %s from %s", signals, p.name())
	case p.devices > 1:
		work.statement = fmt.Sprintf("select %s from %s.* align by device", signals, p.prefix())
	default:
		work.statement = fmt.Sprintf("select %s from %s.d0", signals, p.prefix())
	}
	return work
}
