package builder

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// timesOf returns the times of all points that a query gives in the first five seconds.
func timesOf(t *testing.T, source *rig.DataSource, q rig.JSON) (times []int64) {
	t.Helper()
	for _, series := range rig.Series(t, source.Query(fiveSeconds, q)) {
		for i, value := range series.Raw {
			if value != nil {
				times = append(times, series.Times[i])
			}
		}
	}
	return times
}

// filterPlaces lists the fields in which a query of this model can filter by value.
func (on target) filterPlaces(filters []rig.JSON) []rig.JSON {
	places := []rig.JSON{{"filters": filters}}
	if on.Major > 0 {
		// Beside arithmetic, the server compares in another way.
		places = append(places, rig.JSON{"filters": filters, "where": "v * 2 >= 0"})
	}
	if on.model == "table" {
		places = append(places, rig.JSON{"adHocFilters": filters})
	}
	return places
}

func TestAFilterFindsAFloatAsItWasWritten(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		source := rig.Open(t, on.Server)
		q := on.write(t, []int64{1, 2, 3}, []float32{0.1, 2.7, 3}, rig.JSON{"read": "raw"})
		for _, c := range []struct {
			filters []rig.JSON
			want    []int64
		}{
			{filter("v", "=", "2.7"), []int64{2}},
			{filter("v", "!=", "2.7"), []int64{1, 3}},
			{filter("v", "<=", "2.7"), []int64{1, 2}},
			{filter("v", "<", "2.7"), []int64{1}},
			{filter("v", ">", "0.1"), []int64{2, 3}},
			{filter("v", ">=", "2.7"), []int64{2, 3}},
			{filter("v", "=|", "2.7", "3"), []int64{2, 3}},
			{filter("v", "!=|", "2.7", "3"), []int64{1}},
			{filter("v", "<", "100000000000000000000000"), []int64{1, 2, 3}},
		} {
			for _, place := range on.filterPlaces(c.filters) {
				assert.Equal(t, c.want, timesOf(t, source, with(q, place)), place)
			}
		}
	})
}

func TestAFilterTellsLargeIntegersApart(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		source := rig.Open(t, on.Server)
		q := on.write(t, []int64{1, 2, 3}, []int64{1 << 53, 1<<53 + 1, 0}, rig.JSON{"read": "raw"})
		for operator, want := range map[string][]int64{"=": {2}, "!=": {1, 3}} {
			for _, place := range on.filterPlaces(filter("v", operator, "9007199254740993")) {
				assert.Equal(t, want, timesOf(t, source, with(q, place)), place)
			}
		}
	})
}

func TestATimestampIsComparedWithTheRange(t *testing.T) {
	rig.Each(t, rig.AllV2, func(t *testing.T, s rig.Server) {
		device, table, source := rig.Prefix(t)+".a", rig.TableName(t), rig.Open(t, s)
		// The second is the last tick of the range.
		rows := fmt.Sprintf("(time, v, due) values (%d, 1, %d), (%d, 1, %d), (%d, 1, %d)",
			s.Ticks(1), s.Ticks(900), s.Ticks(2), s.Ticks(5001)-1, s.Ticks(3), s.Ticks(10_000))
		s.Tree(t, "create timeseries "+device+".due timestamp", "insert into "+device+rows)
		s.Table(t, "create table "+table+"(v double field, due timestamp field)", "insert into "+table+rows)
		for _, q := range []rig.JSON{{"series": one(device + ".due")}, {"model": "table", "table": table, "columns": one("due")}} {
			for _, c := range []struct {
				filters []rig.JSON
				want    []int64
			}{
				{filter("due", "<=", "$__timeTo"), []int64{1, 2}},
				{filter("due", ">", "$__timeTo()"), []int64{3}},
				{filter("due", "<", "$__timeFrom + 1s"), []int64{1}},
				{filter("due", ">=", "$__to"), []int64{2, 3}},
			} {
				for _, place := range []string{"filters", "while"} {
					assert.Equal(t, c.want, timesOf(t, source, with(q, rig.JSON{"read": "raw", place: c.filters})), "%s %v", place, c.filters)
				}
			}
		}
	})
}

