package column

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/seeded"
)

var allTypes = []Type{Boolean, Int32, Int64, Float, Double, Text, String, Timestamp, Date, Blob}

const null = "<null>"

// printed holds values of each type as IoTDB prints them, the extremes among them.
var printed = map[Type][]string{
	Boolean:   {"true", "false"},
	Int32:     {"0", "-2147483648", "2147483647"},
	Int64:     {"0", "9007199254740992", "9007199254740993", "-9223372036854775808"},
	Float:     {"0", "0.1", "-72.4", "NaN"},
	Double:    {"0", "0.30000000000000004", "-1.5", "NaN"},
	Text:      {"", "a", "null", "温度"},
	String:    {"", "a", "ab"},
	Timestamp: {"0", "-1", "1700000000000000001"},
	Date:      {"1000-01-01", "2024-02-29", "9999-12-31"},
	Blob:      {"0x", "0x00", "0xcafe"},
}

func columnOf(t require.TestingT, kind Type, cells ...string) Column {
	c := Column{Type: kind}
	for _, cell := range cells {
		if cell == null {
			c.AppendNull()
		} else {
			require.NoError(t, c.AppendText(cell))
		}
	}
	return c
}

func cellsOf(c Column) []string {
	cells := make([]string, c.Len())
	for i := range cells {
		if cells[i] = c.Text(i); c.IsNull(i) {
			cells[i] = null
		}
	}
	return cells
}

func drawCells(t *rapid.T, kind Type) []string {
	return rapid.SliceOfN(rapid.SampledFrom(append([]string{null}, printed[kind]...)), 1, 12).Draw(t, "cells")
}

// forAnyColumn checks a property on a column, on the plain slice of its cells, and on some rows [from, to) of both.
func forAnyColumn(t *testing.T, property func(t *rapid.T, c Column, cells []string, from, to int)) {
	seeded.Check(t, func(t *rapid.T) {
		for _, kind := range allTypes {
			cells := drawCells(t, kind)
			from := rapid.IntRange(0, len(cells)-1).Draw(t, "from")
			property(t, columnOf(t, kind, cells...), cells, from, rapid.IntRange(from+1, len(cells)).Draw(t, "to"))
		}
	})
}

func TestAppendingToASliceJoinsRowsAndLeavesItsColumnAlone(t *testing.T) {
	forAnyColumn(t, func(t *rapid.T, c Column, cells []string, from, to int) {
		more := drawCells(t, c.Type)
		part := c.Slice(from, to)
		part.Append(new(columnOf(t, c.Type, more...)), 1, len(more))
		require.Equal(t, slices.Concat(cells[from:to], more[1:]), cellsOf(part))
		require.Equal(t, cells, cellsOf(c))
	})
}

func TestTakePicksRowsInAnyOrderAndANegativeOneIsNull(t *testing.T) {
	forAnyColumn(t, func(t *rapid.T, c Column, cells []string, _, _ int) {
		rows := rapid.SliceOfN(rapid.IntRange(-1, len(cells)-1), 0, 8).Draw(t, "rows")
		want := slices.Repeat([]string{null}, len(rows))
		for i, row := range rows {
			if row >= 0 {
				want[i] = cells[row]
			}
		}
		require.Equal(t, want, cellsOf(c.Take(rows)))
	})
}

func TestSettingARowReplacesWhatItHeld(t *testing.T) {
	forAnyColumn(t, func(t *rapid.T, c Column, cells []string, _, _ int) {
		target := Nulls(c.Type, 3)
		for row, cell := range cells {
			target.SetOrNull(1, &c, row)
			require.Equal(t, []string{null, cell, null}, cellsOf(target))
		}
	})
}

func TestARunEndsAtTheFirstRowThatDiffers(t *testing.T) {
	forAnyColumn(t, func(t *rapid.T, c Column, cells []string, from, to int) {
		want := from
		for want < to && cells[want] == cells[from] {
			want++
		}
		require.Equal(t, want, c.RunEnd(from, to))
	})
}

func TestTheRunsWithoutNullsCoverEachValueOnce(t *testing.T) {
	forAnyColumn(t, func(t *rapid.T, c Column, cells []string, from, to int) {
		got := slices.Repeat([]string{null}, len(cells))
		previousEnd := -1
		for start, end := range c.NonNullRuns(from, to) {
			require.Greater(t, start, previousEnd)
			require.NotContains(t, cells[start:end], null)
			copy(got[start:], cells[start:end])
			previousEnd = end
		}
		require.Equal(t, cells[from:to], got[from:to])
	})
}

func TestAKeyGivesBackItsValuesSoNoTwoDevicesShareOne(t *testing.T) {
	tag := rapid.SampledFrom([]string{null, "", "\x00", "\x01", "a", "\x02a", strings.Repeat("x", 127), strings.Repeat("x", 300)})
	seeded.Check(t, func(t *rapid.T) {
		tags := rapid.SliceOfN(tag, 1, 4).Draw(t, "tags")
		var columns []Column
		for _, value := range tags {
			columns = append(columns, columnOf(t, String, value))
		}
		require.Equal(t, tags, cellsOf(SplitKey(RowKey(columns, 0))))
	})
}

