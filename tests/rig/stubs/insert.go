package stubs

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"maps"
	"slices"

	"github.com/apache/iotdb-client-go/v2/rpc"
)

const (
	tabletRows         = 100_000
	categoryTag   int8 = 0
	categoryField int8 = 1
)

// Insert writes one tree series, and creates it if need be. See newColumn for the slices that values may be.
func (s *Session) Insert(device, measurement string, times []int64, values any) error {
	c, err := sizedColumn(measurement, values, len(times))
	if err != nil {
		return err
	}
	// In the tree model a null is a point that was never written, and 0.12 has no other way to say it.
	rows := slices.DeleteFunc(inTimeOrder(times), c.isNull)
	return s.insertTablets(rpc.TSInsertTabletReq{PrefixPath: device, Measurements: []string{measurement}}, times, rows, []column{c})
}

// InsertRows writes one device's rows into a table, and creates the table and its columns if need be.
// A tag that is left out is null.
func (s *Session) InsertRows(table string, tags map[string]string, times []int64, fields map[string]any) error {
	request := rpc.TSInsertTabletReq{PrefixPath: table, WriteToTable: new(true), IsAligned: new(true)}
	var columns []column
	for _, name := range slices.Sorted(maps.Keys(tags)) {
		request.Measurements = append(request.Measurements, name)
		request.ColumnCategories = append(request.ColumnCategories, categoryTag)
		columns = append(columns, repeatedTag(tags[name], len(times)))
	}
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		c, err := sizedColumn(name, fields[name], len(times))
		if err != nil {
			return err
		}
		if c.dataType == typeText {
			c.dataType = typeString
		}
		request.Measurements = append(request.Measurements, name)
		request.ColumnCategories = append(request.ColumnCategories, categoryField)
		columns = append(columns, c)
	}
	return s.insertTablets(request, times, inTimeOrder(times), columns)
}

// CreateSeries declares DOUBLE series without points, many in one call.
func (s *Session) CreateSeries(paths []string) error {
	const gorilla, snappy int32 = 8, 1
	status, err := s.client.CreateMultiTimeseries(context.Background(), &rpc.TSCreateMultiTimeseriesReq{
		SessionId:   s.id,
		Paths:       paths,
		DataTypes:   slices.Repeat([]int32{typeDouble}, len(paths)),
		Encodings:   slices.Repeat([]int32{gorilla}, len(paths)),
		Compressors: slices.Repeat([]int32{snappy}, len(paths)),
	})
	if err != nil {
		return err
	}
	return s.check(status)
}

func sizedColumn(name string, values any, rows int) (column, error) {
	c, err := newColumn(values)
	if err == nil && c.len != rows {
		err = fmt.Errorf("%s has %d values for %d times", name, c.len, rows)
	}
	return c, err
}

// inTimeOrder lists the rows as a tablet must hold them. Of two writes to one time, the later still wins.
func inTimeOrder(times []int64) []int {
	rows := make([]int, len(times))
	for i := range rows {
		rows[i] = i
	}
	if !slices.IsSorted(times) {
		slices.SortStableFunc(rows, func(a, b int) int { return cmp.Compare(times[a], times[b]) })
	}
	return rows
}

func (s *Session) insertTablets(request rpc.TSInsertTabletReq, times []int64, rows []int, columns []column) error {
	request.SessionId = s.id
	for _, c := range columns {
		request.Types = append(request.Types, c.dataType)
	}
	for chunk := range slices.Chunk(rows, tabletRows) {
		request.Size = int32(len(chunk))
		request.Timestamps, request.Values = request.Timestamps[:0], request.Values[:0]
		for _, row := range chunk {
			request.Timestamps = binary.BigEndian.AppendUint64(request.Timestamps, uint64(times[row]))
		}
		for _, c := range columns {
			for _, row := range chunk {
				request.Values = c.put(request.Values, row)
			}
		}
		if request.GetWriteToTable() {
			for _, c := range columns {
				request.Values = appendNulls(request.Values, c, chunk)
			}
		}
		status, err := s.client.InsertTablet(context.Background(), &request)
		if err != nil {
			return err
		}
		if err := s.check(status); err != nil {
			return err
		}
	}
	return nil
}

// appendNulls writes a flag, and behind a set flag one bit a row, low bit first.
func appendNulls(to []byte, c column, rows []int) []byte {
	if !slices.ContainsFunc(rows, c.isNull) {
		return append(to, 0)
	}
	bitmap := make([]byte, len(rows)/8+1)
	for i, row := range rows {
		if c.isNull(row) {
			bitmap[i/8] |= 1 << (i % 8)
		}
	}
	return append(append(to, 1), bitmap...)
}
