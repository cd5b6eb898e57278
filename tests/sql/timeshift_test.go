package sql

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestATimeShiftLeavesOutTheDaysThatFebruaryLacks(t *testing.T) {
	t.Parallel()
	f := open(t, rig.V2)
	day := func(month time.Month, day int) int64 {
		return time.Date(2024, month, day, 0, 0, 0, 0, time.UTC).UnixMilli()
	}
	times, values := []int64{day(1, 28), day(1, 29), day(1, 30), day(1, 31)}, []float64{28, 29, 30, 31}
	rig.V2.Insert(t, f.fill("§.a"), "v", times, values)
	rig.V2.InsertRows(t, f.table, map[string]string{"site": "a"}, times, rig.JSON{"v": values})
	february, shift := rig.Millis(day(2, 1), day(3, 1)-1), rig.JSON{"timeShift": "1mo", "timezone": "UTC"}

	for model, sql := range map[string]string{
		"tree": "select v from §.a where $__timeFilter", "table": "select time, site, v from ¶ where $__timeFilter",
	} {
		response := f.run(february, model, sql, shift)
		got := rig.One(t, response)
		require.Equal(t, []int64{day(2, 28), day(2, 29)}, got.Times)
		require.Equal(t, []float64{28, 29}, got.Floats())
		require.Equal(t, "a v (1mo earlier)", got.Display)
		require.Contains(t, rig.Notices(response)[0], "shown period lacks")
		for _, format := range []string{"table", "logs"} {
			require.Equal(t, 2, f.run(february, model, sql, shift, rig.JSON{"format": format}).Frames[0].Rows(), format)
		}
	}

	// A value over the whole range includes them, whatever time it has.
	total := rig.One(t, f.run(february.AsAlert(), "table", "select $__timeTo() as time, sum(v) from ¶ where $__timeFilter", shift))
	require.Equal(t, []float64{28 + 29 + 30 + 31}, total.Floats())
	require.Equal(t, []int64{day(3, 1) - 1}, total.Times)
	require.Equal(t, []float64{31}, rig.One(t, f.run(february, "tree", "select last v from §.a", shift)).Floats())
}
