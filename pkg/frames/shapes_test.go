package frames

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/seeded"
)

func doubles(values ...float64) column.Column {
	return column.Column{Type: column.Double, Float64s: values}
}

func words(values ...string) column.Column { return column.Column{Type: column.Text, Strings: values} }

// treeSeries makes a series of the tree model from a path whose nodes need no quotes.
func treeSeries(path string, values column.Column, times ...int64) Series {
	var nodes sqltext.Path
	for name := range strings.SplitSeq(path, ".") {
		nodes = append(nodes, sqltext.Node{Name: name, Wild: name == "*"})
	}
	device, name := nodes[:len(nodes)-1], nodes[len(nodes)-1].Name
	return Series{Name: name, Measurement: name, Device: device, Labels: data.Labels{DeviceLabel: device.String()}, Times: times, Values: values}
}

// lines prints a frame's names and then its rows, with times in milliseconds and - for a null.
func lines(frame *Frame) []string {
	rows := make([][]string, frame.Len()+1)
	for _, field := range frame.Fields {
		rows[0] = append(rows[0], field.Name)
		for row := range frame.Len() {
			text := field.Values.Text(row)
			if field.Values.IsNull(row) {
				text = "-"
			} else if field.Values.Type == column.Timestamp {
				text = fmt.Sprint(field.Values.Int64s[row] / 1e6)
			}
			rows[row+1] = append(rows[row+1], text)
		}
	}
	var printed []string
	for _, row := range rows {
		printed = append(printed, strings.Join(row, " "))
	}
	return printed
}

func twoDevices() []Series {
	return []Series{
		treeSeries("root.a.v", doubles(1, 3), 10, 30),
		treeSeries("root.a.w", doubles(5), 30),
		treeSeries("root.b.v", doubles(2, 4), 20, 30),
	}
}

func TestATableHasARowForEachDeviceAndTime(t *testing.T) {
	const a10, b20, a30, b30 = "10 root.a 1 -", "20 root.b 2 -", "30 root.a 3 5", "30 root.b 4 -"
	for name, c := range map[string]struct {
		paging Paging
		rows   []string
		notice string
	}{
		"in order of time":                  {Paging{}, []string{a10, b20, a30, b30}, ""},
		"a limit keeps its last row whole":  {Paging{Limit: 3}, []string{a10, b20, a30}, "first 3 rows"},
		"a limit on the newest keeps those": {Paging{Descending: true, Limit: 2}, []string{a30, b30}, "latest 2 rows"},
	} {
		frame := inFormat(t, query.Table, twoDevices(), c.paging)[0]
		assert.Equal(t, append([]string{"Time Device v w"}, c.rows...), lines(frame), name)
		if c.notice == "" {
			assert.Empty(t, frame.Meta.Notices, name)
		} else {
			assert.Contains(t, fmt.Sprint(frame.Meta.Notices), c.notice, name)
		}
	}
}

func TestALimitOnRowsWithoutATimeWarnsThatItDoesNotRank(t *testing.T) {
	frame := inFormat(t, query.Table, []Series{treeSeries("root.a.v", doubles(1)), treeSeries("root.b.v", doubles(9))}, Paging{Limit: 1})[0]
	assert.Equal(t, []string{"Device v", "root.a 1"}, lines(frame))
	assert.Contains(t, fmt.Sprint(frame.Meta.Notices), "not ranked")
}

func TestNoLayoutLosesOrMovesAPoint(t *testing.T) {
	seeded.Check(t, func(rt *rapid.T) {
		var series []Series
		var want, long, wide []string
		cells := 0
		for _, path := range []string{"root.a.v", "root.a.w", "root.b.v"} {
			// Times repeat, as in a series that holds several devices.
			times := slices.Sorted(slices.Values(rapid.SliceOfN(rapid.Int64Range(0, 5), 1, 6).Draw(rt, "times")))
			values := doubles()
			for _, at := range times {
				cells++
				values.Float64s = append(values.Float64s, float64(cells))
				want = append(want, fmt.Sprint(path, " ", at, " ", cells))
			}
			series = append(series, treeSeries(path, values, times...))
		}
		for _, line := range lines(inFormat(t, query.Table, series, Paging{})[0])[1:] {
			row := strings.Fields(line)
			long = append(long, row[1]+".v "+row[0]+" "+row[2], row[1]+".w "+row[0]+" "+row[3])
		}
		for _, line := range lines(inFormat(t, query.Wide, series, Paging{})[0])[1:] {
			row := strings.Fields(line)
			wide = append(wide, "root.a.v "+row[0]+" "+row[1], "root.a.w "+row[0]+" "+row[2], "root.b.v "+row[0]+" "+row[3])
		}
		isNull := func(point string) bool { return strings.HasSuffix(point, "-") }
		require.ElementsMatch(rt, want, slices.DeleteFunc(long, isNull))
		require.ElementsMatch(rt, want, slices.DeleteFunc(wide, isNull))
	})
}

