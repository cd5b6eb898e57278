package engine_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/memory"
)

func TestEachFormulaCountsTowardMaxValues(t *testing.T) {
	source := fleet(1, numbers(9000, second, counting), "temp").Open(t, present, engine.Options{MaxValues: 10_000})
	for read, first := range map[string]string{"aggregate": "avg(temp)", "sampled": "temp", "raw": "temp"} {
		q := inTree("temp", rig.JSON{"read": read, "interval": "1s", "formulas": formulas(first, 19)})
		require.Len(t, rig.Series(t, source.Query(firstOf(500*second), q)), 20, read)
		require.ErrorContains(t, source.Query(firstOf(501*second), q).Error, "more than 10000 values", read)
		require.ErrorContains(t, source.Query(firstOf(9000*second), q).Error, "more than 10000 values", read)
	}
}

func TestManyFormulasOnManyDevicesAreRefusedBeforeTheyTakeMuchMemory(t *testing.T) {
	// The result would hold 300 × 50 × 28,800 values, which is 3.5 GB.
	source := fleet(300, numbers(10, second, counting), "temp").Open(t, present, engine.Options{})
	for read, first := range map[string]string{"aggregate": "avg(temp)", "sampled": "temp"} {
		for _, inModel := range []func(string, rig.JSON) rig.JSON{inTree, inTable} {
			q := inModel("temp", rig.JSON{"read": read, "interval": "1s", "formulas": formulas(first, 49)})
			allocated := allocatedBy(func() {
				require.ErrorContains(t, source.Query(firstOf(8*hour), q).Error, "more than 10000000 values")
			})
			require.Less(t, allocated, 1000, read)
		}
	}
}

func TestAHeldTextCountsForEachRowThatShowsIt(t *testing.T) {
	plant := &memory.Plant{}
	text := column.Column{Type: column.Text, Strings: []string{strings.Repeat("x", 1000)}}
	plant.Write("north", "m0", "note", column.Points{Times: []int64{origin}, Values: text})
	source := plant.Open(t, present, engine.Options{})
	for _, q := range []rig.JSON{
		{"read": "sampled"},
		{"read": "aggregate", "aggregates": []string{"last"}, "fill": "previous"},
	} {
		q["interval"] = "1s"
		for _, q["format"] = range []string{"timeseries", "table", "wide", "logs"} {
			require.Equal(t, 60, source.Query(firstOf(minute), inTree("note", q)).Frames[0].Rows(), q)
			require.ErrorContains(t, source.Query(firstOf(4*day), q).Error, "more than 256 MB of text", q)
		}
		allocated := allocatedBy(func() {
			require.ErrorContains(t, source.Query(firstOf(30*day), q).Error, "more than 256 MB of text", q)
		})
		require.Less(t, allocated, 500, q)
	}
}

func TestADevicesNameCountsForEachRowThatShowsIt(t *testing.T) {
	plant := &memory.Plant{}
	plant.Write("north", strings.Repeat("m", 100_000), "temp", numbers(30_000, second, counting))
	source := plant.Open(t, present, engine.Options{})
	for _, inModel := range []func(string, rig.JSON) rig.JSON{inTree, inTable} {
		q := inModel("temp", rig.JSON{"read": "raw"})
		require.Len(t, rig.One(t, source.Query(firstOf(day), q)).Times, 30_000)
		q["format"] = "table"
		require.ErrorContains(t, source.Query(firstOf(day), q).Error, "more than 256 MB of text")
	}
}

func TestATableOfMostlyEmptyCellsIsRefused(t *testing.T) {
	plant := &memory.Plant{}
	for i := range 500 {
		plant.Write("north", fmt.Sprint("m", i), fmt.Sprint("v", i), numbers(200, second, counting))
	}
	source := plant.Open(t, present, engine.Options{})
	q := inTree("*", rig.JSON{"read": "raw", "format": "table"})
	require.Equal(t, 500, source.Query(firstOf(second), q).Frames[0].Rows())
	require.ErrorContains(t, source.Query(firstOf(hour), q).Error, "empty cells")
}

