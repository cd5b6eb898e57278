package provisioning

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// TestRecipes runs the queries that the help offers. A unit test holds the manual to the same file.
func TestRecipes(t *testing.T) {
	t.Parallel()
	text, err := os.ReadFile(filepath.Join(rig.Root(), "src/editors/query/help/recipes.json"))
	require.NoError(t, err)
	var recipes map[string]rig.JSON
	require.NoError(t, json.Unmarshal(text, &recipes))

	end, source := DemoEnd(t), rig.Open(t, rig.V2)
	want := recipeChecks(t, end.UnixMilli())
	require.ElementsMatch(t, slices.Collect(maps.Keys(recipes)), slices.Collect(maps.Keys(want)))
	// The help cannot set the time range, so each recipe must also make sense in Explore's default hour.
	for _, length := range []time.Duration{time.Hour, 20 * time.Hour} {
		request := rig.Request{From: end.Add(-length), To: end, MaxDataPoints: 800, Interval: length / 120}
		for name, query := range recipes {
			t.Run(name+" over "+length.String(), func(t *testing.T) {
				want[name](t, answer{source.In(t).Query(request, query), request.From.UnixMilli(), request.To.UnixMilli()})
			})
		}
	}
}

// flatStretches are those in which a sensor repeated one value, and was never silent for longer than holdFor.
func (p points) flatStretches(holdFor, to int64) (all []stretch) {
	for _, s := range p.stretches(p[0].time, to) {
		s.to = min(s.to, s.from+holdFor)
		if last := len(all) - 1; last >= 0 && all[last].to == s.from && all[last].value == s.value {
			all[last].to = s.to
		} else {
			all = append(all, s)
		}
	}
	return all
}

func recipeChecks(t *testing.T, end int64) checks {
	f, temps := readFactory(t, allLines, end), treeReadings(t, allMachines, "temp", end)
	site := readSite(t, end)
	return checks{
		"output": f.column("tonnes", line.output),
		"shifts": func(t *testing.T, a answer) {
			f.eachLine(t, a, func(l line, rows []record) {
				var counted float64
				for _, row := range rows {
					start := row.millis("Time")
					from, to := max(start, a.from), min(start+8*hour, a.to)
					require.EqualValues(t, 6*hour, start%(8*hour))
					require.InDelta(t, l.output(from, to), row["Output"], 1e-6)
					require.InDelta(t, float64(to-from)/1000, row["Time counted"], 1e-6)
					counted += row["Time counted"].(float64)
				}
				require.InDelta(t, float64(a.to-a.from)/1000, counted, 1e-6)
			})
		},
		"energy":    f.column("power", line.kWh),
		"intensity": f.column("Energy per tonne", line.kWhPerTonne),
		"oee":       f.requireOEE,
		"mtbf":      f.requireMTBF,
		"pareto":    f.requirePareto,
		"limit": f.column("temp", func(l line, from, to int64) (seconds float64) {
			for value, held := range l["temp"].secondsAt(from, to) {
				if value.(float64) > 80 {
					seconds += held
				}
			}
			return seconds
		}),
		"setpoint": f.requireSetPoints,
		"batches": func(t *testing.T, a answer) {
			f.eachLine(t, a, func(l line, rows []record) {
				means := map[any]any{}
				for _, row := range rows {
					means[row["batch"]] = row["temp"]
				}
				for _, batch := range l["batch"].stretches(a.from, a.to) {
					if temps := l["temp"].during(batch, a); len(temps) > 0 {
						require.InDelta(t, mean(temps), means[batch.value], 1e-6)
					}
				}
			})
		},
		"so-far": f.outputSoFar("Output", 0),
		"top": func(t *testing.T, a answer) {
			var peaks []float64
			for _, s := range rig.Series(t, a.DataResponse) {
				peaks = append(peaks, slices.Max(s.Floats()))
			}
			want := slices.Sorted(maps.Values(reduced(temps.since(a.from), func(_ string, p points) float64 { return slices.Max(p.floats()) })))
			slices.Reverse(want)
			require.Equal(t, want, peaks)
		},
		"silent": func(t *testing.T, a answer) {
			age := float64(a.to-temps["dryer"].last().time) / 1000
			require.Equal(t, [][]any{{"root.plant.dryer", age}}, rig.Table(t, a.DataResponse).Rows)
		},
		"stuck": func(t *testing.T, a answer) {
			// Minimum duration looks past both ends of the range.
			ahead, want, got := a.to+hour/4, map[string][]stretch{}, map[string][]stretch{}
			for machine, currents := range treeReadings(t, allMachines, "current", ahead) {
				for _, s := range currents.flatStretches(hour/6, min(ahead, time.Now().UnixMilli())) {
					if s.to-s.from >= hour/4 && s.to > a.from && s.from < a.to {
						want[machine] = append(want[machine], stretch{max(s.from, a.from), min(s.to, a.to), s.value})
					}
				}
			}
			for _, row := range records(t, a) {
				machine := machineOf(row["Device"].(string))
				got[machine] = append(got[machine], stretch{row.millis("time"), row.millis("timeEnd"), row["current"]})
			}
			require.Equal(t, want, got)
		},
		"drill-down":  f.requireBatches,
		"idle-energy": site.requireIdleEnergy,
		"power-curve": site.requirePowerCurves,
		"histogram":   site.requireHistograms,
		"own-limit":   site.requireTimeAboveLimits,
		"fleet":       site.requireSharesOfMedian,
		"map": func(t *testing.T, a answer) {
			table := rig.Table(t, a.DataResponse)
			require.Len(t, table.Rows, len(allTrucks))
			for _, column := range []string{"lat", "lon"} {
				written := tableReadings(t, allTrucks, "trucks", column, a.to)
				for i, truck := range table.Column("truck") {
					require.Equal(t, written[truck.(string)].last().value, table.Column(column)[i])
				}
			}
		},
		"csv": func(t *testing.T, a answer) {
			l, rows := f["line1"], rig.Table(t, a.DataResponse).Rows
			require.GreaterOrEqual(t, int64(len(rows)), 12*(a.to-a.from)/hour)
			for _, row := range rows {
				at := row[0].(time.Time).UnixMilli()
				require.Equal(t, []any{l["temp"].upTo(at).last().value, l["power"].upTo(at).last().value}, row[1:])
			}
		},
	}
}
