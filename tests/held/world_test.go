package held

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

const (
	// seconds is the length of the random data, which has points only on whole seconds.
	seconds = 40_000
	modulus = 5000
)

// signal holds, for each second from start, a float64, a string, a bool or nil.
type signal []any

// world is random data, by machine and signal.
type world map[string]map[string]signal

var machines = []string{"m1", "m2", "m3"}

// newWorld has a dense m1, a sparse m2, and an m3 that begins late and has no batch.
func newWorld(p *plant, seed uint64) world {
	random, w := rand.New(rand.NewPCG(17, seed)), world{}
	// Quarters add up exactly in any order.
	reading := func() any {
		if random.IntN(50) == 0 {
			return math.NaN()
		}
		return float64(random.IntN(400)) / 4
	}
	for n, machine := range machines {
		total, sparseness, first := 0, []int{1, 30, 6}[n], []int{0, 0, 15_000}[n]
		draw := func(gap int, value func() any) signal {
			points := make(signal, seconds)
			for s := first; s < seconds; s++ {
				// Many points lie on the edges of buckets, and so share their time with those of other signals.
				if random.IntN(gap) == 0 || (s%600 == 0 && random.IntN(3) == 0) {
					points[s] = value()
				}
			}
			return points
		}
		w[machine] = map[string]signal{
			"temp":  draw(sparseness, reading),
			"power": draw(40*sparseness, reading),
			"state": draw(150, func() any { return []string{"run", "run", "jam", "idle"}[random.IntN(4)] }),
			"batch": draw(2000, func() any { return fmt.Sprint("B", random.IntN(6)) }),
			"door":  draw(400, func() any { return random.IntN(2) == 0 }),
			"parts": draw(5*sparseness, func() any {
				total = (total + random.IntN(40)) % modulus
				return float64(total)
			}),
		}
		if machine == "m3" {
			w[machine]["batch"] = make(signal, seconds)
		}
		for _, name := range slices.Sorted(maps.Keys(w[machine])) {
			switch points := w[machine][name]; name {
			case "state", "batch":
				insertSignal(p, machine, name, points, func(v any) string { return v.(string) })
			case "door":
				insertSignal(p, machine, name, points, func(v any) bool { return v.(bool) })
			case "parts":
				insertSignal(p, machine, name, points, func(v any) int64 { return int64(v.(float64)) })
			default:
				insertSignal(p, machine, name, points, func(v any) float64 { return v.(float64) })
			}
		}
		if n == 0 {
			p.flush()
		}
	}
	return w
}

func insertSignal[T any](p *plant, machine, name string, points signal, convert func(any) T) {
	var times []int64
	var values []T
	for s, value := range points {
		if value != nil {
			times, values = append(times, millisOf(s)), append(values, convert(value))
		}
	}
	if len(times) > 0 {
		p.insert(machine, name, times, values)
	}
}

func millisOf(s int) int64 { return start + int64(s)*second }

func (p *plant) flush() {
	if p.isTable {
		p.server.Table(p.t, "flush "+rig.TableDatabase)
	} else {
		p.server.Tree(p.t, "flush "+rig.TreeDatabase)
	}
}
