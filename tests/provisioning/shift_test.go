package provisioning

import (
	"fmt"
	"testing"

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

var allLines = []string{"line1", "line2", "line3"}

// factory is some lines, by name.
type factory map[string]line

func readFactory(t *testing.T, names []string, to int64) factory {
	all := factory{}
	for _, name := range names {
		all[name] = readLine(t, name, to)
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

func (l line) output(from, to int64) float64 { return l["tonnes"].rise(from, to) }

func (l line) kWhPerTonne(from, to int64) float64 { return l.kWh(from, to) / l.output(from, to) }

func (l line) kWh(from, to int64) (total float64) {
	for _, s := range l["power"].stretches(from, to) {
		total += s.value.(float64) * s.seconds() / 3600
	}
	return total
}

func TestShiftReport(t *testing.T) {
	t.Parallel()
	end := DemoEnd(t)
	for name, lines := range map[string][]string{"one line": {"line2"}, "several": {"line1", "line3"}, "All": allLines} {
		t.Run(name, func(t *testing.T) {
			chosen := map[string][]string{"line": lines}
			if name == "All" {
				chosen = nil
			}
			openDashboard(t, "shift", end, chosen, shiftChecks(readFactory(t, lines, end.UnixMilli())))
		})
	}
}

func shiftChecks(f factory) checks {
	stat := func(figure func(l line, from, to int64) float64) func(*testing.T, answer) {
		return func(t *testing.T, a answer) {
			all := rig.Series(t, a.DataResponse)
			require.Len(t, all, len(f))
			for _, s := range all {
				require.Contains(t, f, s.Display)
				require.InDeltaSlice(t, []float64{figure(f[s.Display], a.from, a.to)}, s.Floats(), 1e-6)
			}
		}
	}
	return checks{
		"variable line": func(t *testing.T, a answer) {
			require.ElementsMatch(t, allLines, rig.Table(t, a.DataResponse).Column("__value"))
		},
		"annotation Stops": func(t *testing.T, a answer) {
			var got, want float64
			for _, duration := range rig.Table(t, a.DataResponse).Column("duration") {
				got += duration.(float64)
			}
			for _, l := range f {
				want += l["state"].secondsAt(a.from, a.to)["down"]
			}
			require.InDelta(t, want, got, 1e-6)
		},
		"stat Output":                          stat(line.output),
		"stat Energy per tonne":                stat(line.kWhPerTonne),
		"table OEE":                            f.requireOEE,
		"table MTBF":                           f.requireMTBF,
		"timeseries Temperature and set point": f.requireSetPoints,
		"barchart Downtime by reason: ${line:text}": f.requirePareto,
		"table Batches": f.requireBatches,
		"timeseries Output against a week earlier: ${line:text}":   f.outputSoFar("Output", 0),
		"timeseries Output against a week earlier: ${line:text} B": f.outputSoFar("A week earlier", week),
	}
}