func TestAConditionsSignalIsNoSeriesOfTheResult(t *testing.T) {
	source := fleet(12_000, numbers(1, second, one), "temp", "on").Open(t, present, engine.Options{})
	for _, read := range []string{"aggregate", "latest", "raw"} {
		q := inTable("temp", rig.JSON{"read": read, "interval": "range", "while": while("on", "=", 1), "format": "table"})
		response := source.Query(firstOf(minute), q)
		require.NoError(t, response.Error, read)
		require.Equal(t, 12_000, response.Frames[0].Rows(), read)
	}
}

func TestCombineTakesMoreSeriesThanAResultMayHold(t *testing.T) {
	var signals []string
	for i := range 100 {
		signals = append(signals, fmt.Sprint("v", i))
	}
	source := fleet(400, numbers(1, second, one), signals...).Open(t, present, engine.Options{})
	for _, read := range []string{"aggregate", "latest", "sampled"} {
		q := inTable("*", rig.JSON{"read": read, "interval": "1m", "combine": "sum", "splitBy": []string{}})
		combined := rig.Series(t, source.Query(firstOf(minute), q))
		require.Len(t, combined, 100, read)
		require.Equal(t, []float64{400}, combined[99].Floats(), read)
	}
}

func TestAMovingPercentileDoesNotKeepAPointForEachWindow(t *testing.T) {
	// Each hour holds the numbers from 0 to 59, and so does each window, many times over.
	points := numbers(7*24*60, minute, func(i int) float64 { return float64(i % 60) })
	source := fleet(1, points, "temp").Open(t, present, engine.Options{MaxValues: 20_000})
	q := inTree("temp", rig.JSON{"read": "aggregate", "aggregates": []string{"median"}, "interval": "1h", "window": "1d"})
	require.Equal(t, slices.Repeat([]float64{29.5}, 168), rig.One(t, source.Query(firstOf(week), q)).Floats())
}

func TestALimitUnderWhileKeepsOnlyItsRows(t *testing.T) {
	plant := fleet(1, numbers(50_000, second, counting), "temp")
	plant.Write("north", "m0", "on", numbers(1, second, one))
	source := plant.Open(t, present, engine.Options{MaxValues: 10_000})
	for order, first := range map[string]string{"asc": "0", "desc": "49999"} {
		for format, name := range map[string]string{"table": "temp", "logs": "body"} {
			q := inTree("temp", rig.JSON{"read": "raw", "format": format, "limit": 10, "order": order, "while": while("on", "=", 1)})
			values := rig.Table(t, source.Query(firstOf(day), q)).Column(name)
			require.Len(t, values, 10)
			require.Equal(t, first, fmt.Sprint(values[0]))
		}
	}
}

func TestFlatLinesAreFoundAmongManyValues(t *testing.T) {
	// Each reading differs from all others, but for the first 600 of every 50,000.
	points := numbers(150_000, second, func(i int) float64 {
		if i%50_000 < 600 {
			return float64(i - i%50_000)
		}
		return float64(i)
	})
	source := fleet(1, points, "temp").Open(t, present, engine.Options{})
	q := inTree("temp", rig.JSON{"read": "episodes", "byValue": "temp", "minDuration": "5m"})
	durations := rig.Table(t, source.Query(firstOf(150_000*second), q)).Column("duration")
	// The last reading has held ever since.
	require.Equal(t, []any{600.0, 600.0, 600.0, 1.0}, durations)
}

func TestAPoolOfOneFieldIsNotAskedWhichDevicesHaveIt(t *testing.T) {
	source := fleet(2, numbers(1, second, one), "temp").Open(t, present, engine.Options{})
	q := inTable("temp", rig.JSON{"read": "aggregate", "interval": "range", "splitBy": []string{}, "formulas": formulas("sum(temp) * 2", 0)})
	response := source.Query(firstOf(minute), q)
	require.Equal(t, []float64{4}, rig.One(t, response).Floats())
	require.NotContains(t, calls(response), "Nearest")
}
