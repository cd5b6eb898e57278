package builder

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// The server sends such a bucket in several rows if the devices lie in one region, as a single device always does.
func TestBucketsOfThousandsOfRowsUnderACondition(t *testing.T) {
	t.Parallel()
	const start, rows = 1_700_000_040_000, 6000
	table, source := rig.TableName(t), rig.Open(t, rig.V2)
	times, gears, speeds := make([]int64, rows), make([]int32, rows), make([]float64, rows)
	for i := range rows {
		times[i], gears[i], speeds[i] = start+int64(i)*1000, int32(i%10), float64(i)
	}
	for device := range 4 {
		rig.V2.InsertRows(t, table, map[string]string{"truck": fmt.Sprint("t", device)}, times, rig.JSON{"gear": gears, "speed": speeds})
	}
	q := rig.JSON{"model": "table", "table": table, "columns": one("speed"), "read": "aggregate", "interval": "1m"}
	// In each minute, the seconds 4 to 9 of every ten pass.
	for aggregate, ofMinute := range map[string]func(first float64) float64{
		"count":  func(float64) float64 { return 36 },
		"avg":    func(first float64) float64 { return first + 31.5 },
		"min":    func(first float64) float64 { return first + 4 },
		"max":    func(first float64) float64 { return first + 59 },
		"first":  func(first float64) float64 { return first + 4 },
		"stddev": func(float64) float64 { return math.Sqrt(101 * 35.0 / 12 * 36 / 35) },
	} {
		var want []float64
		for first := 0; first < rows; first += 60 {
			want = append(want, ofMinute(float64(first)))
		}
		for _, condition := range []rig.JSON{
			{"where": "gear > 3"},
			{"where": "gear * 2 > 6", "filters": filter("truck", "=", "t0")},
			{"filters": append(filter("gear", ">", "3"), filter("truck", "=", "t1")...)},
		} {
			condition["aggregates"] = one(aggregate)
			trucks := rig.Series(t, source.Query(rig.Millis(start, start+rows*1000-1), with(q, condition)))
			require.NotEmpty(t, trucks)
			for _, truck := range trucks {
				require.InDeltaSlice(t, want, truck.Floats(), 1e-9, "%s of %v", aggregate, truck.Labels)
			}
		}
	}
}

func TestDevicesMixedInOneLineGetAWarning(t *testing.T) {
	t.Parallel()
	table, source := rig.TableName(t), rig.Open(t, rig.V2)
	rig.V2.InsertRows(t, table, map[string]string{"site": "a", "unit": "1"}, []int64{1000, 3000}, rig.JSON{"v": []float64{10, 10}})
	rig.V2.InsertRows(t, table, map[string]string{"site": "a", "unit": "2"}, []int64{2000, 4000}, rig.JSON{"v": []float64{90, 90}})
	q := rig.JSON{"model": "table", "table": table, "columns": one("v"), "splitBy": one("site")}
	for _, read := range []string{"auto", "raw"} {
		require.Contains(t, fmt.Sprint(rig.Notices(source.Query(fiveSeconds, with(q, rig.JSON{"read": read})))), "set Read to Aggregate")
	}
	require.Empty(t, rig.Notices(source.Query(fiveSeconds, with(q, rig.JSON{"filters": filter("unit", "=", "1")}))))
	require.Empty(t, rig.Notices(source.Query(fiveSeconds, with(q, overRange("avg")))))
}

func TestRowsWithoutATimeAreNotRanked(t *testing.T) {
	t.Parallel()
	q := with(sites(t), with(overRange("avg"), rig.JSON{"format": "table", "limit": 1, "order": "desc"}))
	notices := fmt.Sprint(rig.Notices(rig.Open(t, rig.V2).Query(fiveSeconds, q)))
	require.Contains(t, notices, "not ranked")
	require.NotContains(t, notices, "latest")
}

