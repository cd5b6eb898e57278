package provisioning

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// A trip is written when it ends, so only a range that is this old stays the same while a test runs.
const longestTrip = 85 * time.Minute

func TestFleetDashboard(t *testing.T) {
	t.Parallel()
	openDashboard(t, "fleet", DemoEnd(t).Add(-longestTrip), nil, fleetChecks(allTrucks))
}

func TestFleetDashboardWithADepotChosen(t *testing.T) {
	t.Parallel()
	openDashboard(t, "fleet", DemoEnd(t).Add(-longestTrip), map[string][]string{"depot": {"south"}}, fleetChecks([]string{"T-201", "T-202"}))
}

// Only the table of trucks has the attribute model.
func TestFleetDashboardWithAFilterOnModel(t *testing.T) {
	t.Parallel()
	want := fleetChecks([]string{"T-103", "T-202"})
	want["variable truck"] = fleetChecks(allTrucks)["variable truck"]
	openDashboard(t, "fleet", DemoEnd(t).Add(-longestTrip), nil, want, rig.JSON{"key": "model", "operator": "=", "value": "van"})
}

// rowPoints is a table's first time column with another column.
func rowPoints(t *testing.T, a answer, column string) (all points) {
	table := rig.Table(t, a.DataResponse)
	for row, value := range table.Column(column) {
		all = append(all, point{table.Rows[row][0].(time.Time).UnixMilli(), value})
	}
	return all
}

func fleetChecks(trucks []string) checks {
	read := func(t *testing.T, a answer, table, column string) readings {
		return tableReadings(t, trucks, table, column, a.to).since(a.from)
	}
	late := func(t *testing.T, a answer) points {
		return read(t, a, "events", "case when level = 'warning' then message end").all()
	}
	return checks{
		"variable depot": func(t *testing.T, a answer) {
			require.Equal(t, []any{"north", "south"}, rig.Table(t, a.DataResponse).Column("__value"))
		},
		"variable truck": func(t *testing.T, a answer) {
			require.ElementsMatch(t, trucks, rig.Table(t, a.DataResponse).Column("__value"))
		},
		"annotation Late arrivals": func(t *testing.T, a answer) {
			require.ElementsMatch(t, late(t, a), rowPoints(t, a, "text"))
		},
		"annotation Trips": func(t *testing.T, a answer) {
			var want points
			for _, trip := range tableReadings(t, trucks, "trips", "end_time", a.to).all() {
				if end := trip.value.(int64); end >= a.from {
					want = append(want, point{trip.time, time.UnixMilli(end).UTC()})
				}
			}
			require.NotEmpty(t, want)
			require.ElementsMatch(t, want, rowPoints(t, a, "timeEnd"))
		},
		"stat Fuel": func(t *testing.T, a answer) { requireLatest(t, a, read(t, a, "trucks", "fuel")) },
		"stat Distance": func(t *testing.T, a answer) {
			var total float64
			for _, odometer := range tableReadings(t, trucks, "trucks", "odometer", a.to) {
				total += odometer.last().value.(float64) - odometer.counted(a.from)[0].value.(float64)
			}
			requireNumber(t, a, total)
		},
		"stat Trips": func(t *testing.T, a answer) {
			requireNumber(t, a, float64(len(read(t, a, "trips", "distance").all())))
		},
		"stat Late":             func(t *testing.T, a answer) { requireNumber(t, a, float64(len(late(t, a)))) },
		"timeseries Fuel level": func(t *testing.T, a answer) { requireOutline(t, a, read(t, a, "trucks", "fuel")) },
		"table Trucks now": func(t *testing.T, a answer) {
			status, speed, engine := read(t, a, "trucks", "status"), read(t, a, "trucks", "speed"), read(t, a, "trucks", "engine_temp")
			var want [][]any
			for _, truck := range trucks {
				want = append(want, []any{truck, status[truck].last().value, speed[truck].last().value, engine[truck].last().value})
			}
			require.Equal(t, want, rig.Table(t, a.DataResponse).Rows)
		},
		"state-timeline Status": func(t *testing.T, a answer) {
			eachSeries(t, a, read(t, a, "trucks", "status"), func(got, want points) { require.Equal(t, want.changes(), got.changes()) })
		},
		"timeseries Mean speed while driving": func(t *testing.T, a answer) {
			byDepot := readings{}
			for truck, speeds := range read(t, a, "trucks", "case when status = 'driving' then speed end") {
				depot := map[string]string{"T-1": "north", "T-2": "south"}[truck[:3]]
				byDepot[depot] = append(byDepot[depot], speeds...)
			}
			requireMeans(t, a, byDepot, 1_800_000)
		},
		"table Finished trips": func(t *testing.T, a answer) {
			got := rowPoints(t, a, "destination")
			require.ElementsMatch(t, read(t, a, "trips", "destination").all(), got)
			require.Greater(t, got[0].time, got.last().time)
		},
		"logs Arrivals": func(t *testing.T, a answer) {
			got := rowPoints(t, a, "body")
			require.NotEmpty(t, got)
			require.ElementsMatch(t, read(t, a, "events", "message").all(), got)
		},
	}
}
