package compile

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// No server in the tests can give a time column another name.
func TestATimeColumnWithAnotherName(t *testing.T) {
	s := Source{Model: iotdb.Table, From: []string{"m"}, Time: `"t%s"`, Fields: []string{"v"}, Types: []column.Type{column.Double}}
	const from = ` FROM m WHERE "t%s" >= 0 AND "t%s" <= 9`
	assert.Equal(t, `SELECT "t%s", v`+from+` ORDER BY "t%s" DESC`, s.Points(Span{0, 9}, Latest, 0))
	assert.Equal(t, `SELECT date_bin(5ms, "t%s", 0), last_by("t%s", v), last(v)`+from+` GROUP BY 1`,
		s.Buckets([]Part{LastTime, Last}, Span{0, 9}, Even{Length: 5, Count: 2}, func(millis int64) int64 { return millis }))

	h := Handover{Query: query.Query{Model: iotdb.Table, Format: query.TimeSeries}, From: s.From, Fields: s.Fields, Time: `"at"`}
	sql, err := h.SQL()
	require.NoError(t, err)
	assert.Equal(t, "SELECT \"at\", v\nFROM m\nWHERE $__timeFilter(\"at\") AND $__adHocFilters", sql)
}
