package result

import (
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
)

// integerTime finds an integer column named time, such as $__timeTo() AS time gives. It returns -1 if there is none.
func integerTime(header iotdb.Header) int {
	i := slices.IndexFunc(header.Names, func(name string) bool { return strings.EqualFold(name, "time") })
	if header.HasTime || i < 0 || (header.Types[i] != column.Int32 && header.Types[i] != column.Int64) {
		return -1
	}
	return i
}

// withTimestamps returns the block with the plan's integer time as a TIMESTAMP.
func (p Plan) withTimestamps(block *iotdb.Block) *iotdb.Block {
	if p.time < 0 || block.Columns[p.time].Type == column.Timestamp {
		return block
	}
	converted := *block
	converted.Columns = slices.Clone(block.Columns)
	integers := block.Columns[p.time]
	times := column.Column{Type: column.Timestamp, Nulls: integers.Nulls, Int64s: integers.Int64s}
	if integers.Type == column.Int32 {
		times.Int64s = make([]int64, block.Len)
		for row, ticks := range integers.Int32s[:block.Len] {
			times.Int64s[row] = int64(ticks)
		}
	}
	converted.Columns[p.time] = times
	return &converted
}
