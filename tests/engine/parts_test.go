package engine

import (
	"cmp"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/memory"
)

// With default options, a total over adjacent ranges, over buckets or over split values is the total over the whole.
func TestAnyQueryHasPartsThatAddUp(t *testing.T) {
	const drawsPerCheck = 8
	present, points := time.Date(2025, 6, 1, 12, 0, 0, 0, time.UTC).UnixMilli(), &memory.Plant{}
	plants := []plant{inMemory(t, points, false, present+day, builder.Builder{}), inMemory(t, points, true, present+day, builder.Builder{})}
	w := newWorld(seed(), 300, present, plants[0])
	rapid.Check(t, func(rt *rapid.T) {
		for range drawsPerCheck {
			d, p := w.drawTotal(rt), oneOf(rt, "model", plants...)
			// sumOf adds up all that some queries give for each machine or pool.
			sumOf := func(parts ...draw) map[string]float64 {
				sums := map[string]float64{}
				for _, part := range parts {
					for key, own := range part.run(t, rt, p, part.fields(p)) {
						for _, value := range own {
							sums[key.owner+" "+key.signal] += number(value)
						}
					}
				}
				return sums
			}
			whole := sumOf(d)
			check := func(name string, parts ...draw) {
				sums := sumOf(parts...)
				for _, all := range []map[string]float64{whole, sums} {
					for key := range all {
						if !d.isClose(sums[key], whole[key]) {
							rt.Fatalf("%s: the %s add up to %v, and the whole is %v", key, name, sums[key], whole[key])
						}
					}
				}
			}

			first, second := d, d
			second.from = d.from + minute*rapid.Int64Range(1, max(1, (d.to-d.from)/minute-1)).Draw(rt, "cut")
			if first.to = second.from - oneOf[int64](rt, "short", 0, 1); second.from < d.to {
				check("ranges", first, second)
			}
			buckets, values := d, d
			buckets.interval = oneOf(rt, "interval", "1h", "1d", "1mo")
			check("buckets", buckets)
			// This While is true wherever the state has a value. Each of those has starts of its own.
			if values.byValue = "state"; slices.Contains(d.conditions, "state !=| run jam") && d.calls[0].aggregate != "starts" {
				check("values", values)
			}
		}
	})
}

func (w world) drawTotal(t *rapid.T) draw {
	d := draw{read: "aggregate", interval: "range", fill: "none", per: hour, restartBelow: 0.9, pixels: 1000}
	d.zone, d.by = oneOf(t, "zone", "UTC", "Europe/Berlin"), oneOf(t, "pool", "", "site")
	d.conditions = someOf(t, "while", 0, 2, "state !=| run jam", "flow > 10.1", "door = false")
	d.signals, d.calls = []string{oneOf(t, "signal", "parts", "temp", "flow", "door")}, []call{{aggregate: oneOf(t, "total", totals...)}}
	if d.calls[0].aggregate == "starts" {
		d.conditions = append(d.conditions, "temp <= 5")
		d.drawEpisodeRules(t)
	}
	if d.hasFormulas = oneOf(t, "formulas", false, false, true); d.hasFormulas {
		weighted := map[string]string{"increase": "parts, flow"}[d.calls[0].aggregate]
		d.calls[0].argument = cmp.Or(weighted, oneOf(t, "argument", "parts * 1", "flow * 1", "temp - flow"))
	} else {
		d.where = oneOf(t, "where", "", "", "sql")
	}
	w.drawRange(t, &d)
	return d
}
