package builder

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestMaxValuesIsExact(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		times, values := steady(101, 10, 1)
		q, source := on.write(t, times, values, rig.JSON{}), rig.Open(t, on.Server, rig.JSON{"maxValues": 100})
		for _, q["read"] = range []string{"raw", "aggregate"} {
			q["interval"] = "10ms"
			require.Len(t, rig.One(t, source.Query(rig.Millis(0, 999), q)).Times, 100)
			require.ErrorContains(t, source.Query(rig.Millis(0, 1000), q).Error, "maxValues")
		}
		// Points that are only streamed through do not count.
		q["aggregates"], q["interval"] = one("changes"), "range"
		require.Equal(t, []float64{0}, rig.One(t, source.Query(rig.Millis(0, 1000), q)).Floats())
	})
}

func TestTwentyThousandSeriesAndNoMore(t *testing.T) {
	t.Parallel()
	table, source := rig.TableName(t), rig.Open(t, rig.V2)
	var fields, rows []string
	for i := range 100 {
		fields = append(fields, fmt.Sprint("f", i))
	}
	for device := range 201 {
		rows = append(rows, fmt.Sprintf("(%d, 'd%d'%s)", device, device, strings.Repeat(", 1", len(fields))))
	}
	rig.V2.Table(t, "create table "+table+"(site STRING TAG, "+strings.Join(fields, " INT32 FIELD, ")+" INT32 FIELD)",
		"insert into "+table+"(time, site, "+strings.Join(fields, ", ")+") values "+strings.Join(rows, ", "))

	for _, q := range []rig.JSON{
		{"model": "table", "table": table, "columns": one("*"), "read": "raw"},
		{"model": "table", "sql": "select * from " + table + " where $__timeFilter(time)"},
	} {
		within := source.Query(rig.Millis(0, 199), q)
		require.NoError(t, within.Error)
		require.Len(t, within.Frames, 20_000)
		require.ErrorContains(t, source.Query(rig.Millis(0, 200), q).Error, "20000 series")
	}
}
