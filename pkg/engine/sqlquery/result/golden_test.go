package result

import (
	"flag"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/experimental"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

var update = flag.Bool("update", false, "rewrite the golden files")

func texts(values ...string) column.Column {
	c := column.Column{Type: column.String, Strings: values}
	for _, value := range values {
		c.Nulls = append(c.Nulls, value == "")
	}
	return c
}

// numbers takes 0 for a null.
func numbers(values ...float64) column.Column {
	c := column.Column{Type: column.Double, Float64s: values}
	for _, value := range values {
		c.Nulls = append(c.Nulls, value == 0)
	}
	return c
}

func stamps(values ...int64) column.Column {
	return column.Column{Type: column.Timestamp, Int64s: values}
}

func planOf(d sqltext.Dialect, sql string, names []string, block iotdb.Block) Plan {
	header := iotdb.Header{Names: names, HasTime: block.Times != nil}
	for _, c := range block.Columns {
		header.Types = append(header.Types, c.Type)
	}
	return NewPlan(outline.Of(d, sql), header, map[string]bool{"v": true, "w": true, "state": true})
}

func TestGoldenFrames(t *testing.T) {
	type columns = []column.Column
	for name, c := range map[string]struct {
		dialect sqltext.Dialect
		sql     string
		names   []string
		block   iotdb.Block
	}{
		"tree": {sqltext.Tree, "select temp from root.a.*", []string{"root.a.p1.temp", "root.a.`p.2`.temp"},
			iotdb.Block{Len: 3, Times: []int64{1000, 1500, 2000}, Columns: columns{numbers(1, 0, 2), numbers(0, 7, 0)}}},
		"aggregates": {sqltext.Tree, "select min_value(v), max_value(v) from root.a.* align by device", []string{"Device", "min_value(v)", "max_value(v)"},
			iotdb.Block{Len: 1, Columns: columns{texts("root.a.p1"), numbers(1), numbers(2)}}},
		"last": {sqltext.Tree, "select last * from root.a.p1", []string{"Timeseries", "Value", "DataType"},
			iotdb.Block{Len: 2, Times: []int64{1000, 2000}, Columns: columns{texts("root.a.p1.v", "root.a.p1.on"), texts("0.1", "true"), texts("FLOAT", "BOOLEAN")}}},
		"table": {sqltext.Table, "select * from m", []string{"time", "site", "v", "state"},
			iotdb.Block{Len: 3, Columns: columns{stamps(2000, 1500, 1000), texts("a", "", "a"), numbers(2, 7, 1), texts("on", "", "")}}},
	} {
		rows := NewRows(planOf(c.dialect, c.sql, c.names, c.block))
		require.NoError(t, rows.Add(&c.block, alreadyCounted))
		series, err := rows.Series()
		require.NoError(t, err)
		var response backend.DataResponse
		for _, frame := range (frames.Style{Clock: frames.Clock{Tick: time.Millisecond, Zone: time.UTC}}).Multi(series) {
			converted, err := frame.SDK()
			require.NoError(t, err)
			response.Frames = append(response.Frames, converted)
		}
		experimental.CheckGoldenJSONResponse(t, "testdata", name, &response, *update)
	}
}
