package tsblock_test

import (
	"encoding/hex"
	"flag"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb/tsblock"
)

func TestMain(m *testing.M) {
	// A fixed seed, unless -rapid.seed gives another.
	_ = flag.Set("rapid.seed", "1")
	os.Exit(m.Run())
}

func unhex(text string) []byte {
	data, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		panic(err)
	}
	return data
}

// Times 1, 2, 3; an INT32 with a null in the middle; a run of the text "ok".
var sample = unhex("00000002 0105 00000003 020104" +
	"00 0000000000000001 0000000000000002 0000000000000003" +
	"01 40 00000007 ffffffff" +
	"03 00 00000002 6f6b")

func TestDecodesABlockWrittenByHand(t *testing.T) {
	var b tsblock.Block
	require.NoError(t, b.Decode(sample))
	require.Equal(t, 3, tsblock.Rows(sample))
	require.Equal(t, []int64{1, 2, 3}, b.Time.Int64s)
	require.Equal(t, []any{int32(7), nil, int32(-1)}, cellsOf(&b.Columns[0]))
	require.Equal(t, []string{"ok", "ok", "ok"}, b.Columns[1].Strings)
	require.Nil(t, b.Columns[1].Nulls)
}

func TestEveryBlockRoundTripsThroughAReusedDecoder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var b tsblock.Block
		for range 3 {
			data, cells := drawBlock(t)
			require.NoError(t, b.Decode(data))
			clear(data) // nothing may point into the input
			require.Equal(t, cells[0], cellsOf(&b.Time))
			require.Len(t, b.Columns, len(cells)-1)
			for i := range b.Columns {
				require.Equal(t, cells[i+1], cellsOf(&b.Columns[i]))
			}
		}
	})
}

func TestEveryDataSetRoundTripsThroughAReusedDecoder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var b tsblock.Block
		for range 3 {
			types := rapid.SliceOfN(rapid.SampledFrom(allTypes[:6]), 1, 6).Draw(t, "types")
			rows := rapid.IntRange(1, 40).Draw(t, "rows")
			var times []any
			for i := range rows {
				times = append(times, int64(i-5))
			}
			var cells [][]any
			var values, bitmaps [][]byte
			for _, kind := range types {
				drawn := drawCells(t, kind, rows)
				cells, values = append(cells, drawn), append(values, appendValues(nil, drawn))
				bitmaps = append(bitmaps, appendBits(nil, drawn, func(cell any) bool { return cell != nil }))
			}
			require.NoError(t, b.DecodeDataSet(types, appendValues(nil, times), values, bitmaps))
			require.Equal(t, times, cellsOf(&b.Time))
			for i := range types {
				require.Equal(t, cells[i], cellsOf(&b.Columns[i]))
			}
		}
	})
}

func TestEveryCutBlockIsAnError(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		data, _ := drawBlock(t)
		cut := rapid.IntRange(0, len(data)-1).Draw(t, "cut")
		require.ErrorIs(t, new(tsblock.Block).Decode(data[:cut]), tsblock.ErrCorrupt)
	})
}

func TestADamagedBlockIsAnErrorOrWellFormed(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		data, _ := drawBlock(t)
		for range rapid.IntRange(1, 3).Draw(t, "damages") {
			data[rapid.IntRange(0, len(data)-1).Draw(t, "at")] = rapid.Byte().Draw(t, "byte")
		}
		var b tsblock.Block
		requireWellFormed(t, &b, b.Decode(data))
	})
}

func TestLengthsAreNotTrusted(t *testing.T) {
	for name, text := range map[string]string{
		"columns":            "7fffffff",
		"negative rows":      "00000000 ffffffff 02",
		"rows":               "00000000 000fffff 02 00",
		"a run":              "00000000 7fffffff 04 02 00 0000000000000001",
		"a string":           "00000001 05 00000001 0203 00 0000000000000001 00 7fffffff",
		"a run of runs":      "00000000 00000002 04 04 02 00 0000000000000001",
		"a dictionary":       "00000000 00000001 05 02 7fffffff",
		"a dictionary's id":  "00000000 00000001 05 02 00000001 00 0000000000000001 00000001 00000009",
		"a type":             "00000001 63 00000001 0202 00 0000000000000001 00 0000000000000001",
		"bytes after it all": "00000000 00000001 02 00 0000000000000001 00",
	} {
		t.Run(name, func(t *testing.T) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			err := new(tsblock.Block).Decode(unhex(text))
			runtime.ReadMemStats(&after)
			require.ErrorIs(t, err, tsblock.ErrCorrupt)
			require.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(1<<20))
		})
	}
}

func requireWellFormed(t require.TestingT, b *tsblock.Block, err error) {
	if err != nil {
		require.ErrorIs(t, err, tsblock.ErrCorrupt)
		return
	}
	for _, col := range append([]column.Column{b.Time}, b.Columns...) {
		require.Equal(t, b.Len, col.Len())
		require.Contains(t, []int{0, b.Len}, len(col.Nulls))
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(sample)
	f.Add(unhex("00000000 00000002 05 02 00000001 00 0000000000000001 00000002 00000000 00000000"))
	f.Fuzz(func(t *testing.T, data []byte) {
		var b tsblock.Block
		require.NoError(t, b.Decode(sample))
		requireWellFormed(t, &b, b.Decode(data))
	})
}

func FuzzDecodeDataSet(f *testing.F) {
	f.Add(byte(column.Text), unhex("0000000000000001 0000000000000002"), unhex("00000002 6f6b"), unhex("80"))
	f.Fuzz(func(t *testing.T, kind byte, times, values, bitmap []byte) {
		var b tsblock.Block
		requireWellFormed(t, &b, b.DecodeDataSet([]column.Type{column.Type(kind)}, times, [][]byte{values}, [][]byte{bitmap}))
		requireWellFormed(t, &b, b.DecodeSeries(column.Type(kind), times, values))
	})
}

// BenchmarkDecode sets decoding beside a plain copy of the same bytes.
func BenchmarkDecode(b *testing.B) {
	var times, values []any
	for i := range 1000 {
		times, values = append(times, int64(i)), append(values, doubleBits(i))
	}
	data := appendArray(appendArray(unhex("00000001 04 000003e8 0202"), column.Int64, times, false), column.Double, values, false)
	b.Run("copy", func(b *testing.B) {
		b.SetBytes(int64(len(data)))
		for out := make([]byte, len(data)); b.Loop(); {
			copy(out, data)
		}
	})
	b.Run("decode", func(b *testing.B) {
		b.SetBytes(int64(len(data)))
		for block := new(tsblock.Block); b.Loop(); {
			if err := block.Decode(data); err != nil {
				b.Fatal(err)
			}
		}
	})
}
