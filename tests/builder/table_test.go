package builder

import (
	"encoding/json"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// sites makes a table in which site a holds 1, 2 and 4, and site b holds 10 and, later, 99.
func sites(t *testing.T) rig.JSON {
	table := rig.TableName(t)
	rig.V2.InsertRows(t, table, map[string]string{"site": "a"}, []int64{1000, 2000, 3000}, rig.JSON{"v": []float64{1, 2, 4}})
	rig.V2.InsertRows(t, table, map[string]string{"site": "b"}, []int64{1500, 9000}, rig.JSON{"v": []float64{10, 99}})
	return rig.JSON{"model": "table", "table": table, "columns": one("V")}
}

func TestATableByItsTags(t *testing.T) {
	t.Parallel()
	q, source := sites(t), rig.Open(t, rig.V2)
	q["read"] = "latest"
	require.Equal(t, map[string][]any{"a v": {4.0}, "b v": {10.0}}, byDisplay(t, source, q))

	q["read"], q["aggregates"] = "aggregate", one("max")
	require.Equal(t, map[string]float64{"site=a": 4, "site=b": 10}, rig.Instances(t, source.Query(fiveSeconds.AsAlert(), q)))

	q["aggregates"] = one("count")
	require.Equal(t, map[string]float64{"site=a": 1, "site=b": 0}, rig.Instances(t, source.Query(rig.Millis(2500, 5000).AsAlert(), q)))

	q["aggregates"], q["where"] = one("max"), "v > 500"
	rig.NoData(t, source.Query(fiveSeconds.AsAlert(), q))

	q["read"], q["where"], q["splitBy"] = "raw", "", []string{}
	merged := rig.One(t, source.Query(fiveSeconds, q))
	require.Equal(t, []float64{1, 10, 2, 4}, merged.Floats())
	require.Empty(t, merged.Labels)
}

func TestOddTagsAndColumns(t *testing.T) {
	t.Parallel()
	table, source := rig.TableName(t), rig.Open(t, rig.V2)
	rig.V2.Table(t, `create table `+table+`("a.b" STRING TAG, "measurement" STRING TAG, "select" DOUBLE FIELD, "温 ""度" DOUBLE FIELD)`,
		`insert into `+table+`(time, "a.b", "measurement", "select", "温 ""度") values `+
			`(1, 'it''s', null, 1, 0), (2, 'it''s', null, 1, null), (3, 'it''s', null, 1, null), (1, null, 'it''s', 2, null), (1, '', 'it''s', 3, null)`)
	request := fiveSeconds
	request.MaxDataPoints = 2
	got := map[string]float64{}
	for _, series := range rig.Series(t, source.Query(request, rig.JSON{"model": "table", "table": table, "columns": []string{"select", `温 "度`}})) {
		got[data.Labels(series.Labels).String()] = series.Floats()[0]
	}
	require.Equal(t, map[string]float64{
		"_measurement=select, a.b=it's": 1, `_measurement=温 "度, a.b=it's`: 0,
		"_measurement=select, measurement=it's": 2, "_measurement=select, a.b=, measurement=it's": 3,
	}, got)
}

func TestLogs(t *testing.T) {
	t.Parallel()
	table, source := rig.TableName(t), rig.Open(t, rig.V2)
	rig.V2.InsertRows(t, table, map[string]string{"truck": "t1"}, []int64{1000, 2000, 3000, 4000}, rig.JSON{
		"message": []*string{new("started"), new("overheated"), new("stopped"), nil},
		"level":   []*string{new("info"), new("error"), new("info"), nil}, "speed": []int32{0, 80, 0, 0},
	})
	response := source.Query(fiveSeconds, rig.JSON{"model": "table", "table": table, "columns": []string{"level", "message"}, "format": "logs", "limit": 2})
	require.Equal(t, data.FrameTypeLogLines, response.Frames[0].Meta.Type)
	got := rig.Table(t, response)
	require.Equal(t, []any{time.UnixMilli(3000).UTC(), time.UnixMilli(2000).UTC()}, got.Column("timestamp"))
	require.Equal(t, []any{"stopped", "overheated"}, got.Column("body"))
	require.Equal(t, []any{"info", "error"}, got.Column("severity"))
	require.JSONEq(t, `{"truck": "t1"}`, string(got.Column("labels")[0].(json.RawMessage)))
	require.Len(t, rig.Notices(response), 1)
}

func TestMistakesNameTheirCause(t *testing.T) {
	t.Parallel()
	good, source := sites(t), rig.Open(t, rig.V2, rig.JSON{"maxValues": 1000})
	for cause, change := range map[string]rig.JSON{
		`no column "w"`: {"columns": one("w")}, "not a tag": {"splitBy": one("v")}, "middle": {"aggregates": one("middle")},
		"5 parsecs": {"interval": "5 parsecs"}, "longer than zero": {"interval": "0s"}, "Mars/Olympus": {"timezone": "Mars/Olympus"},
		`"fill"`: {"fill": "spline"}, "maxValues": {"interval": "1ms"}, "raise maxValues": {"interval": "8ms"},
		"offset in months": {"offset": "1mo"}, `no column "depot"`: {"filters": one(rig.JSON{"key": "depot", "value": "x"})},
	} {
		bad := rig.JSON{"read": "aggregate", "model": "table", "table": good["table"], "columns": one("v")}
		for key, value := range change {
			bad[key] = value
		}
		answers := source.Queries(fiveSeconds, bad, good)
		require.ErrorContains(t, answers[0].Error, cause)
		require.Len(t, rig.Series(t, answers[1]), 2)
	}
	require.ErrorContains(t, rig.Open(t, rig.V012).Query(fiveSeconds, good).Error, "2.0")
}
