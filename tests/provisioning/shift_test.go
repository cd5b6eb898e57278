package provisioning

import (
	"fmt"
	"maps"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

const (
	hour = 3600 * 1000
	week = 7 * day
)

// line is one production line's points, by measurement, up to a time.
type line map[string]points

func readLine(t *testing.T, name string, to int64) line {
	all := line{}
	for _, measurement := range []string{"state", "reason", "batch", "power", "tonnes", "rejects", "temp", "setpoint"} {
		statement := fmt.Sprintf("select %s from root.factory.%s where time <= %d", measurement, name, to)
		for _, row := range rig.V2.ReadTree(t, statement).Rows {
			all[measurement] = append(all[measurement], point{row[0].(int64), row[1]})
		}
	}
	return all
}

// stretch is the time for which one point holds.
type stretch struct {
	from, to int64
	value    any
}

func (s stretch) seconds() float64 { return float64(s.to-s.from) / 1000 }

func (p points) upTo(to int64) points { return p.where(func(one point) bool { return one.time <= to }) }

func (p points) stretches(from, to int64) (all []stretch) {
	held := append(p.upTo(to).carried(from), point{time: to})
	for i, one := range held[:len(held)-1] {
		all = append(all, stretch{one.time, held[i+1].time, one.value})
	}
	return all
}

func (p points) secondsAt(from, to int64) map[any]float64 {
	seconds := map[any]float64{}
	for _, s := range p.stretches(from, to) {
		seconds[s.value] += s.seconds()
	}
	return seconds
}

// rise is that of a counter which never restarts.
func (p points) rise(from, to int64) float64 {
	return p.upTo(to).last().value.(float64) - p.upTo(from).last().value.(float64)
}

func (l line) kWh(from, to int64) (total float64) {
	for _, s := range l["power"].stretches(from, to) {
		total += s.value.(float64) * s.seconds() / 3600
	}
	return total
}

func TestShiftReport(t *testing.T) {
	t.Parallel()
	end := DemoEnd(t)
	for _, name := range []string{"line1", "line3"} {
		openDashboard(t, "shift", end, map[string][]string{"line": {name}}, shiftChecks(readLine(t, name, end.UnixMilli())))
	}
}

func shiftChecks(l line) checks {
	running := func(a answer) float64 { return l["state"].secondsAt(a.from, a.to)["run"] }
	stops := func(a answer) points {
		return l["state"].since(a.from).where(func(p point) bool { return p.value == "down" })
	}
	outputSoFar := func(shift int64) func(*testing.T, answer) {
		return func(t *testing.T, a answer) {
			got := rig.One(t, a.DataResponse)
			require.Len(t, got.Times, 7*24+1)
			for i, at := range got.Times {
				want := l["tonnes"].rise(a.from-shift, min(at+hour, a.to)-shift)
				if want == 0 {
					require.Nil(t, got.Values[i], "before the first reading")
					continue
				}
				require.InDelta(t, want, got.Floats()[i], 1e-6)
			}
		}
	}
	return checks{
		"variable line": func(t *testing.T, a answer) {
			require.Equal(t, []any{"line1", "line2", "line3"}, rig.Table(t, a.DataResponse).Column("__value"))
		},
		"annotation Stops": func(t *testing.T, a answer) {
			table, seconds := rig.Table(t, a.DataResponse), 0.0
			for _, duration := range table.Column("duration") {
				seconds += duration.(float64)
			}
			require.InDelta(t, l["state"].secondsAt(a.from, a.to)["down"], seconds, 1e-6)
		},
		"stat Output": func(t *testing.T, a answer) { requireNumber(t, a, l["tonnes"].rise(a.from, a.to)) },
		"stat Energy per tonne": func(t *testing.T, a answer) {
			requireNumber(t, a, l.kWh(a.from, a.to)/l["tonnes"].rise(a.from, a.to))
		},
		"stat OEE": func(t *testing.T, a answer) {
			made, rejected, planned := l["tonnes"].rise(a.from, a.to), l["rejects"].rise(a.from, a.to), float64(a.to-a.from)/1000
			want := []float64{
				running(a) / planned, made / (12 * running(a) / 3600), (made - rejected) / made,
				(made - rejected) / (12 * planned / 3600),
			}
			var got []float64
			for _, s := range rig.Series(t, a.DataResponse) {
				got = append(got, s.Floats()...)
			}
			require.InDeltaSlice(t, want, got, 1e-9)
		},
		"stat MTBF": func(t *testing.T, a answer) { requireNumber(t, a, running(a)/float64(len(stops(a)))) },
		"barchart Downtime by reason": func(t *testing.T, a answer) {
			want, table := l["reason"].secondsAt(a.from, a.to), rig.Table(t, a.DataResponse)
			delete(want, "none")
			longestFirst := slices.Sorted(maps.Values(want))
			slices.Reverse(longestFirst)
			require.InDeltaSlice(t, longestFirst, table.Column("Downtime"), 1e-6)
			for i, reason := range table.Column("reason") {
				require.InDelta(t, want[reason], longestFirst[i], 1e-6)
			}
		},
		"table Batches": func(t *testing.T, a answer) {
			table, want := rig.Table(t, a.DataResponse), l["batch"].stretches(a.from, a.to)
			require.Len(t, table.Rows, len(want))
			for i, batch := range want {
				cell := func(name string) any { return table.Column(name)[i] }
				require.Equal(t, batch, stretch{cell("time").(time.Time).UnixMilli(), cell("timeEnd").(time.Time).UnixMilli(), cell("batch")})
				require.InDelta(t, l.kWh(batch.from, batch.to), cell("Energy"), 1e-6)
				// A batch that the range cuts to seconds may have no reading.
				if made := l["tonnes"].rise(batch.from, batch.to); made > 0 {
					require.InDelta(t, made, cell("Output"), 1e-6)
					require.InDelta(t, mean(l["temp"].upTo(batch.to).since(batch.from).floats()), cell("Mean temperature"), 1e-6)
				}
			}
		},
		"timeseries Temperature and set point": func(t *testing.T, a answer) {
			requireOutline(t, a, readings{"Temperature": l["temp"]})
		},
		"timeseries Temperature and set point B": func(t *testing.T, a answer) {
			eachSeries(t, a, readings{"Set point": l["setpoint"]}, func(got, want points) {
				require.Equal(t, append(want.carried(a.from), point{a.to, want.last().value}), got)
			})
		},
		"timeseries This week against last":   outputSoFar(0),
		"timeseries This week against last B": outputSoFar(week),
	}
}
