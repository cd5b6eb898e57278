package rig

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestBulkTreeInsertsReadBack(t *testing.T) {
	Each(t, All, func(t *testing.T, s Server) {
		device := Prefix(t) + ".d"
		s.Insert(t, device, "d", s.Times(3, 1, 2), []*float64{new(0.125), new(-1.5), nil})
		s.Insert(t, device, "b", s.Times(1), []bool{true})
		s.Insert(t, device, "i", s.Times(2), []int32{-7})
		s.Insert(t, device, "s", s.Times(2, 3), []string{"", "泵"})
		s.Tree(t, fmt.Sprintf("insert into %s(timestamp, i) values (%d, 9)", device, s.Ticks(3)))

		result := s.ReadTree(t, fmt.Sprintf("select d, b, i, s from %s where time >= 0 and time < %d", device, s.Ticks(10)))
		require.Equal(t, []string{"Time", device + ".d", device + ".b", device + ".i", device + ".s"}, result.Columns)
		require.Equal(t, [][]any{
			{s.Ticks(1), -1.5, true, nil, nil},
			{s.Ticks(2), nil, nil, int32(-7), ""},
			{s.Ticks(3), 0.125, nil, int32(9), "泵"},
		}, result.Rows)
	})
}

func TestBulkTableInsertsReadBack(t *testing.T) {
	Each(t, AllV2, func(t *testing.T, s Server) {
		table := TableName(t)
		s.InsertRows(t, table, map[string]string{"site": "a"}, s.Times(2, 1), JSON{"v": []*int64{nil, new(int64(5))}, "note": []string{"x", "y"}})
		s.InsertRows(t, table, nil, s.Times(3), JSON{"v": []int64{6}})

		require.Equal(t, [][]any{
			{s.Ticks(1), "a", int64(5), "y"},
			{s.Ticks(2), "a", nil, "x"},
			{s.Ticks(3), nil, int64(6), nil},
		}, s.ReadTable(t, "select time, site, v, note from "+table+" order by time").Rows)
	})
}