func TestDevicesThatDisagreeOnATypeOrAUnitShareAColumn(t *testing.T) {
	a := treeSeries("root.a.v", column.Column{Type: column.Float, Float32s: []float32{0.1}}, 1)
	b := treeSeries("root.b.v", column.Column{Type: column.Int32, Int32s: []int32{7}}, 1)
	a.Unit, b.Unit = "bar", "bar"
	frame := inFormat(t, query.Table, []Series{a, b}, Paging{})[0]
	assert.Equal(t, []float64{0.1, 7}, frame.Fields[2].Values.Float64s)
	assert.Equal(t, "bar", frame.Fields[2].Config.Unit)

	frame = inFormat(t, query.Table, []Series{a, treeSeries("root.c.v", words("off"), 1), b}, Paging{})[0]
	assert.Equal(t, []string{"0.1", "off", "7"}, frame.Fields[2].Values.Strings)
	assert.Nil(t, frame.Fields[2].Config)
}

func TestANullTagAndAnEmptyOneAreDifferentDevices(t *testing.T) {
	tagged := func(labels data.Labels, value float64) Series {
		return Series{Name: "v", Tags: []string{"site"}, Labels: labels, Times: []int64{1}, Values: doubles(value)}
	}
	frame := inFormat(t, query.Table, []Series{tagged(data.Labels{}, 1), tagged(data.Labels{"site": ""}, 2)}, Paging{})[0]
	assert.Equal(t, []string{"Time site v", "1 - 1", "1  2"}, lines(frame))
	assert.Equal(t, Filterable(), frame.Fields[1].Config)
}

func TestEachAggregateOfAMeasurementHasItsOwnColumn(t *testing.T) {
	low, high := treeSeries("root.a.v", doubles(1)), treeSeries("root.a.v", doubles(9))
	low.Aggregate, high.Aggregate = "min", "max"
	low.SetLabel(AggregateLabel, "min")
	high.SetLabel(AggregateLabel, "max")
	assert.Equal(t, []string{"Device min(v) max(v)", "root.a 1 9"}, lines(inFormat(t, query.Table, []Series{low, high}, Paging{})[0]))
}

func TestALabelNeverReplacesATagOfItsName(t *testing.T) {
	labels := data.Labels{"measurement": "flow"}
	one := Series{Tags: []string{"measurement"}, Labels: labels}
	one.SetLabel(MeasurementLabel, "v")
	assert.Equal(t, data.Labels{"measurement": "flow", "_measurement": "v"}, one.Labels)
	assert.Len(t, labels, 1, "other series share the map")
}

func episodeSeries() []Series {
	return []Series{
		treeSeries("root.a.cut", words("end"), 1000),
		treeSeries("root.a.peak", doubles(9), 1000),
		treeSeries("root.a.duration", doubles(2), 1000),
		treeSeries("root.a.timeEnd", column.Column{Type: column.Timestamp, Int64s: []int64{3000}}, 1000),
	}
}

var byAMinute = Shift{TimeShift: calendar.NewTimeShift(calendar.Range{From: 60_000, End: 120_000}, calendar.Step{Millis: 60_000}, time.UTC)}

func TestAnEpisodeStartsWithItsTimesAndBothMoveInAShift(t *testing.T) {
	result, err := millis.Episodes(t.Context(), &ledger{}, episodeSeries(), Paging{})
	require.NoError(t, err)
	assert.Equal(t, []string{"time timeEnd duration Device peak cut", "1000 3000 2 root.a 9 end"}, lines(result[0]))
	byAMinute.Apply(result)
	assert.Equal(t, "61000 63000 2 root.a 9 end", lines(result[0])[1])
}

func TestAShiftMovesEachTimeOnceAndNoValue(t *testing.T) {
	stamps := column.Column{Type: column.Timestamp, Int64s: []int64{7}}
	result := Style{Clock: millis}.Multi([]Series{treeSeries("root.a.v", doubles(1), 10), treeSeries("root.a.due", stamps, 10)})
	byAMinute.Apply(result)
	assert.Equal(t, []string{"Time v", "60010 1"}, lines(result[0]))
	assert.Equal(t, []string{"Time due", "60010 7"}, lines(result[1]))
}

