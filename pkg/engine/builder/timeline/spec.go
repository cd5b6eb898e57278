package timeline

import (
	"cmp"
	"slices"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// Spec is what the devices of one batch share. Times are in the server's ticks.
type Spec struct {
	// Signals come after those that they depend on.
	Signals    []Signal
	Conditions []Condition
	// SplitBy holds the signals whose values give the groups.
	SplitBy []int
	// The range is [Start, End). Stop is its end for measuring lengths of time.
	Start, End, Stop int64
	// PointsEnd is End, or else Stop. From then on, points and starts belong to the next range.
	PointsEnd int64
	Episodes  EpisodeRules
	// SplitsAtOutages ends an episode where a signal of the conditions falls silent.
	SplitsAtOutages bool
	Now             int64
	Tick            time.Duration
	// ChunkRows is the most rows of a signal in one chunk.
	ChunkRows int
}

// Signal is one that is read, or else one that is worked out from others.
type Signal struct {
	// Type is column.Unknown for one that the devices lack.
	Type column.Type
	// HoldFor is the longest time that a value holds, or 0 for no limit.
	HoldFor int64
	// FindsOutages ends the holding where a polled signal falls silent.
	FindsOutages bool
	// IsCleaned says that the signal feeds a counter whose glitches are taken out.
	IsCleaned bool
	// NeedsRecent says that its value before the range is not enough, as a difference needs the one before that too.
	NeedsRecent bool

	// With Evaluate, the signal has a point wherever one of Inputs has. With IsEndStamped, it has the points of its one
	// input, each of which describes the time before it.
	Inputs       []int
	IsEndStamped bool
	Evaluate     func(device string, inputs []column.Column, rows int) column.Column `json:"-"`
	// Optional holds those of Inputs without which Evaluate can give a value.
	Optional []int
	// IsDifference gives it the points of its one input, each less the one before.
	IsDifference bool
}

// Expiry returns when the value of a point at t stops holding.
func (s *Signal) Expiry(t int64) int64 {
	if s.HoldFor == 0 || t > never-s.HoldFor {
		return never
	}
	return t + s.HoldFor
}

// IsRead reports whether the signal is a series as it is stored.
func (s Signal) IsRead() bool { return !s.IsDerived() && !s.IsEndStamped }

// IsDerived reports whether the signal's values are worked out from those of its inputs.
func (s Signal) IsDerived() bool { return s.Evaluate != nil || s.IsDifference }

// Condition tests one signal's held value. Without a held value it is false.
type Condition struct {
	Signal int
	Test   func(values *column.Column, row int) bool
}

// TypeOf returns the type of a signal.
func (s *Spec) TypeOf(signal int) column.Type { return s.Signals[signal].Type }

// IsAllRead reports whether no signal is worked out.
func (s *Spec) IsAllRead() bool {
	return !slices.ContainsFunc(s.Signals, func(signal Signal) bool { return !signal.IsRead() })
}

// holdFor returns the shortest HoldFor that a signal depends on, or 0.
func (s *Spec) holdFor(signal int) int64 {
	least := s.Signals[signal].HoldFor
	for _, input := range s.Signals[signal].Inputs {
		if own := s.holdFor(input); own > 0 {
			least = min(cmp.Or(least, own), own)
		}
	}
	return least
}

// ticks converts a length of time.
func (s *Spec) ticks(millis int64) int64 { return query.Ticks(millis, s.Tick) }

// Governing returns the signals that decide the group.
func (s *Spec) Governing() (signals []int) {
	for _, condition := range s.Conditions {
		signals = append(signals, condition.Signal)
	}
	return column.Distinct(append(signals, s.SplitBy...))
}

const never = aggregate.Never

// Track is the rows of one signal. A row's value holds up to the next row. A null or a NaN is no value.
type Track struct {
	column.Points
	// Implied, if set, marks the rows that are no point of the signal, such as the null at which a value expires.
	Implied []bool
	// IsSilent says that the whole chunk lies in an outage of the signal. IsMomentary says that it is the one tick of an
	// end-stamped point which holds for no time.
	IsSilent, IsMomentary bool
	// IsSummarized says that the rows are only the ends of a summary, which stands in for the points.
	IsSummarized bool
	isDerived    bool
	// beginsHeld says that the first row is the value that the signal has had since ever.
	beginsHeld bool
	// holders are those of the signals that it comes from.
	holders []*holder
}

// IsPoint reports whether a row is one of the signal's own points.
func (t *Track) IsPoint(row int) bool { return t.Implied == nil || !t.Implied[row] }

// fails reports whether a row stands for a point that fails the batch's conditions.
func (t *Track) fails(row int) bool { return !t.isDerived && t.IsPoint(row) && t.Values.IsNull(row) }

// isReading reports whether a row is a point that has a value.
func (t *Track) isReading(row int) bool { return t.IsPoint(row) && t.Values.Has(row) }

// Group is the state of the conditions and of the signals that split the series.
type Group struct {
	// IsActive says that the conditions are true, and that each splitting signal has a value.
	IsActive bool
	// Value stands for those values, and is empty if nothing splits the series.
	Value string
}

// ValuesOf returns the text of each splitting signal in a group.
func (s *Spec) ValuesOf(value string) []string {
	if len(s.SplitBy) == 1 || value == EmptyGroup {
		return slices.Repeat([]string{value}, len(s.SplitBy))
	}
	return column.SplitKey(value).Strings
}

// Stretch is the time [From, To) in the range, in which the group stays the same.
type Stretch struct {
	From, To int64
	Group
	// IsPaused says that a signal of the conditions is in an outage. Assumed is the group if its last value still held.
	IsPaused bool
	Assumed  Group
	// Since is when all that began. It lies before From where the range or a chunk cuts the stretch.
	Since int64
	// Resumes says that only an outage lies between the stretch and the last one of its group.
	Resumes bool
	// Span is the episode that the stretch is part of, or nil.
	Span *Span
}

// Chunk is the next part of a device's time. It is valid only during the call that takes it.
type Chunk struct {
	// Tracks has each signal's rows, also those before and after the range.
	Tracks []Track
	// Stretches cover the chunk's part of the range.
	Stretches []Stretch
	// IsLast says that every point has come.
	IsLast bool
	// Assume takes note of what a consumer has assumed.
	Assume func(aggregate.Assumption)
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
