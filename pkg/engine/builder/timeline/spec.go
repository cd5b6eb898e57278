package timeline

import (
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
)

// Spec is what the devices of one batch share. Times are in the server's ticks.
type Spec struct {
	// Types has an entry for each signal that is read. column.Unknown is one that the devices lack.
	Types []column.Type
	// Derived signals are numbered after those.
	Derived    []Derived
	Conditions []Condition
	// SplitBy is the signal whose values give the groups, or -1.
	SplitBy int
	// HoldFor is the longest time that a value holds, or 0 for no limit.
	HoldFor int64
	// The range is [Start, End). Stop is its end for measuring lengths of time.
	Start, End, Stop int64
	// PointsEnd is End, or else Stop. From then on, points and starts belong to the next range.
	PointsEnd int64
	Episodes  EpisodeRules
	Now       int64
	Tick      time.Duration
	// ChunkRows is the most rows of a signal in one chunk.
	ChunkRows int
}

// Derived is a signal that is worked out from others. It has a point wherever one of them has.
type Derived struct {
	Inputs   []int
	Type     column.Type
	Evaluate func(inputs []column.Column, rows int) column.Column
}

// Condition tests one signal's held value. Without a held value it is false.
type Condition struct {
	Signal int
	Test   func(values *column.Column, row int) bool
}

// TypeOf returns the type of any signal.
func (s *Spec) TypeOf(signal int) column.Type {
	if signal < len(s.Types) {
		return s.Types[signal]
	}
	return s.Derived[signal-len(s.Types)].Type
}

// Expiry returns when the value of a point at t stops holding.
func (s *Spec) Expiry(t int64) int64 {
	if s.HoldFor == 0 || t > never-s.HoldFor {
		return never
	}
	return t + s.HoldFor
}

// Governing returns the signals that decide the group.
func (s *Spec) Governing() (signals []int) {
	for _, condition := range s.Conditions {
		signals = append(signals, condition.Signal)
	}
	if s.SplitBy >= 0 {
		signals = append(signals, s.SplitBy)
	}
	return column.Distinct(signals)
}

const never = aggregate.Never

// Track is the rows of one signal. A row's value holds up to the next row. A null or a NaN is no value.
type Track struct {
	column.Points
	// Implied, if set, marks the rows that are no point of the signal, such as the null at which a value expires.
	Implied   []bool
	isDerived bool
}

// IsPoint reports whether a row is one of the signal's own points.
func (t *Track) IsPoint(row int) bool { return t.Implied == nil || !t.Implied[row] }

// fails reports whether a row stands for a point that fails the batch's conditions.
func (t *Track) fails(row int) bool { return !t.isDerived && t.IsPoint(row) && t.Values.IsNull(row) }

// isReading reports whether a row is a point that has a value.
func (t *Track) isReading(row int) bool { return t.IsPoint(row) && t.Values.Has(row) }

// Group is the state of the conditions and of the signal that splits the series.
type Group struct {
	// IsActive says that the conditions are true, and that the splitting signal has a value.
	IsActive bool
	// Value is that value as text, and empty if nothing splits the series.
	Value string
}

// Stretch is the time [From, To) in the range, in which the group stays the same.
type Stretch struct {
	From, To int64
	Group
	// Since is when the group began. It lies before From where the range or a chunk cuts the stretch.
	Since int64
	// Span is the episode that the stretch is part of, or nil.
	Span *Span
}

// Chunk is the next part of a device's time. It is valid only during the call that takes it.
type Chunk struct {
	// Tracks has each signal's rows, also those before and after the range.
	Tracks []Track
	// Stretches cover the chunk's part of the range.
	Stretches []Stretch
	// IsSummarized says that the tracks hold only the ends of summaries, whose points the consumer has had already.
	IsSummarized bool
}

// Consumer makes something of one device's time.
type Consumer interface {
	Consume(*Chunk) error
}

// Output names one series of a device: a group's value, and an index into the consumer's signals.
type Output struct {
	Value string
	Index int
}
