package held

import (
	"math"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// Stage says where some rows lie.
type Stage int

// The stages, in the order in which they come.
const (
	// Before is one row, at the range's start, with the values that are carried in.
	Before Stage = iota
	// Within is the times in the range at which a signal changes. The last row is at the series' end.
	Within
	// After holds the first points after the range, where they were asked for.
	After
)

// noGroup is the group of a row that does not meet the conditions.
const noGroup = -1

// Rows holds each signal's held value at some times. Except in the stage Before, row 0 repeats the last row
// of the call before, so that the time between any two rows is in one call. It is valid only during that call.
type Rows struct {
	Stage Stage
	Times []int64
	// Values has a column for each signal. It is null where the signal has no value.
	Values []column.Column
	// IsPoint says, for each signal, which rows are its own points.
	IsPoint [][]bool
	// Groups holds, for each row, the number of the value that splits the series, or noGroup. Without one it is 0.
	Groups []int
	// Since holds, in the stage Before, the time of each signal's carried point.
	Since []int64
}

// has reports whether a signal has a held value. A NaN ends the holding.
func (r *Rows) has(signal, row int) bool {
	return !r.Values[signal].IsNull(row) && !r.Values[signal].IsNaN(row)
}

func (r *Rows) mayChange(signal, row int) bool {
	return r.IsPoint[signal][row] || r.Values[signal].IsNull(row)
}

// number returns a signal's held value, 0 for text, or NaN if it has none.
func (r *Rows) number(signal, row int) float64 {
	switch values := &r.Values[signal]; {
	case values.IsNull(row):
		return math.NaN()
	case values.Type.Countable():
		return values.Number(row)
	}
	return 0
}

// Consumer makes a result of one device's rows.
type Consumer interface {
	Consume(*Rows) error
	// Finish takes the series' end: the present, or the time of the device's last point if that is later.
	Finish(end int64) error
}

// Account counts values and bytes of text before they are kept, and may refuse them.
type Account func(values, text int) error
