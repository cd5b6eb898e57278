package engine

import (
	"math"
	"math/rand/v2"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// reading is one scan of a polled machine, and the truth about the time since the scan before.
type reading struct {
	at      int64
	kw, kwh float64
	state   string
	// used is the consumption that the readings can tell of, and followsOutage says that the logger was down.
	used          float64
	followsOutage bool
}

// faultyMachine has a logger that goes down and a meter that glitches. Beside them it has signals that report on change.
type faultyMachine struct {
	name     string
	period   int64
	readings []reading
	// onChange holds a set point, a load and a counter, by their names.
	onChange map[string][]point
	// events holds the times of its faults.
	events []int64
}

// newFaultyMachine makes about n scans. They end some minutes before the present, or with isDead in an outage.
func newFaultyMachine(random *rand.Rand, name string, period int64, n int, present int64, isDead bool) faultyMachine {
	m := faultyMachine{name: name, period: period}
	// shown is what the meter shows in a glitch, which lasts for that many more scans.
	at, total, unseen, glitch, shown := int64(0), 500_000.0, 0.0, 0, func(float64) float64 { return 0 }
	for i, calm := 0, 0; i < n; i++ {
		r := reading{at: at + period, state: []string{"run", "run", "idle"}[i/37%3]}
		// It rests now and then, so its values repeat.
		if i%50 > 2 {
			r.kw, r.used = float64(100+random.IntN(50)), float64(5+random.IntN(5))
		}
		switch calm++; {
		case glitch > 0:
		case calm > 120 && random.IntN(100) == 0:
			calm, m.events = 0, append(m.events, r.at)
			switch random.IntN(6) {
			case 0, 1:
				scans := hour/period + 6 + random.Int64N(2*day/period)
				r.at, r.used, r.followsOutage = at+scans*period, float64(scans*3), true
			case 2:
				glitch, shown = 1+random.IntN(300), func(float64) float64 { return 0 }
			case 3:
				// A logger averages zeros in. The same share twice would show a true rise, which counts at its own time.
				shares := random.Perm(14)
				glitch = 1 + random.IntN(4)
				shown = func(total float64) float64 { return math.Floor(total * float64(1+shares[glitch]) / 15) }
			case 4:
				total, r.used = math.Floor(total*0.8), 0 // The meter is replaced.
			case 5:
				r.used *= 20 // A burst.
			}
		case random.IntN(100) == 0 && i%50 > 4:
			r.at += period // A scan is lost.
		}
		at, total = r.at, total+r.used
		if r.kwh = total; glitch > 0 {
			// What it counts meanwhile shows only when it is back.
			r.kwh, unseen, r.used, glitch, calm = shown(total), unseen+r.used, 0, glitch-1, 0
		} else {
			r.used, unseen = r.used+unseen, 0
		}
		m.readings = append(m.readings, r)
	}
	shift := present - present%period - period - at
	if isDead {
		shift -= day
	}
	for i := range m.readings {
		m.readings[i].at += shift
	}
	for i := range m.events {
		m.events[i] += shift
	}
	m.events = append(m.events, at+shift)
	m.onChange = onChangeSignals(random, m.readings[0].at, present)
	return m
}

// onChangeSignals report each second while they move, and then rest for hours.
func onChangeSignals(random *rand.Rand, from, to int64) map[string][]point {
	all, setpoint, parts := map[string][]point{}, 50.0, 0.0
	for at := from; at < to-hour; at += 2*hour + random.Int64N(3*day) {
		seconds, direction := 25+random.Int64N(200), float64(2*random.IntN(2)-1)
		for i := range seconds {
			setpoint, parts = setpoint+direction/4, parts+1
			if random.IntN(200) == 0 {
				parts += 500
			}
			load := 100 + random.Float64()
			if i == seconds-1 {
				load = 0
			}
			for signal, value := range map[string]float64{"setpoint": setpoint, "load": load, "parts": parts} {
				all[signal] = append(all[signal], point{at + 1000*i, value})
			}
		}
	}
	return all
}

func (m faultyMachine) writeTo(p plant) {
	var kw, kwh, state []point
	for _, r := range m.readings {
		kw, kwh, state = append(kw, point{r.at, r.kw}), append(kwh, point{r.at, r.kwh}), append(state, point{r.at, r.state})
	}
	p.write("north", m.name, "kw", asColumn(column.Float, kw))
	p.write("north", m.name, "kwh", asColumn(column.Double, kwh))
	p.write("north", m.name, "state", asColumn(column.Text, state))
	for signal, points := range m.onChange {
		p.write("north", m.name, signal, asColumn(column.Double, points))
	}
}

// truth is what happened in some time. known is the time in which the signal had a value.
type truth struct{ area, known, used float64 }

// truthOf adds up the time [from, to), which must lie before the present.
func (m faultyMachine) truthOf(signal, between string, whileRunning bool, from, to int64, isDead bool) (sum truth) {
	overlap := func(start, end int64) float64 { return float64(max(0, min(end, to)-max(start, from))) }
	if points := m.onChange[signal]; points != nil {
		for i, p := range points {
			end := int64(never)
			if i+1 < len(points) {
				end = points[i+1].at
			}
			sum.area, sum.known = sum.area+number(p.value)*overlap(p.at, end), sum.known+overlap(p.at, end)
			if i > 0 && from < p.at && p.at <= to {
				sum.used += number(p.value) - number(points[i-1].value)
			}
		}
		return sum
	}
	for i, r := range m.readings {
		next := reading{at: never, followsOutage: isDead}
		if i+1 < len(m.readings) {
			next = m.readings[i+1]
		}
		if (whileRunning && r.state != "run") || next.at <= from || r.at >= to {
			continue
		}
		if length := float64(next.at - r.at); next.followsOutage || between == "linear" {
			sum.used += next.used * overlap(r.at, next.at) / length
		} else if next.at <= to {
			sum.used += next.used
		}
		value, held := r.kw, overlap(r.at, next.at)
		switch {
		case between == "next" && (next.at == never || (next.followsOutage && whileRunning)):
			held = 0
		case between == "next" && next.followsOutage:
			value, held = next.kw, overlap(next.at-m.period, next.at)
		case between == "next":
			value = next.kw
		case next.followsOutage:
			held = overlap(r.at, r.at+m.period)
		case between == "linear" && next.at != never:
			middle := (max(r.at, from) - r.at + min(next.at, to) - r.at) / 2
			value += (next.kw - r.kw) * float64(middle) / float64(next.at-r.at)
		}
		sum.area, sum.known = sum.area+value*held, sum.known+held
	}
	return sum
}
