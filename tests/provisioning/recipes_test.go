package provisioning

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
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
	request := rig.Request{From: end.Add(-20 * time.Hour), To: end}
	want := recipeChecks(t, end.UnixMilli())
	require.ElementsMatch(t, slices.Collect(maps.Keys(recipes)), slices.Collect(maps.Keys(want)))
	for name, query := range recipes {
		t.Run(name, func(t *testing.T) {
			want[name](t, answer{source.In(t).Query(request, query), request.From.UnixMilli(), request.To.UnixMilli()})
		})
	}
}

// ofFirstLine returns the series of line1, which the result must have as many of as of each other line.
func ofFirstLine(t *testing.T, a answer) []rig.SeriesView {
	all := rig.Series(t, a.DataResponse)
	require.NotEmpty(t, all)
	require.Zero(t, len(all)%3)
	first := all[:len(all)/3]
	require.Equal(t, "root.factory.line1", first[len(first)-1].Labels["device"])
	return first
}

// requireBuckets compares the buckets of a length, but for one that starts at the range's very end.
func requireBuckets(t *testing.T, a answer, got rig.SeriesView, length int64, want func(from, to int64) float64) {
	require.NotEmpty(t, got.Times)
	for i, at := range got.Times {
		// A counter without a reading in a bucket has no increase there.
		if wanted := want(max(at, a.from), min(at+length, a.to)); wanted != 0 {
			require.InDelta(t, wanted, got.Floats()[i], 1e-6)
		}
	}
}

func recipeChecks(t *testing.T, end int64) checks {
	l, temps := readLine(t, "line1", end), treeReadings(t, allMachines, "temp", end)
	shift := shiftChecks(l)
	onFirstLine := func(check func(*testing.T, answer)) func(*testing.T, answer) {
		return func(t *testing.T, a answer) {
			a.Frames = a.Frames[:len(ofFirstLine(t, a))]
			check(t, a)
		}
	}
	batchTemps := func(s stretch) []float64 { return l["temp"].upTo(s.to).since(s.from).floats() }
	return checks{
		"output": func(t *testing.T, a answer) {
			got := ofFirstLine(t, a)[0]
			require.EqualValues(t, 6*hour, got.Times[0]%(8*hour))
			requireBuckets(t, a, got, 8*hour, l["tonnes"].rise)
		},
		"energy": func(t *testing.T, a answer) { requireBuckets(t, a, ofFirstLine(t, a)[0], day, l.kWh) },
		"oee":    onFirstLine(shift["stat OEE"]),
		"mtbf":   onFirstLine(shift["stat MTBF"]),
		"pareto": func(t *testing.T, a answer) {
			seconds, table := l["reason"].secondsAt(a.from, a.to), rig.Table(t, a.DataResponse)
			require.Equal(t, []any{"jam", "no material", "sensor fault"}, table.Column("reason"))
			require.InDeltaSlice(t, []float64{seconds["jam"], seconds["no material"], seconds["sensor fault"]}, table.Column("state"), 1e-6)
		},
		"limit": onFirstLine(func(t *testing.T, a answer) {
			var seconds float64
			for value, held := range l["temp"].secondsAt(a.from, a.to) {
				if value.(float64) > 80 {
					seconds += held
				}
			}
			require.Positive(t, seconds)
			requireNumber(t, a, seconds)
		}),
		"batches": func(t *testing.T, a answer) {
			table := rig.Table(t, a.DataResponse)
			for _, batch := range l["batch"].stretches(a.from, a.to) {
				if temps := batchTemps(batch); len(temps) > 0 {
					require.InDelta(t, mean(temps), table.Column("temp")[slices.Index(table.Column("batch"), batch.value)], 1e-6)
				}
			}
		},
		"last-week": func(t *testing.T, a answer) {
			requireBuckets(t, a, rig.One(t, a.DataResponse), hour, func(_, to int64) float64 { return l["tonnes"].rise(a.from-week, to-week) })
		},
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
			rows := rig.Table(t, a.DataResponse).Rows
			require.Len(t, rows, len(allMachines))
			for _, row := range rows {
				require.EqualValues(t, len(temps[machineOf(row[0].(string))].carried(a.from).changes())-1, row[1])
			}
		},
		"drill-down": func(t *testing.T, a answer) {
			table, batches := rig.Table(t, a.DataResponse), l["batch"].stretches(a.from, a.to)
			require.Len(t, table.Rows, len(batches))
			require.Equal(t, slices.Max(batchTemps(batches[1])), table.Column("max(temp)")[1])
			require.True(t, strings.Contains(a.Frames[0].Fields[0].Config.Links[0].URL, "from="))
		},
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
			rows := rig.Table(t, a.DataResponse).Rows
			require.GreaterOrEqual(t, len(rows), 20*12)
			for _, row := range rows {
				at := row[0].(time.Time).UnixMilli()
				require.Equal(t, []any{l["temp"].upTo(at).last().value, l["power"].upTo(at).last().value}, row[1:])
			}
		},
	}
}
