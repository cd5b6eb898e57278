package held

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
)

// never is the time of something that does not happen.
const never = math.MaxInt64

var errOutOfOrder = errors.New("IoTDB sent a device's points out of order, so held values cannot be calculated. " +
	"Please report this, with the server's version.")

// Input is one signal of one device.
type Input struct {
	// Before is its last point before the range, and After its first one after it. Neither need exist.
	Before, After aggregate.Point
	// Column is its index among the columns that Add takes, or -1 if Times and Values hold its points in the range.
	Column int
	Times  []int64
	// Values has a null wherever the holding ends.
	Values column.Column
}

// Stream merges the signals of one device.
type Stream struct {
	plan     *Plan
	inputs   []Input
	consumer Consumer
	grouper  grouper

	// time and current are the last row that the consumer has had.
	time    int64
	current []column.Column
	// expiry is when each signal's value stops holding, and next indexes its next point in memory.
	expiry []int64
	next   []int
	// nextEvent is no later than the earliest of those.
	nextEvent int64
	lastPoint int64

	// stage and filled describe the plan's buffer during a call.
	stage  Stage
	filled int
}

// NewStream hands the consumer the values that are carried in.
func NewStream(p *Plan, inputs []Input, consumer Consumer) (*Stream, error) {
	s := &Stream{
		plan: p, inputs: inputs, consumer: consumer, grouper: grouper{numbers: map[string]int{}},
		time: p.Start, lastPoint: math.MinInt64, next: make([]int, len(inputs)),
	}
	for i, input := range inputs {
		s.current = append(s.current, column.Nulls(p.Types[i], 1))
		s.expiry = append(s.expiry, never)
		if expiry := s.expiryOf(input.Before.Time); input.Before.Exists() && expiry > p.Start {
			s.current[i].Set(0, &input.Before.Value, 0)
			s.expiry[i] = expiry
		}
	}
	s.findNextEvent()
	s.begin(Before)
	return s, s.flush()
}

// Value returns the value that a group stands for.
func (s *Stream) Value(group int) string {
	if s.plan.SplitBy < 0 {
		return ""
	}
	return s.grouper.values[group]
}

// Add takes the next rows of the signals that are streamed. A null is no point.
func (s *Stream) Add(times []int64, columns []column.Column) error {
	s.begin(Within)
	buffer := s.plan.rows()
	for from, t := range times {
		if !hasValue(columns, from) {
			continue
		}
		if t <= s.lastPoint {
			return errOutOfOrder
		}
		if err := s.addEventsBefore(t); err != nil {
			return err
		}
		row, err := s.addRow(t)
		if err != nil {
			return err
		}
		for i := range s.inputs {
			if c := s.inputs[i].Column; c >= 0 && !columns[c].IsNull(from) {
				s.setPoint(buffer, i, row, &columns[c], from)
			}
		}
	}
	return s.flush()
}

func hasValue(columns []column.Column, row int) bool {
	for i := range columns {
		if !columns[i].IsNull(row) {
			return true
		}
	}
	return false
}

// Finish adds what is left, up to the series' end.
func (s *Stream) Finish() error {
	p, end, lastInMemory := s.plan, max(s.plan.Now, s.lastPoint), int64(math.MinInt64)
	for _, input := range s.inputs {
		if n := len(input.Times); n > 0 {
			lastInMemory = max(lastInMemory, input.Times[n-1])
		}
		if input.After.Exists() && input.After.Time == p.Stop {
			end = max(end, p.Stop)
		}
	}
	end = max(end, lastInMemory)
	if end >= p.Start {
		s.begin(Within)
		stop := min(end, p.Stop)
		if err := s.addEventsBefore(max(min(stop, p.Last), lastInMemory) + 1); err != nil {
			return err
		}
		s.nextEvent = never
		if _, err := s.addRow(max(stop, p.rows().Times[s.filled-1])); err != nil {
			return err
		}
		if err := cmp.Or(s.flush(), s.addPointsAfter()); err != nil {
			return err
		}
	}
	return s.consumer.Finish(end)
}

func (s *Stream) addPointsAfter() error {
	var times []int64
	for _, input := range s.inputs {
		if input.After.Exists() {
			times = append(times, input.After.Time)
		}
	}
	slices.Sort(times)
	s.begin(After)
	for _, t := range slices.Compact(times) {
		row, err := s.addRow(t)
		if err != nil {
			return err
		}
		for i := range s.inputs {
			if after := &s.inputs[i].After; after.Exists() && after.Time == t {
				s.setPoint(s.plan.rows(), i, row, &after.Value, 0)
			}
		}
	}
	return s.flush()
}

