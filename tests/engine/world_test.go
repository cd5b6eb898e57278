package engine

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

const (
	minute = 60_000
	hour   = 60 * minute
	day    = 24 * hour
	// modulus is where the counter wraps.
	modulus = 5000
)

// point has a float64 for every type of number, a bool or a string.
type point struct {
	at    int64
	value any
}

// machine holds its signals' points in order of time.
type machine struct {
	site, name string
	signals    map[string][]point
}

// world is random readings, as plain values.
type world struct {
	machines []machine
	// present is a whole hour, close to the present time.
	present int64
}

var signalTypes = map[string]column.Type{
	"temp": column.Double, "flow": column.Float, "level": column.Int32, "parts": column.Int64,
	"door": column.Boolean, "state": column.Text, "batch": column.Text,
}

// Most points lie near Lord Howe's clock change of half an hour, Berlin's in the autumn, and a month's end in India.
var hotSpots = []int64{
	time.Date(2024, 10, 5, 15, 30, 0, 0, time.UTC).UnixMilli(),
	time.Date(2024, 10, 27, 1, 0, 0, 0, time.UTC).UnixMilli(),
	time.Date(2024, 10, 31, 18, 30, 0, 0, time.UTC).UnixMilli(),
}

// newWorld writes to each plant a dense machine with about that many points a signal, and three sparser ones. Two have
// clocks that run ahead, one is never above 0 degrees, and one has no batch.
func newWorld(seed uint64, points int, present int64, plants ...plant) world {
	random, w := rand.New(rand.NewPCG(seed, 1)), world{present: present}
	for n, count := range []int{points, points / 6, 8, 40} {
		m := machine{site: []string{"north", "south"}[n/2], name: fmt.Sprint("m", n+1), signals: map[string][]point{}}
		latest := present + int64(n%2)*4*hour
		shared := randomTimes(random, count, latest)
		write := func(signal string, times []int64) {
			written := randomPoints(random, signal, times, float64(n%2)*-20)
			for _, p := range plants {
				p.write(m.site, m.name, signal, asColumn(signalTypes[signal], written))
			}
			// Of two points at one time, the one just written stays.
			all := append(written, m.signals[signal]...)
			slices.SortStableFunc(all, func(a, b point) int { return cmp.Compare(a.at, b.at) })
			m.signals[signal] = slices.CompactFunc(all, func(a, b point) bool { return a.at == b.at })
		}
		for _, signal := range []string{"temp", "flow", "level", "parts", "door"} {
			// These share most of their times.
			write(signal, slices.DeleteFunc(slices.Clone(shared), func(at int64) bool { return at != shared[0] && random.IntN(4) == 0 }))
		}
		write("state", randomTimes(random, min(count, 100), latest))
		if m.name != "m3" {
			write("batch", randomTimes(random, 15, latest))
		}
		for _, p := range plants {
			p.write(m.site, m.name, "alive", asColumn(column.Boolean, []point{{0, true}}))
			if n < 2 {
				p.flush()
			}
		}
		// These arrive late: they fall among the other points, and replace some.
		for _, signal := range []string{"temp", "flow", "level"} {
			write(signal, randomTimes(random, 10, latest))
		}
		w.machines = append(w.machines, m)
	}
	return w
}

// randomTimes gives mostly whole minutes and the milliseconds before them, so that points lie on the edges of buckets.
func randomTimes(random *rand.Rand, count int, latest int64) (times []int64) {
	for range count {
		at := append([]int64{latest - 4*hour}, hotSpots...)[random.IntN(1+len(hotSpots))] + (random.Int64N(480)-240)*minute
		if random.IntN(3) == 0 {
			at -= at % (15 * minute)
		}
		if random.IntN(6) == 0 {
			at = hotSpots[0] + random.Int64N(30*day)
		}
		times = append(times, at+[]int64{0, 0, -1, random.Int64N(minute)}[random.IntN(4)])
	}
	slices.Sort(times)
	return slices.Compact(times)
}

func randomPoints(random *rand.Rand, signal string, times []int64, bias float64) (points []point) {
	total := 1000
	for _, at := range times {
		var value any
		switch signal {
		case "temp":
			value = (float64(random.IntN(400)-200) + 10*bias) / 10
		case "flow":
			value = float64(random.IntN(400)) / 10
		case "level":
			value = float64(random.IntN(40) - 20)
		case "parts":
			// It mostly rises, and sometimes dips or wraps.
			total = (total + modulus + random.IntN(60) - 3) % modulus
			value = float64(total)
		case "door":
			value = random.IntN(3) == 0
		case "state":
			value = []string{"run", "run", "jam", "idle"}[random.IntN(4)]
		case "batch":
			value = fmt.Sprint("B", random.IntN(6))
		}
		if signalTypes[signal].Floating() && random.IntN(15) == 0 {
			value = math.NaN()
		}
		points = append(points, point{at, value})
	}
	return points
}

func asColumn(t column.Type, points []point) column.Points {
	all := column.Points{Values: column.Column{Type: t}}
	for _, p := range points {
		all.Times = append(all.Times, p.at)
		_ = all.Values.AppendText(fmt.Sprint(p.value)) // Each value suits its type.
	}
	return all
}
