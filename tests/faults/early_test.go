package faults

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestOnlyTheSeriesOfTheResultCountTowardTheirLimit(t *testing.T) {
	t.Parallel()
	const devices = 12_000
	table, source, rows := rig.TableName(t), rig.Open(t, rig.V2), make([]string, devices)
	for i := range rows {
		rows[i] = fmt.Sprintf("(5, 'd%d', 1, 2, 3, 4)", i)
	}
	rig.V2.Table(t, "create table "+table+"(site STRING TAG, a INT32 FIELD, b INT32 FIELD, c INT32 FIELD, d INT32 FIELD)",
		"insert into "+table+"(time, site, a, b, c, d) values "+strings.Join(rows, ", "))

	underWhile := rig.JSON{
		"model": "table", "table": table, "columns": []string{"a"}, "read": "aggregate", "interval": "range", "format": "table",
		"while": []rig.JSON{{"key": "b", "operator": "=", "value": "2"}},
	}
	require.Len(t, rig.Table(t, source.Query(allTime, underWhile)).Column("a"), devices)

	combined := rig.Series(t, source.Query(allTime, rig.JSON{
		"model": "table", "table": table, "columns": []string{"*"}, "read": "aggregate", "interval": "range",
		"combine": "sum", "splitBy": []string{},
	}))
	require.Len(t, combined, 4)
	for i, series := range combined {
		require.Equal(t, []float64{float64((i + 1) * devices)}, series.Floats())
	}
}

func TestPointsThatAreNotShownDoNotCountTowardMaxValues(t *testing.T) {
	t.Parallel()
	data, source := writeRamp(t, rig.V2, 30_000), rig.Open(t, rig.V2, rig.JSON{"maxValues": 10_000})
	for _, q := range []rig.JSON{
		{"series": []string{data.device + ".v"}},
		{"model": "table", "table": data.table, "columns": []string{"v"}},
	} {
		q["read"], q["format"], q["limit"], q["order"] = "raw", "table", 2, "desc"
		q["while"] = []rig.JSON{{"key": "v", "operator": ">", "value": "60000"}}
		require.Equal(t, []any{89_997.0, 89_994.0}, rig.Table(t, source.Query(allTime, q)).Column("v"))
	}
}
