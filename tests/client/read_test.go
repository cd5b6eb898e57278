package client

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestSixTypesWithNullsOnEveryServer(t *testing.T) {
	rig.Each(t, rig.All, func(t *testing.T, s rig.Server) {
		device := rig.Prefix(t) + ".d"
		s.Insert(t, device, "b", []int64{2, 3}, []bool{true, false})
		s.Insert(t, device, "i", []int64{1, 3}, []int32{math.MinInt32 + 1, 7})
		s.Insert(t, device, "l", []int64{1, 2, 3}, []int64{math.MaxInt64, 0, -1})
		s.Insert(t, device, "f", []int64{3}, []float32{0.25})
		s.Insert(t, device, "d", []int64{1}, []float64{-1.5})
		s.Insert(t, device, "s", []int64{1, 2}, []string{"", "温度"})

		got := read(t, open(t, s.Address), tree("select s, b, i, l, f, d, i from "+device+always))
		ints := column.Column{Type: column.Int32, Nulls: []bool{false, true, false}, Int32s: []int32{math.MinInt32 + 1, 0, 7}}
		require.Equal(t, device+".s", got.Names[0])
		require.Equal(t, []int64{1, 2, 3}, got.times)
		require.Equal(t, []column.Column{
			{Type: column.Text, Nulls: []bool{false, false, true}, Strings: []string{"", "温度", ""}},
			{Type: column.Boolean, Nulls: []bool{true, false, false}, Bools: []bool{false, true, false}},
			ints,
			{Type: column.Int64, Int64s: []int64{math.MaxInt64, 0, -1}},
			{Type: column.Float, Nulls: []bool{true, true, false}, Float32s: []float32{0, 0, 0.25}},
			{Type: column.Double, Nulls: []bool{false, true, true}, Float64s: []float64{-1.5, 0, 0}},
			ints,
		}, got.columns)
	})
}

func TestTheLaterTypesAndRunsInTheTableModel(t *testing.T) {
	rig.Each(t, rig.AllV2, func(t *testing.T, s rig.Server) {
		name := rig.TableName(t)
		s.Table(t, "create table "+name+"(site string tag, ts timestamp field, d date field, b blob field, never int64 field)",
			"insert into "+name+"(time, site, ts, d, b) values (1, 'a', 99, '2024-02-29', X'00ff'), (2, 'a', null, null, null)")

		got := read(t, open(t, s.Address), table("select site, ts, d, b, never, time, site from "+name+" order by time"))
		second, site := []bool{false, true}, column.Column{Type: column.String, Strings: []string{"a", "a"}}
		require.False(t, got.HasTime)
		require.Equal(t, []column.Column{
			site,
			{Type: column.Timestamp, Nulls: second, Int64s: []int64{99, 0}},
			{Type: column.Date, Nulls: second, Int32s: []int32{20240229, 0}},
			{Type: column.Blob, Nulls: second, Strings: []string{"\x00\xff", ""}},
			{Type: column.Int64, Nulls: []bool{true, true}, Int64s: []int64{0, 0}},
			{Type: column.Timestamp, Int64s: []int64{1, 2}},
			site,
		}, got.columns)
	})
}

func TestEveryPageArrives(t *testing.T) {
	rig.Each(t, rig.All, func(t *testing.T, s rig.Server) {
		device, times, values := ramp(t, s, 150_000)
		c := open(t, s.Address)
		for _, n := range []int{1, 1024, 1025, 150_000} {
			got := read(t, c, tree(fmt.Sprintf("select v from %s where time >= 0 and time < %d", device, n)))
			require.Equal(t, times[:n], got.times)
			require.Equal(t, values[:n], got.columns[0].Int64s)
		}

		// A reader that leaves in the middle gets its own error, and harms no later read.
		enough := errors.New("enough")
		for range 20 {
			require.Same(t, enough, c.Read(t.Context(), tree("select v from "+device+always), func(rows *iotdb.Rows) error {
				_, err := rows.Next()
				require.NoError(t, err)
				return enough
			}))
		}
		require.Equal(t, []int64{150_000}, read(t, c, tree("select count(v) from "+device+always)).columns[0].Int64s)
	})
}

func TestDisableAlignGivesEachPointARow(t *testing.T) {
	device, times, values := ramp(t, rig.V012, 5000)
	rig.V012.Insert(t, device, "w", []int64{7}, []string{"seven"})

	got := read(t, open(t, rig.V012.Address), tree("select w, v from "+device+" disable align"))
	var gotTimes, gotValues []int64
	for row, at := range got.times {
		if got.columns[1].IsNull(row) {
			require.Equal(t, "7 seven", fmt.Sprint(at, " ", got.columns[0].Text(row)))
		} else {
			gotTimes, gotValues = append(gotTimes, at), append(gotValues, got.columns[1].Int64s[row])
		}
	}
	require.Len(t, got.times, 5001)
	require.Equal(t, times, gotTimes)
	require.Equal(t, values, gotValues)
}

func TestTraitsAndTheVersionThatAFeatureNeeds(t *testing.T) {
	rig.Each(t, rig.All, func(t *testing.T, s rig.Server) {
		c := open(t, s.Address)
		_, err := tryRead(t.Context(), c, table("show tables"))
		if s.Major < 2 {
			require.ErrorContains(t, err, "The table model needs IoTDB 2.0 or later")
		} else {
			require.NoError(t, err)
		}
		traits, err := c.Traits(t.Context())
		require.NoError(t, err)
		require.Equal(t, []string{"0.12.0", "1.0.1", "2.0.1-beta"}[s.Major], traits.Version)
		require.Equal(t, s.Tick, traits.Tick)
		require.Equal(t, s.Major == 0, traits.PrefixPaths)
	})
}

func TestServerErrorsKeepTheirReason(t *testing.T) {
	rig.Each(t, rig.All, func(t *testing.T, s rig.Server) {
		c, device := open(t, s.Address), rig.Prefix(t)+".d"
		_, err := tryRead(t.Context(), c, tree("selec v from root.a"))
		require.Equal(t, iotdb.Syntax, iotdb.KindOf(err))
		require.ErrorContains(t, err, "line 1:0")

		s.Insert(t, device, "s", []int64{1}, []string{"x"})
		_, err = tryRead(t.Context(), c, tree("select avg(s) from "+device+always))
		require.Equal(t, iotdb.Rejected, iotdb.KindOf(err))
		require.Regexp(t, "(?i)avg", err.Error())
		require.NotContains(t, err.Error(), "Exception")
	})
}
