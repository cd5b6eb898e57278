package column

import (
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/seeded"
)

func TestABuilderHoldsWhatWasAppended(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		var pile Builder
		nullEvery, rows := rapid.SampledFrom([]int{7, 20_000, 1 << 30}).Draw(t, "nullEvery"), 0
		isNull := func(row int) bool { return (row+1)%nullEvery == 0 }
		for _, size := range rapid.SliceOfN(rapid.SampledFrom([]int{1, 999, pieceRows, 40_000}), 1, 4).Draw(t, "sizes") {
			block := Column{Type: Int64, Nulls: make([]bool, size), Int64s: make([]int64, size)}
			for i := range size {
				block.Int64s[i], block.Nulls[i] = int64(rows+i), isNull(rows+i)
			}
			pile.Append(&block, 0, size)
			if rows += size; rapid.Bool().Draw(t, "look") {
				pile.Column()
			}
		}
		all := pile.Column()
		require.Equal(t, rows, all.Len())
		for row, value := range all.Int64s {
			if value != int64(row) || all.IsNull(row) != isNull(row) {
				t.Fatalf("row %d is %d, null %v", row, value, all.IsNull(row))
			}
		}
	})
}
