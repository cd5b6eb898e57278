package builder

import (
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

var keptTable = rig.JSON{"format": "table", "keepTable": true}

// columnsOf returns the name and type of each column of a table.
func columnsOf(t *testing.T, response backend.DataResponse) (columns []string) {
	t.Helper()
	require.NoError(t, response.Error)
	for _, field := range response.Frames[0].Fields {
		columns = append(columns, field.Name+" "+field.Type().NonNullableType().ItemTypeString())
	}
	return columns
}

func TestAKeptTableWithoutRowsHasItsColumns(t *testing.T) {
	const later = 10 * day
	running := filter("v", ">", "1")
	formula := func(expression string) []rig.JSON { return one(rig.JSON{"name": "f", "expression": expression}) }
	eachTarget(t, func(t *testing.T, on target) {
		source := rig.Open(t, on.Server)
		q := with(on.write(t, []int64{later + 1000, later + 2000}, []int32{2, 1}, rig.JSON{}), keptTable)
		for _, read := range []rig.JSON{
			{"read": "episodes", "while": running},
			{"read": "episodes", "byValue": "v", "aggregates": []string{"max", "avg"}},
			{"read": "episodes", "while": running, "formulas": formula("max(v) > 1")},
			{"read": "auto"},
			{"read": "raw", "filters": running, "top": rig.JSON{"count": 1}, "timeShift": "1ms"},
			{"read": "aggregate", "interval": "1s", "window": "2s", "aggregates": []string{"p50", "timeAvg", "delta"}, "combine": "sum", "level": one(1)},
			{"read": "raw", "formulas": formula("v > 1")},
			{"read": "latest", "splitBy": []string{}},
			{"read": "latest", "combine": "sum", "splitBy": []string{}},
			{"read": "sampled", "interval": "1s", "byValue": "v"},
			{"read": "aggregate", "interval": "1s", "aggregates": []string{"max", "avg"}},
			{"read": "aggregate", "interval": "range", "splitBy": []string{}, "having": filter("max", ">", "1")},
			{"read": "aggregate", "interval": "range", "formulas": formula("max(v) * 2")},
		} {
			full := source.Query(rig.Millis(later, later+5000).AsAlert(), with(q, read))
			require.NotEmpty(t, rig.Table(t, full).Rows, read)
			empty := source.Query(fiveSeconds.AsAlert(), with(q, read))
			assert.Equal(t, columnsOf(t, full), columnsOf(t, empty), "%s %v", on.model, read)
			assert.Empty(t, rig.Table(t, empty).Rows, read)
		}
	})
}

func TestAKeptTableHasAColumnForASeriesWithoutPoints(t *testing.T) {
	t.Parallel()
	device, source := rig.Prefix(t)+".a", rig.Open(t, rig.V2)
	rig.V2.Tree(t, "insert into "+device+"(time, v) values (1000, 1.5)", "insert into "+device+"(time, alarm) values (9000, true)")
	q := with(keptTable, rig.JSON{"series": []string{device + ".v", device + ".alarm"}})
	want := []string{"Time time.Time", "Device string", "v float64", "alarm bool"}

	response := source.Query(fiveSeconds.AsExpression(), q)
	assert.Equal(t, want, columnsOf(t, response))
	assert.Equal(t, []any{nil}, rig.Table(t, response).Column("alarm"))
	assert.Equal(t, want, columnsOf(t, source.Query(fiveSeconds.AsExpression(), with(q, rig.JSON{"adHocFilters": filter("device", "=", "none")}))))

	stops := rig.JSON{"read": "episodes", "series": one(device + ".v"), "while": filter(device+".alarm", "=", "true")}
	assert.Equal(t, []string{"time time.Time", "timeEnd time.Time", "duration float64", "Device string", "cut string"},
		columnsOf(t, source.Query(fiveSeconds.AsExpression(), with(keptTable, stops))))

	// Of series that do not exist, the server can tell neither the names nor the types.
	assert.Equal(t, want[:2], columnsOf(t, source.Query(fiveSeconds.AsExpression(), with(keptTable, rig.JSON{"series": one(device + ".none")}))))
	for sql, columns := range map[string][]string{
		"select none from " + device:                                  want[:1],
		"select v from " + device + " where time < 0 align by device": want[:3],
	} {
		assert.Equal(t, columns, columnsOf(t, source.Query(fiveSeconds.AsExpression(), with(keptTable, rig.JSON{"sql": sql}))), sql)
	}
}
