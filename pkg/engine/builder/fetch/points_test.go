package fetch

import (
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

// streamed returns the times that Stream hands over for the field v of a table, which the script sends.
func streamed(t *testing.T, script func(scripted.Request) scripted.Reply) (times []int64) {
	reader := offline.Reader(t, script)
	b := &source.Batch{
		Traits: reader.Traits, Model: iotdb.Table, Database: "t", From: []string{"plant"}, Fields: []string{"v"},
		Types: []column.Type{column.Double},
	}
	err := New(reader, &frames.Log{}).Stream(t.Context(), b, calendar.Range{End: 1 << 40}, func(_ string, more []int64, columns []column.Column) error {
		assert.Equal(t, len(more), columns[0].Len())
		times = append(times, more...)
		return nil
	})
	require.NoError(t, err)
	return times
}

func rowsOf(times, values []any) scripted.Reply {
	return scripted.Reply{Columns: []scripted.Column{{Name: "time", Type: "TIMESTAMP", Values: times}, {Name: "v", Type: "DOUBLE", Values: values}}}
}

// IoTDB 2.0.1 sends such a row for a page in which a sparse field has no value.
func TestARowWithoutAValueMayComeOutOfOrder(t *testing.T) {
	reply := rowsOf([]any{int64(7), int64(1), int64(2), int64(7), int64(9)}, []any{nil, nil, 1.5, nil, 2.5})
	assert.Equal(t, []int64{2, 9}, streamed(t, offline.PlantWith(reply)))
}

func TestAStreamGoesOnAfterALostConnectionWithoutRepeatingARow(t *testing.T) {
	var times, values []any
	var want []int64
	for i := range int64(300_000) {
		times, values, want = append(times, i), append(values, 1.0), append(want, i)
	}
	var attempts atomic.Int32
	got := streamed(t, func(request scripted.Request) scripted.Reply {
		if !strings.HasPrefix(request.SQL, "SELECT time") {
			return scripted.Plant(request)
		}
		reply := rowsOf(times, values)
		reply.Drop, reply.GoodPages = attempts.Add(1) == 1, 1
		return reply
	})
	assert.Equal(t, int32(2), attempts.Load())
	assert.True(t, slices.Equal(want, got), "got %d rows", len(got))
}
