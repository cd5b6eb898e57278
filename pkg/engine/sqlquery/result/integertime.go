package result

import (
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// integerTime finds a column named time that is an integer, such as $__timeTo() AS time gives, or a DATE.
// It returns -1 if there is none.
func integerTime(header iotdb.Header) int {
	i := slices.IndexFunc(header.Names, func(name string) bool { return strings.EqualFold(name, "time") })
	if header.HasTime || i < 0 || !slices.Contains([]column.Type{column.Int32, column.Int64, column.Date}, header.Types[i]) {
		return -1
	}
	return i
}

// WithClock returns the plan with the clock by which a DATE starts.
func (p Plan) WithClock(clock frames.Clock) Plan {
	p.clock = clock
	return p
}

// WithTimeValues returns the plan with the values of max_time and its kin as times. The tree model sends integers.
func (p Plan) WithTimeValues() Plan {
	p.Types = slices.Clone(p.Types)
	for _, v := range p.values {
		if p.shape.Dialect != sqltext.Table && v.item.GivesTime() && p.Types[v.column] == column.Int64 {
			p.Types[v.column] = column.Timestamp
		}
	}
	if i := slices.Index(p.Names, endTime); i >= 0 && p.shape.Dialect != sqltext.Table && p.Types[i] == column.Int64 {
		p.Types[i] = column.Timestamp
	}
	return p
}

// withTimestamps returns the block with the integers that the plan takes for times as a TIMESTAMP.
func (p Plan) withTimestamps(block *iotdb.Block) *iotdb.Block {
	converted := *block
	converted.Columns = slices.Clone(block.Columns)
	for i, integers := range block.Columns {
		if p.Types[i] != column.Timestamp {
			continue
		}
		times := column.Column{Type: column.Timestamp, Nulls: integers.Nulls, Int64s: integers.Int64s}
		if integers.Type == column.Int32 {
			times.Int64s = make([]int64, block.Len)
			for row, ticks := range integers.Int32s[:block.Len] {
				times.Int64s[row] = int64(ticks)
			}
		}
		if integers.Type == column.Date {
			times = p.clock.Field("", integers).Values
			for row := range times.Int64s {
				times.Int64s[row] /= int64(p.clock.Tick)
			}
		}
		converted.Columns[i] = times
	}
	return &converted
}
