package provisioning

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestPlantDashboard(t *testing.T) {
	t.Parallel()
	openDashboard(t, "plant", DemoEnd(t), nil, plantChecks(allMachines))
}

func TestPlantDashboardWithMachinesChosen(t *testing.T) {
	t.Parallel()
	machines := []string{"compressor", "kiln-2"}
	openDashboard(t, "plant", DemoEnd(t), map[string][]string{"machine": machines}, plantChecks(machines))
}

func plantChecks(machines []string) checks {
	read := func(t *testing.T, a answer, measurement string) readings {
		return treeReadings(t, machines, measurement, a.to)
	}
	states := func(machines []string, measurement string) func(*testing.T, answer) {
		return func(t *testing.T, a answer) {
			eachSeries(t, a, treeReadings(t, machines, measurement, a.to), func(got, want points) {
				require.Equal(t, want.carried(a.from), got)
			})
		}
	}
	return checks{
		"variable machine": func(t *testing.T, a answer) {
			require.ElementsMatch(t, allMachines, rig.Table(t, a.DataResponse).Column("__value"))
		},
		"annotation Faults": states(machines, "state"),
		"annotation Events": func(t *testing.T, a answer) {
			events := read(t, a, "event").since(a.from)
			require.NotEmpty(t, events)
			eachSeries(t, a, events, func(got, want points) { require.Equal(t, want, got) })
		},
		"stat Temperature now": func(t *testing.T, a answer) { requireLatest(t, a, read(t, a, "temp")) },
		"stat Peak":            func(t *testing.T, a answer) { requireNumber(t, a, 97.5) },
		"stat Energy": func(t *testing.T, a answer) {
			var total float64
			for _, meter := range read(t, a, "energy") {
				total += meter.counted(a.from).increase()
			}
			requireNumber(t, a, total)
		},
		"stat New faults": func(t *testing.T, a answer) {
			faults := read(t, a, "state").all().since(a.from).where(func(p point) bool { return p.value == "fault" })
			require.NotEmpty(t, faults)
			requireNumber(t, a, float64(len(faults)))
		},
		"timeseries Temperature": func(t *testing.T, a answer) { requireOutline(t, a, read(t, a, "temp")) },
		"table Latest readings": func(t *testing.T, a answer) {
			table := rig.Table(t, a.DataResponse)
			require.Len(t, table.Rows, len(machines))
			for _, measurement := range []string{"state", "current", "energy"} {
				want := read(t, a, measurement)
				for row, device := range table.Column("Device") {
					require.Equal(t, want[machineOf(device.(string))].last().value, table.Column(measurement)[row], "%s of %s", measurement, device)
				}
			}
		},
		"state-timeline Machine state": states(machines, "state"),
		"timeseries Energy by half hour": func(t *testing.T, a answer) {
			eachSeries(t, a, read(t, a, "energy"), func(got, want points) {
				require.GreaterOrEqual(t, len(got), 6)
				require.GreaterOrEqual(t, slices.Min(got.floats()), 0.0)
				require.InDelta(t, want.counted(a.from).increase(), sum(got.floats()), 1e-6)
			})
		},
		"timeseries Current, live": func(t *testing.T, a answer) { requireOutline(t, a, read(t, a, "current")) },
		"timeseries Mean pressure": func(t *testing.T, a answer) {
			requireMeans(t, a, treeReadings(t, machines, "pressure", a.to).since(a.from), 120_000)
		},
		"state-timeline Valves": states(machines, "valve"),
	}
}
