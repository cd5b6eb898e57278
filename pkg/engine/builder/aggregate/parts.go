package aggregate

import "github.com/native-iotdb/native-iotdb-datasource/pkg/column"

// Parts is a set of partial results.
type Parts uint64

// The partial results. Those up to Spread are one number for each bucket.
const (
	Sum Parts = 1 << iota
	// Rise is a counter's gain, and Readings counts what tells of it.
	Rise
	Readings
	// NetChange and NetReadings are the same with every fall subtracted.
	NetChange
	NetReadings
	// EvenRise and EvenReadings are Rise and Readings with each rise that takes longer than a bucket spread over its time.
	EvenRise
	EvenReadings
	// ExtraTime is the time beside Active over which EvenRise has been spread.
	ExtraTime
	// Held is above 0 where the counter has a held value, whatever the conditions.
	Held
	// Unweighted counts the rises that are left out, because their weight had no value.
	Unweighted
	// Changes counts the points that differ from the one before.
	Changes
	// Active is the time in which the conditions are true, and Starts counts how often they became so.
	Active
	Starts
	// Duration is the part of Active in which the series has a value, and Area is value × time.
	Duration
	Area
	// CountedTime and CountedArea are the same without a value from before the range, unless that is carried in.
	// OnTime is the part of CountedTime at a value other than zero.
	CountedTime
	CountedArea
	OnTime
	// Outage is the time in which the series or a signal of the conditions is in an outage.
	Outage
	// Valued is above 0 where the series has a value at some time, whatever the conditions.
	Valued
	// FinalValue is the value in force at the series' end, and Finals counts those. They serve a bucket without length.
	FinalValue
	Finals
	// Spread is the sum of squared distances from the mean. It takes Sum.
	Spread

	// Count is kept anyway. With First or Last alone, a summary's count may only tell empty buckets from others.
	Count
	// Rows lets NaN count as a point in Count, First and Last. That is quicker on the server, and goes with no other part.
	Rows
	Min
	Max
	// ExtremeTimes asks for the times of Min and Max as well.
	ExtremeTimes
	// PositiveMax says that Max is needed only where it is above 0, which is faster in the table model.
	PositiveMax
	First
	Last
	// StandIn is the value that holds at the bucket's first instant under the conditions.
	StandIn
	// Gaps keeps the times of each bucket's first and last row without a value.
	Gaps
	// AllValues keeps the values themselves, for percentiles.
	AllValues
	// States keeps the rows at which a series changes.
	States
	// Newest is the time of the series' last point, however old.
	Newest
)

// numberParts is how many parts are one number for each bucket.
const numberParts = 23

// The sets of parts, by what they take.
const (
	// OfSummary holds those that a summary of the points gives.
	OfSummary = Count | Rows | Sum | Spread | Min | Max | ExtremeTimes | PositiveMax | First | Last | Gaps
	// OfCounter follow a counter from each reading to the next, and OfSteps any series.
	OfCounter = Rise | Readings | NetChange | NetReadings | EvenRise | EvenReadings | ExtraTime | Held | Unweighted
	OfSteps   = OfCounter | Changes
	// OfRises take restarts into account.
	OfRises = Rise | EvenRise
	// TimeWeighted follow the held value through time.
	TimeWeighted = Duration | Area | CountedTime | CountedArea | OnTime | Outage | Valued | FinalValue | Finals
	// OfTime holds all that can grow in a bucket without points.
	OfTime = TimeWeighted | Active | Starts | OfCounter | StandIn
)

// Has reports whether any of the given parts is in the set.
func (p Parts) Has(some Parts) bool { return p&some != 0 }

// Within reports whether all of the set is among the given parts.
func (p Parts) Within(all Parts) bool { return p&^all == 0 }

// WithStatistics adds the parts that the server answers from its file statistics alone.
func (p Parts) WithStatistics(t column.Type) Parts {
	switch {
	case !t.Numeric():
		return p | Count
	case !p.Has(Max):
		p |= Max | PositiveMax
	}
	return p | Count | Sum | Min
}
