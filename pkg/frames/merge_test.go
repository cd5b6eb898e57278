package frames

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/seeded"
)

func zerosAt(times []int64) Series {
	return Series{Name: "v", Times: times, Values: column.Column{Type: column.Double, Float64s: make([]float64, len(times))}}
}

func TestMergedCellsAreThoseThatASortGives(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		paging := Paging{Descending: rapid.Bool().Draw(t, "descending"), ByDevice: rapid.Bool().Draw(t, "by device")}
		devices := rapid.SliceOfN(rapid.Int32Range(0, 2), 0, 6).Draw(t, "devices")
		series, want := make([]Series, len(devices)), []cell{}
		for i, device := range devices {
			times := slices.Sorted(slices.Values(rapid.SliceOfN(rapid.Int64Range(-2, 4), 0, 8).Draw(t, "times")))
			series[i] = zerosAt(times)
			for row, at := range times {
				want = append(want, cell{at, device, int32(row - slices.Index(times, at)), int32(i), int32(row)})
			}
		}
		got, err := mergeCells(t.Context(), series, devices, paging)
		require.NoError(t, err)
		require.ElementsMatch(t, want, got)
		require.True(t, slices.IsSortedFunc(got, func(a, b cell) int { return paging.compareRows(&a, &b) }))
	})
}