// begin starts the buffer with the last row.
func (s *Stream) begin(stage Stage) {
	buffer := s.plan.rows()
	s.stage, s.filled, buffer.Times[0] = stage, 1, s.time
	for i := range s.current {
		copyCell(&buffer.Values[i], 0, &s.current[i], 0)
		buffer.IsPoint[i][0] = false
	}
}

func copyCell(to *column.Column, toRow int, from *column.Column, fromRow int) {
	if from.IsNull(fromRow) {
		to.Nulls[toRow] = true
	} else {
		to.Set(toRow, from, fromRow)
	}
}

// addRow repeats the row before, and then applies the expiries and the points in memory that fall on t.
func (s *Stream) addRow(t int64) (row int, err error) {
	if s.filled == chunkRows {
		if err := s.flush(); err != nil {
			return 0, err
		}
		s.begin(s.stage)
	}
	buffer, row := &s.plan.buffer, s.filled
	s.filled++
	buffer.Times[row] = t
	for i := range buffer.Values {
		copyCell(&buffer.Values[i], row, &buffer.Values[i], row-1)
		buffer.IsPoint[i][row] = false
	}
	if t >= s.nextEvent {
		s.applyEvents(buffer, row, t)
	}
	return row, nil
}

func (s *Stream) applyEvents(buffer *Rows, row int, t int64) {
	for i := range s.inputs {
		if s.expiry[i] <= t {
			buffer.Values[i].Nulls[row], s.expiry[i] = true, never
		}
		input, next := &s.inputs[i], s.next[i]
		if next == len(input.Times) || input.Times[next] != t {
			continue
		}
		s.next[i]++
		if input.Values.IsNull(next) {
			buffer.Values[i].Nulls[row], s.expiry[i] = true, never
		} else {
			s.setPoint(buffer, i, row, &input.Values, next)
		}
	}
	s.findNextEvent()
}

func (s *Stream) setPoint(buffer *Rows, signal, row int, from *column.Column, fromRow int) {
	buffer.Values[signal].Set(row, from, fromRow)
	buffer.IsPoint[signal][row] = true
	s.lastPoint = buffer.Times[row]
	s.expiry[signal] = s.expiryOf(s.lastPoint)
	s.nextEvent = min(s.nextEvent, s.expiry[signal])
}

func (s *Stream) expiryOf(t int64) int64 {
	if s.plan.HoldFor == 0 || t > never-s.plan.HoldFor {
		return never
	}
	return t + s.plan.HoldFor
}

func (s *Stream) findNextEvent() {
	s.nextEvent = never
	for i := range s.inputs {
		s.nextEvent = min(s.nextEvent, s.expiry[i])
		if times := s.inputs[i].Times; s.next[i] < len(times) {
			s.nextEvent = min(s.nextEvent, times[s.next[i]])
		}
	}
}

// addEventsBefore adds a row for each expiry and each point in memory before t.
func (s *Stream) addEventsBefore(t int64) error {
	if s.nextEvent >= t {
		return nil
	}
	// A later point may have put off the expiry that nextEvent stands for.
	for s.findNextEvent(); s.nextEvent < t; {
		if _, err := s.addRow(s.nextEvent); err != nil {
			return err
		}
	}
	return nil
}

// flush hands the buffer to the consumer.
func (s *Stream) flush() error {
	if s.filled == 1 && s.stage != Before {
		return nil
	}
	buffer, last := s.plan.rows(), s.filled-1
	rows := Rows{Stage: s.stage, Times: buffer.Times[:s.filled], IsPoint: buffer.IsPoint, Groups: buffer.Groups}
	for i := range buffer.Values {
		rows.Values = append(rows.Values, buffer.Values[i].Slice(0, s.filled))
		copyCell(&s.current[i], 0, &buffer.Values[i], last)
		if s.stage == Before {
			rows.Since = append(rows.Since, s.inputs[i].Before.Time)
		}
	}
	s.time = buffer.Times[last]
	s.plan.derive(&rows)
	if err := s.grouper.group(s.plan, &rows); err != nil {
		return err
	}
	return s.consumer.Consume(&rows)
}
