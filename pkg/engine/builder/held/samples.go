package held

import (
	"math"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
)

// Samples is a consumer that takes each series' value at given times.
type Samples struct {
	Signals []int
	// Times are ascending, and lie in the range.
	Times []int64
	// Linear takes numbers from the line between their neighbours, in place of the held value.
	Linear  bool
	Account Account

	// Series has a value or a null for each of Times.
	Series map[SeriesKey]*column.Column
	// Taken counts the times up to the series' end.
	Taken int

	lines []openLine
}

// openLine is a series' last point, and the samples that wait for its next one.
type openLine struct {
	time    int64
	value   float64
	waiting []waitingSample
}

type waitingSample struct {
	values *column.Column
	index  int
}

// Consume takes the next rows.
func (s *Samples) Consume(rows *Rows) error {
	if rows.Stage == Before {
		for _, signal := range s.Signals {
			s.lines = append(s.lines, openLine{time: rows.Since[signal], value: decimal(rows, signal, 0)})
		}
	}
	for row := 1; row < len(rows.Times); row++ {
		if err := s.takeUpTo(rows.Times[row]-1, rows, row-1); err != nil {
			return err
		}
		if s.Linear {
			s.closeLines(rows, row)
		}
		if err := s.takeUpTo(rows.Times[row], rows, row); err != nil {
			return err
		}
	}
	return nil
}

func decimal(rows *Rows, signal, row int) float64 {
	if !rows.has(signal, row) {
		return math.NaN()
	}
	return rows.Values[signal].Decimal(row)
}

// takeUpTo gives a row's values to the samples up to and including the time last.
func (s *Samples) takeUpTo(last int64, rows *Rows, row int) error {
	for ; rows.Stage == Within && s.Taken < len(s.Times) && s.Times[s.Taken] <= last; s.Taken++ {
		for series, signal := range s.Signals {
			if rows.Groups[row] == noGroup || !rows.has(signal, row) {
				continue
			}
			held := &rows.Values[signal]
			values, err := s.valuesOf(SeriesKey{rows.Groups[row], series}, held.Type)
			if err != nil {
				return err
			}
			if line := &s.lines[series]; s.Linear && held.Type.Numeric() && line.time != s.Times[s.Taken] {
				line.waiting = append(line.waiting, waitingSample{values, s.Taken})
			} else {
				values.Set(s.Taken, held, row)
			}
		}
	}
	return nil
}

func (s *Samples) valuesOf(key SeriesKey, t column.Type) (*column.Column, error) {
	if values := s.Series[key]; values != nil {
		return values, nil
	}
	if err := s.Account(len(s.Times), 0); err != nil {
		return nil, err
	}
	if s.Linear && t.Numeric() {
		t = column.Double
	}
	if s.Series == nil {
		s.Series = map[SeriesKey]*column.Column{}
	}
	s.Series[key] = new(column.Nulls(t, len(s.Times)))
	return s.Series[key], nil
}

// closeLines works out the samples that wait for a point of this row. If the holding has ended, they stay null.
func (s *Samples) closeLines(rows *Rows, row int) {
	for series, signal := range s.Signals {
		if rows.has(signal, row) && !rows.IsPoint[signal][row] {
			continue
		}
		line, t, value := &s.lines[series], rows.Times[row], decimal(rows, signal, row)
		for _, sample := range line.waiting {
			if !math.IsNaN(value) {
				share := float64(s.Times[sample.index]-line.time) / float64(t-line.time)
				sample.values.Float64s[sample.index] = aggregate.RoundedSum(line.value+share*(value-line.value), 2)
				sample.values.Nulls[sample.index] = false
			}
		}
		line.time, line.value, line.waiting = t, value, line.waiting[:0]
	}
}

// Finish does nothing: the last row lies at the series' end.
func (s *Samples) Finish(int64) error { return nil }