func TestACustomAllMatchesEverything(t *testing.T) {
	t.Parallel()
	q, source := sites(t), rig.Open(t, rig.V2)
	for _, all := range []string{"*", ".*"} {
		for _, operator := range []string{"=", "=~"} {
			filtered := with(q, rig.JSON{"filters": filter("site", operator, "$site"), "variables": rig.JSON{"site": one(all)}, "customAll": one("site")})
			require.Len(t, rig.Series(t, source.Query(fiveSeconds, filtered)), 2, "%s %s", operator, all)
		}
	}
}

func TestAVariableIsComparedWithATextColumnAsText(t *testing.T) {
	t.Parallel()
	table := rig.TableName(t)
	for _, cell := range []string{"101", "102", "103"} {
		rig.V2.InsertRows(t, table, map[string]string{"cell": cell}, []int64{1000}, rig.JSON{"v": []float64{101}})
	}
	response := rig.Open(t, rig.V2).Query(fiveSeconds, rig.JSON{
		"model": "table", "table": table, "columns": one("v"), "where": "cell in ($cell) and v in ($cell)",
		"variables": rig.JSON{"cell": []string{"101", "102"}},
	})
	require.Len(t, rig.Series(t, response), 2)
}

func TestCostlyRegularExpressionsAreRefused(t *testing.T) {
	t.Parallel()
	q, source := sites(t), rig.Open(t, rig.V2)
	require.ErrorContains(t, source.Query(fiveSeconds, with(q, rig.JSON{"filters": filter("site", "=~", "(.*a){20}b")})).Error, "regular expression")
	for _, filters := range [][]rig.JSON{
		filter("site", "=~", strings.Repeat("[a-z]{1000}", 3000)),
		slices.Repeat(filter("site", "=~", "[a-z]{1000}"), 3000),
	} {
		require.ErrorContains(t, source.Query(fiveSeconds, with(q, rig.JSON{"filters": filters})).Error, "too large")
	}
	require.Len(t, rig.Series(t, source.Query(fiveSeconds, with(q, rig.JSON{"filters": filter("site", "=~", ".*a.*|.*b.*")}))), 2)
}

// The server's min_by and max_by fail on more than 1,024 groups that it cannot work out while it scans.
func TestThousandsOfGroupsUnderACondition(t *testing.T) {
	t.Parallel()
	const devices = 3000
	table, source := rig.TableName(t), rig.Open(t, rig.V2)
	var rows []string
	for i := range devices {
		rows = append(rows, fmt.Sprintf("(1000, 'd%[1]d', %[1]d), (2000, 'd%[1]d', %[1]d.5), (3000, 'd%[1]d', -1)", i))
	}
	rig.V2.Table(t, "create table "+table+"(site STRING TAG, v DOUBLE FIELD)",
		"insert into "+table+"(time, site, v) values "+strings.Join(rows, ", "))
	q := rig.JSON{"model": "table", "table": table, "columns": one("v"), "where": "v * 2 >= 0"}
	for _, c := range []struct {
		fields rig.JSON
		above  float64
	}{{overRange("min"), 0}, {overRange("max"), 0.5}, {overRange("first"), 0}, {overRange("last"), 0.5}, {rig.JSON{"read": "latest"}, 0.5}} {
		got := rig.ByLabel(t, source.Query(fiveSeconds, with(q, c.fields)), "site")
		require.Len(t, got, devices)
		for i := range devices {
			require.Equal(t, []float64{float64(i) + c.above}, got[fmt.Sprint("d", i)].Floats(), c.fields)
		}
	}
}

func TestMergedDevicesWithoutMatchingRowsCountZero(t *testing.T) {
	t.Parallel()
	q := with(sites(t), with(overRange("count"), rig.JSON{"splitBy": []string{}, "where": "v > 1000"}))
	for _, q["aggregates"] = range [][]string{{"count"}, {"count", "increase"}} {
		require.Equal(t, []float64{0}, rig.One(t, rig.Open(t, rig.V2).Query(fiveSeconds, q)).Floats())
	}
}
