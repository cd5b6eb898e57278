package stubs

import (
	"bytes"
	"encoding/binary"
	"fmt"

	"github.com/apache/iotdb-client-go/v2/client"
	"github.com/apache/iotdb-client-go/v2/rpc"
)

const readPageRows = 10_000

// Result is a whole answer. A value is nil, bool, int32, int64, float32, float64 or string.
type Result struct {
	// Columns start with "Time" where the tree model adds that column. Times are in the server's ticks.
	Columns []string
	Rows    [][]any
}

// Read runs a read and decodes all of it.
func (s *Session) Read(statement string) (Result, error) {
	read := s.readBlocks
	if s.target.Legacy {
		read = s.readDataSets
	}
	head, stored, err := read(statement)
	if err != nil {
		return Result{}, err
	}
	if err := s.Release(head); err != nil {
		return Result{}, err
	}
	var result Result
	var places []int // Each column's place in a stored row, which starts with the time.
	if !head.GetIgnoreTimeStamp() && !s.target.Table {
		result.Columns, places = []string{"Time"}, []int{0}
	}
	for i, name := range head.Columns {
		result.Columns = append(result.Columns, name)
		places = append(places, 1+storedIndex(head, i))
	}
	for _, values := range stored {
		row := make([]any, len(places))
		for i, place := range places {
			row[i] = values[place]
		}
		result.Rows = append(result.Rows, row)
	}
	return result, nil
}

func storedIndex(head *rpc.TSExecuteStatementResp, column int) int {
	if list := head.ColumnIndex2TsBlockColumnIndexList; len(list) == len(head.Columns) {
		return int(list[column])
	}
	if index, ok := head.ColumnNameIndexMap[head.Columns[column]]; ok {
		return int(index)
	}
	return column
}

func (s *Session) readBlocks(statement string) (head *rpc.TSExecuteStatementResp, rows [][]any, err error) {
	head, err = s.Fetch(statement, readPageRows, func(encoded []byte) error {
		block, err := client.DeserializeTsBlock(encoded)
		if err != nil {
			return err
		}
		for r := range block.GetPositionCount() {
			var row []any
			for _, column := range append([]client.Column{block.GetTimeColumn()}, *block.GetValueColumns()...) {
				value, err := blockValue(column, r)
				if err != nil {
					return err
				}
				row = append(row, value)
			}
			rows = append(rows, row)
		}
		return nil
	})
	return head, rows, err
}

func blockValue(column client.Column, row int32) (any, error) {
	if column.IsNull(row) {
		return nil, nil
	}
	value, err := column.GetObject(row)
	if text, ok := value.(*client.Binary); ok {
		return text.GetStringValue(), err
	}
	return value, err
}

func (s *Session) readDataSets(statement string) (head *rpc.TSExecuteStatementResp, rows [][]any, err error) {
	if head, err = s.execute(statement, readPageRows); err != nil {
		return nil, nil, err
	}
	types := map[int]string{}
	for i, name := range head.DataTypeList {
		types[storedIndex(head, i)] = name
	}
	for set := head.QueryDataSet; set != nil && len(set.Time) > 0; {
		decoded, err := dataSetRows(set, types)
		if err != nil {
			return nil, nil, err
		}
		rows = append(rows, decoded...)
		page, err := s.nextPage(statement, head, readPageRows)
		if err != nil {
			return nil, nil, err
		}
		set = page.QueryDataSet
	}
	return head, rows, nil
}

func dataSetRows(set *rpc.TSQueryDataSet, types map[int]string) ([][]any, error) {
	rows := make([][]any, len(set.Time)/8)
	for r := range rows {
		rows[r] = make([]any, 1+len(set.ValueList))
		rows[r][0] = int64(binary.BigEndian.Uint64(set.Time[8*r:]))
	}
	for c, encoded := range set.ValueList {
		values := bytes.NewBuffer(encoded)
		for r, row := range rows {
			if set.BitmapList[c][r/8]&(0x80>>(r%8)) == 0 {
				continue
			}
			var err error
			if row[1+c], err = dataSetValue(values, types[c]); err != nil {
				return nil, err
			}
		}
	}
	return rows, nil
}

func dataSetValue(values *bytes.Buffer, dataType string) (any, error) {
	switch dataType {
	case "BOOLEAN":
		return next[bool](values)
	case "INT32":
		return next[int32](values)
	case "INT64":
		return next[int64](values)
	case "FLOAT":
		return next[float32](values)
	case "DOUBLE":
		return next[float64](values)
	case "TEXT":
		length, err := next[int32](values)
		return string(values.Next(int(length))), err
	}
	return nil, fmt.Errorf("unknown data type %q", dataType)
}

func next[T any](values *bytes.Buffer) (value T, err error) {
	err = binary.Read(values, binary.BigEndian, &value)
	return value, err
}