func TestAKeptTableHasItsColumnsWithOrWithoutRows(t *testing.T) {
	for want, c := range map[string]struct {
		read        query.Read
		rows, known []Series
	}{
		"Time Device":                                   {query.Raw, nil, nil},
		"time timeEnd duration Device cut":              {query.Episodes, nil, nil},
		"Time Device v w":                               {query.Raw, nil, twoDevices()},
		"Time Device v w, 10 root.a 1 -, 30 root.a 3 -": {query.Raw, twoDevices()[:1], twoDevices()},
	} {
		frame := inFormat(t, query.Table, c.rows, Paging{})[0]
		require.NoError(t, frame.AddColumns(t.Context(), &ledger{}, query.Query{Format: query.Table, Builder: query.Builder{Read: c.read}}, c.known))
		assert.Equal(t, want, strings.Join(lines(frame), ", "))
	}
}

func TestARuleGetsLabelledNumbersUnlessItKeepsItsTable(t *testing.T) {
	for name, c := range map[string]struct {
		query query.Query
		want  data.FrameType
	}{
		"a wide panel":          {query.Query{Format: query.Wide}, data.FrameTypeTimeSeriesWide},
		"a panel of logs":       {query.Query{Format: query.Logs}, data.FrameTypeLogLines},
		"a rule on a table":     {query.Query{Format: query.Table, Purpose: query.Alert}, data.FrameTypeTimeSeriesMulti},
		"an expression on logs": {query.Query{Format: query.Logs, Purpose: query.Expression}, data.FrameTypeTimeSeriesMulti},
		"a kept table":          {query.Query{Format: query.Table, Purpose: query.Alert, KeepTable: true}, data.FrameTypeTable},
		"keeping needs a table": {query.Query{Format: query.Wide, Purpose: query.Alert, KeepTable: true}, data.FrameTypeTimeSeriesMulti},
	} {
		result, err := InFormat(t.Context(), &ledger{}, c.query, time.Millisecond, twoDevices(), Paging{})
		require.NoError(t, err)
		assert.Equal(t, c.want, result[0].Meta.Type, name)
	}
}

func TestANaNNeverReachesARule(t *testing.T) {
	rule := Style{Clock: millis, NeedsNumericSeries: true}
	result := rule.Multi([]Series{treeSeries("root.a.v", doubles(1, math.NaN(), 0), 1, 2, 3)})
	assert.Equal(t, []string{"Time v", "1 1", "3 0"}, lines(result[0]))
	assert.Equal(t, NoData(), rule.Multi([]Series{treeSeries("root.a.v", doubles(math.NaN()))}))
}

func TestTimesAreReadInTheServersPrecisionAndDatesInTheZone(t *testing.T) {
	clock := Clock{Tick: time.Microsecond, Zone: time.FixedZone("", 8*3600)}
	assert.Equal(t, []int64{-1000, 1_500_000}, clock.TimeField("t", []int64{-1, 1500}).Values.Int64s)
	date := clock.Field("d", column.Column{Type: column.Date, Int32s: []int32{19700102}})
	assert.Equal(t, []int64{int64(16 * time.Hour)}, date.Values.Int64s)
}

func TestAVariableGetsValuesAsExactText(t *testing.T) {
	for want, values := range map[string]column.Column{
		"9007199254740993": {Type: column.Int64, Int64s: []int64{1<<53 + 1}},
		"0.1":              {Type: column.Float, Float32s: []float32{0.1}},
		"2024-03-02":       {Type: column.Date, Int32s: []int32{20240302}},
		"1700000000000001": {Type: column.Timestamp, Int64s: []int64{1700000000000001}},
	} {
		q := query.Query{Purpose: query.Variable, Format: query.TimeSeries}
		result, err := InFormat(t.Context(), &ledger{}, q, time.Microsecond, []Series{treeSeries("root.a.v", values)}, Paging{})
		require.NoError(t, err)
		assert.Equal(t, []string{want}, result[0].Fields[0].Values.Strings)
	}
}

func TestADownsampledSeriesTellsTheTotalsOfAllItsPoints(t *testing.T) {
	for want, all := range map[string]column.Column{
		`{"count": 2, "sum": 4}`: {Type: column.Double, Float64s: []float64{1, math.NaN(), 0, 3}, Nulls: []bool{false, false, true, false}},
		`{"count": 3, "sum": 2}`: {Type: column.Boolean, Bools: []bool{true, false, true}},
		`{"count": 2}`:           doubles(1, math.Inf(1)),
		`{"count": 1}`:           words("run"),
	} {
		one := treeSeries("root.a.v", all.Slice(0, 1), 1)
		one.DownsampledFrom = &Totals{}
		for row := range all.Len() {
			one.DownsampledFrom.Add(&all, row)
		}
		custom, err := json.Marshal(Style{Clock: millis}.Multi([]Series{one})[0].Meta.Custom)
		require.NoError(t, err)
		assert.JSONEq(t, `{"downsampledFrom": `+want+`}`, string(custom))
	}
}