func TestAResetColumnForgetsItsRowsAndItsNulls(t *testing.T) {
	c := columnOf(t, Text, null, "a")
	c.Reset(Double)
	require.NoError(t, c.AppendText("1.5"))
	assert.Equal(t, []string{"1.5"}, cellsOf(c))
}

func TestTextThatDoesNotFitItsTypeIsAnErrorAndAddsNoRow(t *testing.T) {
	for kind, text := range map[Type]string{
		Boolean: "yes", Int32: "2147483648", Int64: "1.5", Float: "1e39", Double: "1,5", Timestamp: "today", Date: "March",
	} {
		c := Column{Type: kind}
		assert.ErrorContains(t, c.AppendText(text), text, kind)
		assert.Zero(t, c.Len(), kind)
	}
}

func TestADateAndABlobAreAlsoReadAsTheyAreStored(t *testing.T) {
	assert.Equal(t, []string{"2024-03-02"}, cellsOf(columnOf(t, Date, "20240302")))
	assert.Equal(t, []string{"0x6162", "0x30787a"}, cellsOf(columnOf(t, Blob, "ab", "0xz")))
}

func TestValuesOfTwoTypesMeetInOneThatHoldsBoth(t *testing.T) {
	for name, c := range map[string]struct {
		own, other, common Type
		cells, want        []string
	}{
		"a FLOAT is the decimal that was written":  {Float, Double, Double, []string{"0.1", null}, []string{"0.1", null}},
		"a boolean is 1 or 0":                      {Boolean, Int32, Double, []string{"true", "false"}, []string{"1", "0"}},
		"an INT64 stays exact beside its own type": {Int64, Int64, Int64, []string{"9007199254740993"}, []string{"9007199254740993"}},
		"an INT64 stays exact beside text":         {Int64, String, Text, []string{"9007199254740993"}, []string{"9007199254740993"}},
		"a date is no number":                      {Date, Int32, Text, []string{"2024-03-02", null}, []string{"2024-03-02", null}},
		"a blob is hexadecimal":                    {Blob, Text, Text, []string{"0xcafe"}, []string{"0xcafe"}},
	} {
		require.Equal(t, c.common, CommonType(c.own, c.other), name)
		values := columnOf(t, c.own, c.cells...)
		assert.Equal(t, c.want, cellsOf(values.As(c.common)), name)
		target := Nulls(c.common, 1)
		target.Set(0, &values, 0)
		assert.Equal(t, c.want[:1], cellsOf(target), name)
	}
}

func TestNeitherANullNorANaNIsAValue(t *testing.T) {
	for _, kind := range []Type{Float, Double} {
		c := columnOf(t, kind, "0", null, "NaN", "Infinity")
		assert.Equal(t, []int{0, 3}, RowsWhere(c.Len(), c.Has), kind)
	}
	assert.True(t, new(columnOf(t, Text, "NaN")).Has(0))
}

func TestPointsSortByTimeAndKeepTheOrderOfTies(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		times := rapid.SliceOfN(rapid.Int64Range(-3, 3), 20, 40).Draw(t, "times")
		var points Points
		for row, at := range times {
			points.AppendRow(at, &Column{Type: Int32, Int32s: []int32{int32(row)}}, 0)
		}
		var want []int32
		for at := int64(-3); at <= 3; at++ {
			for row := range times {
				if times[row] == at {
					want = append(want, int32(row))
				}
			}
		}
		sorted := points.Sorted()
		require.Equal(t, want, sorted.Values.Int32s)
		require.Equal(t, slices.Sorted(slices.Values(times)), sorted.Times)
	})
}

func TestSearchFindsTheFirstPointThatIsNotBeforeATime(t *testing.T) {
	points := Points{Times: []int64{0, 2, 2, 4, 6, 8, 8, 8, 10, 12}}
	for from := range points.Len() + 1 {
		for at := int64(-1); at <= 13; at++ {
			want := from
			for want < points.Len() && points.Times[want] < at {
				want++
			}
			require.Equal(t, want, points.Search(from, at), "%d from row %d", at, from)
		}
	}
}

func TestANullPointGoesWithItsTime(t *testing.T) {
	var points Points
	points.Append(&Points{[]int64{1, 2, 3}, columnOf(t, Double, "10", "20", "30")}, 1, 3)
	points.AppendNull(4)
	points.AppendRow(5, new(columnOf(t, Double, "50")), 0)
	kept := points.WithoutNulls()
	assert.Equal(t, []int64{2, 3, 5}, kept.Times)
	assert.Equal(t, []float64{20, 30, 50}, kept.Values.Float64s)
}