func TestAPatternBetweenSlashesMatches(t *testing.T) {
	t.Parallel()
	source := rig.Open(t, rig.V2)
	for _, on := range []target{{rig.V2, "tree"}, {rig.V2, "table"}} {
		q := on.write(t, []int64{1, 2, 3, 4}, []string{"east", "northeast", "a/line1/b", "a/line10/b"}, rig.JSON{"read": "raw"})
		for pattern, want := range map[string][]int64{"/^east$/": {1}, "/EAST/i": {1, 2}, "/line1/": {3}} {
			for _, place := range []string{"filters", "while"} {
				assert.Equal(t, want, timesOf(t, source, with(q, rig.JSON{place: filter("v", "=~", pattern)})), "%s %s %s", on.model, place, pattern)
			}
		}
	}
	latest := with(sites(t), rig.JSON{"read": "latest"})
	assert.Equal(t, []int64{3000}, timesOf(t, source, with(latest, rig.JSON{"adHocFilters": filter("site", "=~", "/^a$/")})))
	assert.Equal(t, []int64{1500}, timesOf(t, source, with(latest, rig.JSON{"having": filter("max", "=~", "/^10$/")})))
}

func TestPaddedTextStaysAsTyped(t *testing.T) {
	t.Parallel()
	source := rig.Open(t, rig.V2)
	for _, on := range []target{{rig.V2, "tree"}, {rig.V2, "table"}} {
		q := on.write(t, []int64{0, 4000}, []string{"RUN  ", "RUN"}, rig.JSON{"variables": rig.JSON{"state": one("RUN  "), "signal": one(" v ")}})
		for _, expression := range []string{"timeAvg(v = 'RUN  ')", "timeAvg(v = '$state')", "timeAvg($signal = $state)"} {
			formula := with(overRange("avg"), rig.JSON{"formulas": one(rig.JSON{"expression": expression})})
			assert.Equal(t, []float64{0.8}, rig.One(t, source.Query(fiveSeconds, with(q, formula))).Floats(), expression)
		}
		for _, place := range []string{"filters", "while"} {
			assert.Equal(t, []int64{0}, timesOf(t, source, with(q, rig.JSON{"read": "raw", place: filter("v", "=", "RUN  ")})), place)
		}
		split := rig.ByLabel(t, source.Query(fiveSeconds, with(with(q, overRange("duration")), rig.JSON{"byValue": "v"})), "v")
		assert.Equal(t, [][]float64{{4}, {1}}, [][]float64{split["RUN  "].Floats(), split["RUN"].Floats()})
	}
}

func TestAZoneMayBeAnOffset(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		const hour = day / 24
		q := on.write(t, []int64{day + 15*hour, day + 17*hour}, []float64{1, 2},
			rig.JSON{"read": "aggregate", "interval": "1d", "timezone": "+08:00"})
		got := rig.One(t, rig.Open(t, on.Server).Query(rig.Millis(day, 2*day), q))
		require.Equal(t, []int64{16 * hour, day + 16*hour}, got.Times)
		require.Equal(t, []float64{1, 2}, got.Floats())
	})
}

func TestALegendNamesATableColumnInAnyCase(t *testing.T) {
	t.Parallel()
	table, source := rig.TableName(t), rig.Open(t, rig.V2)
	rig.V2.InsertRows(t, table, map[string]string{"unitid": "u7"}, one[int64](1000), rig.JSON{"v": one(1.0)})
	for _, q := range []rig.JSON{
		{"table": table, "columns": one("v")},
		{"sql": "select time, UnitId, v from " + table + " where $__timeFilter"},
		{"sql": "select time, unitid as UNITID, v from " + table + " where $__timeFilter"},
	} {
		response := source.Query(fiveSeconds, with(q, rig.JSON{"model": "table", "legend": "{{UnitId}}"}))
		assert.Equal(t, "u7", rig.One(t, response).Display, q)
		assert.Empty(t, rig.Notices(response))
	}
}

func TestAFormulaInMetres(t *testing.T) {
	t.Parallel()
	q := with(sites(t), rig.JSON{"formulas": one(rig.JSON{"expression": "v * 2", "unit": "m"})})
	response := rig.Open(t, rig.V2).Query(fiveSeconds, q)
	require.NoError(t, response.Error)
	require.Equal(t, "lengthm", response.Frames[0].Fields[1].Config.Unit)
}
