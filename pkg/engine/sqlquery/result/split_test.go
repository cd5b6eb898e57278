package result

import (
	"cmp"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/seeded"
)

type row struct {
	time       int64
	site, line string
	v, w       float64
}

func blockOf(rows []row) iotdb.Block {
	block := iotdb.Block{Len: len(rows), Columns: []column.Column{stamps(), texts(), texts(), numbers(), numbers()}}
	for _, r := range rows {
		for i, cell := range []column.Column{stamps(r.time), texts(r.site), texts(r.line), numbers(r.v), numbers(r.w)} {
			block.Columns[i].Append(&cell, 0, 1)
		}
	}
	return block
}

func TestSplittingAgreesWithGoingRowByRow(t *testing.T) {
	tag, value := rapid.SampledFrom([]string{"a", "a", "a", "ab", "b", ""}), rapid.SampledFrom([]float64{0, 1, 2, 3})
	anyRow := rapid.Custom(func(t *rapid.T) row {
		return row{rapid.Int64Range(0, 20).Draw(t, "time"), tag.Draw(t, "site"), tag.Draw(t, "line"), value.Draw(t, "v"), value.Draw(t, "w")}
	})
	plan := planOf(sqltext.Table, "select time, site, line, v, w from m", []string{"time", "site", "line", "v", "w"}, blockOf(nil))
	seeded.Check(t, func(t *rapid.T) {
		blocks := rapid.SliceOfN(rapid.SliceOfN(anyRow, 1, 12), 0, 4).Draw(t, "blocks")
		splitter, kept := NewSplitter(plan), 0
		for _, rows := range blocks {
			require.NoError(t, splitter.Add(new(blockOf(rows)), func(values, _ int) error {
				kept += values
				return nil
			}))
		}

		all := slices.Concat(blocks...)
		slices.SortStableFunc(all, func(a, b row) int { return cmp.Compare(a.time, b.time) })
		want, points := map[[3]string][]string{}, 0
		for _, r := range all {
			for name, value := range map[string]float64{"v": r.v, "w": r.w} {
				if key := [3]string{r.site, r.line, name}; value != 0 {
					want[key], points = append(want[key], fmt.Sprint(r.time, value)), points+1
				}
			}
		}
		got := map[[3]string][]string{}
		for _, series := range splitter.Series() {
			key := [3]string{series.Labels["site"], series.Labels["line"], series.Labels[frames.MeasurementLabel]}
			require.NotContains(t, got, key)
			require.Len(t, series.Times, series.Values.Len())
			for i, time := range series.Times {
				got[key] = append(got[key], fmt.Sprint(time, series.Values.Number(i)))
			}
		}
		require.Equal(t, want, got)
		require.Equal(t, points, kept)
	})
}

func TestTooManySeriesAreRefused(t *testing.T) {
	rows := make([]row, 20_001)
	for i := range rows {
		rows[i] = row{site: fmt.Sprint(i), v: 1}
	}
	plan := planOf(sqltext.Table, "select * from m", []string{"time", "site", "line", "v", "w"}, blockOf(nil))
	splitter := NewSplitter(plan)
	require.NoError(t, splitter.Add(new(blockOf(rows[1:])), alreadyCounted))
	require.ErrorContains(t, splitter.Add(new(blockOf(rows[:1])), alreadyCounted), "more than 20000 series")
}
