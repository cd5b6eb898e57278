package builder

import (
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// inPanel is a request from a panel of a type. note is what the plugin's frontend adds to it.
func inPanel(request rig.Request, panelType, note string) rig.Request {
	request.Headers = map[string]string{"http_X-Panel-Plugin-Id": panelType, "http_X-Query-Group-Id": note}
	return request
}

// spiky is a point of 10 each second, with one of 100 each minute.
func spiky(minutes int) (times []int64, values []float64) {
	times, values = steady(60*minutes, 1000, 10)
	for i := 30; i < len(values); i += 60 {
		values[i] = 100
	}
	return times, values
}

// totalsOf returns what the first frame tells of the points that it was downsampled from.
func totalsOf(t *testing.T, response backend.DataResponse) rig.JSON {
	require.NoError(t, response.Error)
	custom, _ := response.Frames[0].Meta.Custom.(rig.JSON)
	totals, _ := custom["downsampledFrom"].(rig.JSON)
	return totals
}

func TestAPanelThatCalculatesGetsEveryPoint(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		times, values := spiky(60)
		q, source, request := on.write(t, times, values, rig.JSON{}), rig.Open(t, on.Server), rig.Millis(0, hour)
		request.MaxDataPoints = 50
		points := func(panelType, note string) int {
			return len(rig.One(t, source.Query(inPanel(request, panelType, note), q)).Times)
		}
		for _, panelType := range []string{"stat", "gauge", "bargauge", "piechart", "histogram", "heatmap", "barchart", "xychart", "table"} {
			require.Equal(t, 3600, points(panelType, ""), panelType)
		}
		require.Equal(t, 3600, points("timeseries", "iotdb:points=all"))
		require.Equal(t, 3600, points("table", "iotdb:points=pixels"))
		require.LessOrEqual(t, points("stat", "iotdb:points=pixels"), 200)
		require.LessOrEqual(t, points("timeseries", "points=all"), 200)

		q["steps"] = true
		require.Equal(t, 3601, points("stat", ""))
	})
}

func TestAPanelThatCalculatesGetsAMillionValuesAtMost(t *testing.T) {
	t.Parallel()
	times, values := steady(1_000_001, 1, 2)
	q, source := target{rig.V2, "tree"}.write(t, times, values, rig.JSON{}), rig.Open(t, rig.V2)
	fits, tooLong := rig.Millis(1, 1_000_000), rig.Millis(0, 1_000_000)
	require.Equal(t, 1_000_000, source.Query(inPanel(fits, "histogram", ""), q).Frames[0].Rows())
	require.ErrorContains(t, source.Query(inPanel(tooLong, "histogram", ""), q).Error, "Aggregate")
	require.Equal(t, rig.JSON{"count": 1_000_001.0, "sum": 2_000_002.0}, totalsOf(t, source.Query(inPanel(tooLong, "stat", ""), q)))

	// What the first read counted must not weigh on the second.
	limited := rig.Open(t, rig.V2, rig.JSON{"maxValues": 100_000})
	require.Equal(t, 1_000_000.0, totalsOf(t, limited.Query(inPanel(fits, "stat", ""), q))["count"])

	q["format"] = "wide"
	require.Equal(t, 1_000_001, source.Query(inPanel(tooLong, "table", ""), q).Frames[0].Rows())
}

func TestADownsampledSeriesTellsTheTotalsOfAllItsPoints(t *testing.T) {
	times, numbers := spiky(60)
	integers, booleans, texts, withNaN := make([]int32, 3600), make([]bool, 3600), make([]string, 3600), make([]float64, 3600)
	for i, number := range numbers {
		integers[i], booleans[i], texts[i], withNaN[i] = int32(number), number == 100, fmt.Sprint(number), number
	}
	withNaN[90] = math.NaN()
	// The range begins between two points, and holds all but the first minute.
	const count, sum = 59 * 60.0, 59 * 690.0
	cases := map[string]struct {
		values any
		fields rig.JSON
		want   rig.JSON
	}{
		"doubles":    {numbers, nil, rig.JSON{"count": count, "sum": sum}},
		"integers":   {integers, nil, rig.JSON{"count": count, "sum": sum}},
		"booleans":   {booleans, nil, rig.JSON{"count": count, "sum": 59.0}},
		"texts":      {texts, nil, rig.JSON{"count": count}},
		"NaN":        {withNaN, nil, rig.JSON{"count": count - 1, "sum": sum - 100}},
		"condition":  {numbers, rig.JSON{"expr": "v < 50"}, rig.JSON{"count": count - 59, "sum": sum - 5900}},
		"carried":    {numbers, rig.JSON{"carryIn": true}, rig.JSON{"count": count + 1, "sum": sum + 10}},
		"steps":      {booleans, rig.JSON{"steps": true}, rig.JSON{"count": count + 2, "sum": 59.0}},
		"while":      {numbers, rig.JSON{"while": filter("v", "<", "50")}, rig.JSON{"count": count - 59, "sum": sum - 5900}},
		"formula":    {withNaN, rig.JSON{"formulas": []rig.JSON{{"expression": "v * 2"}}}, rig.JSON{"count": count - 1, "sum": 2 * (sum - 100)}},
		"time shift": {numbers, rig.JSON{"timeShift": "30m"}, rig.JSON{"count": 1800.0, "sum": 30 * 690.0}},
	}
	eachTarget(t, func(t *testing.T, on target) {
		// The second read from this one comes out of the cache.
		cached := rig.Open(t, on.Server, rig.JSON{"refreshCache": true})
		request := rig.Millis(59_500, hour-1)
		request.MaxDataPoints = 50
		for name, c := range cases {
			t.Run(name, func(t *testing.T) {
				q := with(on.write(t, times, c.values, rig.JSON{}), c.fields)
				require.Equal(t, c.want, totalsOf(t, cached.Query(request, q)))
				require.Equal(t, c.want, totalsOf(t, cached.Query(request, q)))
				require.Nil(t, totalsOf(t, cached.Query(inPanel(request, "stat", ""), q)))
			})
		}
	})
}

