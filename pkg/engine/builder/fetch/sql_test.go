package fetch

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
)

// No server in the tests can give a time column another name.
func TestATimeColumnWithAnotherName(t *testing.T) {
	b := &source.Batch{Model: iotdb.Table, From: []string{"m"}, Time: `"t%s"`, Fields: []string{"v"}, Types: []column.Type{column.Double}}
	const from = ` FROM m WHERE "t%s" >= 0 AND "t%s" <= 9`
	assert.Equal(t, `SELECT "t%s", v`+from+` ORDER BY "t%s" DESC`, pointsSQL(b, span{0, 9}, latestFirst, 0))
	same := func(millis int64) int64 { return millis }
	assert.Equal(t, `SELECT date_bin(5ms, "t%s", 0), last_by("t%s", v), last(v)`+from+` GROUP BY 1`,
		bucketsSQL(b, []partial{partLastTime, partLast}, span{0, 9}, uniformBuckets{Length: 5, Count: 2}, same))
}

func TestABatchNarrowsToSomeDevicesOfOneField(t *testing.T) {
	tree := source.Batch{
		Model: iotdb.Tree, From: []string{"root.a", "root.`b`"}, Devices: []string{"root.a", "root.b"},
		Fields: []string{"v", "w"}, Types: []column.Type{column.Double, column.Int32},
	}
	assert.Equal(t, "SELECT w FROM root.`b` WHERE time >= 0 AND time <= 9",
		pointsSQL(tree.OnlyFields(1).OnlyDevices([]string{"root.b"})[0], span{0, 9}, anyOrder, 0))

	table := source.Batch{Model: iotdb.Table, From: []string{"m"}, Keys: []string{"site"}, Fields: tree.Fields, Types: tree.Types}
	sites := []column.Column{{Type: column.String, Strings: []string{"o'b", ""}, Nulls: []bool{false, true}}}
	assert.Equal(t, "SELECT site, time, v FROM m WHERE time >= 0 AND time <= 9 AND (site = 'o''b' OR site IS NULL)",
		pointsSQL(table.OnlyFields(0).OnlyDevices([]string{column.RowKey(sites, 0), column.RowKey(sites, 1)})[0], span{0, 9}, anyOrder, 0))
}