func TestAPublicDashboardGivesAnExpressionEveryPoint(t *testing.T) {
	t.Parallel()
	times, values := spiky(60)
	source, request := rig.Open(t, rig.V2), rig.Millis(0, hour)
	request.MaxDataPoints = 50
	public := target{rig.V2, "tree"}.write(t, times, values, rig.JSON{"queryCachingTTL": 0})
	require.Equal(t, values, rig.One(t, source.Query(request, public)).Floats())
	require.Equal(t, values, rig.One(t, source.Query(request, with(public, rig.JSON{"format": "table"}))).Floats())

	require.NotNil(t, totalsOf(t, source.Query(inPanel(request, "timeseries", "iotdb:"), public)))
	require.NotNil(t, totalsOf(t, source.Query(request, with(public, rig.JSON{"datasourceId": 7}))))
}

func TestAPublicDashboardCutsDaysInItsOwnZone(t *testing.T) {
	t.Parallel()
	source, request := rig.Open(t, rig.V2, rig.JSON{"timezone": "Asia/Dubai"}), rig.Millis(day, 3*day)
	stored := target{rig.V2, "tree"}.write(t, []int64{2*day + hour}, []float64{1},
		rig.JSON{"read": "aggregate", "aggregates": one("sum"), "interval": "1d", "dashboardTimezone": "Asia/Tokyo"})
	offset := func(request rig.Request, q rig.JSON) time.Duration {
		got := rig.One(t, source.Query(request, q))
		return time.Duration(day-got.Times[0]%day) * time.Millisecond
	}
	public, noted := with(stored, rig.JSON{"queryCachingTTL": 0}), inPanel(request, "timeseries", "iotdb:timezone=Asia%2FShanghai")
	require.Equal(t, 9*time.Hour, offset(request, public))
	require.Equal(t, 8*time.Hour, offset(noted, public))
	require.Equal(t, 7*time.Hour, offset(noted, with(public, rig.JSON{"timezone": "Asia/Bangkok"})))
	require.Equal(t, 4*time.Hour, offset(request.AsAlert(), stored))
}

func TestGroupByAppliesOnlyToQueriesThatAggregateOrCombine(t *testing.T) {
	t.Parallel()
	table, source := rig.TableName(t), rig.Open(t, rig.V2)
	rig.V2.Table(t, "create table "+table+" (depot string tag, truck string tag, v double field)",
		"insert into "+table+" (time, depot, truck, v) values (1000, 'north', 'a', 1), (2000, 'north', 'b', 3)")
	q := rig.JSON{"model": "table", "table": table, "columns": one("v"), "groupByKeys": []string{"other", "v", "depot"}}
	for _, c := range []struct {
		fields rig.JSON
		want   []float64
	}{
		{overRange("avg"), []float64{2}},
		{rig.JSON{"read": "latest", "combine": "sum"}, []float64{4}},
		{rig.JSON{"read": "latest"}, []float64{1, 3}},
		{rig.JSON{"read": "auto"}, []float64{1, 3}},
		{with(overRange("avg"), rig.JSON{"queryType": "annotation"}), []float64{1, 3}},
		{with(overRange("avg"), rig.JSON{"groupByKeys": one("other")}), []float64{1, 3}},
	} {
		var got []float64
		for _, series := range rig.Series(t, source.Query(fiveSeconds, with(q, c.fields))) {
			got = append(got, series.Floats()[0])
		}
		require.Equal(t, c.want, got, c.fields)
	}
	require.NotContains(t, previewOf(source, with(q, overRange("avg"))).Statements[0], "truck")
}
