package aggregate

import (
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// Axis says where buckets lie, in the server's ticks.
type Axis struct {
	Edges []int64
	// Start and Stop are the range's ends for measuring lengths of time.
	Start, Stop int64
	// PointsEnd is the time from which single points belong to the next range.
	PointsEnd int64
	// Now is the present, and Present is the same or the range's last time, whichever is earlier.
	Now, Present int64
	// Second is the number of ticks in a second, and Per the number in the time unit of rate and integral.
	Second, Per float64
	// Earlier is how many buckets before it each one's moving window also covers.
	Earlier int
}

// Len returns the number of buckets.
func (a *Axis) Len() int { return len(a.Edges) - 1 }

// length returns the ticks of bucket i that lie in the range, and not after end.
func (a *Axis) length(i int, end int64) float64 {
	return column.Distance(max(a.Edges[max(0, i-a.Earlier)], a.Start), min(a.Edges[i+1], a.Stop, end))
}

// Elapsed counts the buckets up to the series' end.
func (b *Buckets) Elapsed(axis *Axis) int {
	for i, count := range slices.Backward(b.Count) {
		if count > 0 || b.hasBegun(i, axis) {
			return i + 1
		}
	}
	return 0
}

// knownTime returns the ticks of bucket i up to the series' end, less its outages.
func (b *Buckets) knownTime(i int, axis *Axis) float64 {
	return axis.length(i, b.End) - b.Of(Outage)[i]
}

// isAllOutage reports whether nothing is known of bucket i, though it has a length.
func (b *Buckets) isAllOutage(i int, axis *Axis) bool {
	return b.has(Outage, i) && b.knownTime(i, axis) <= 0
}

// hasBegun reports whether bucket i starts by the series' end.
func (b *Buckets) hasBegun(i int, axis *Axis) bool { return max(axis.Edges[i], axis.Start) <= b.End }

// Time is some time under the conditions, on its way into a bucket.
type Time struct {
	active, starts, duration, area, countedTime, countedArea, onTime float64
}

// Add takes a length of time in which a value held. The value is NaN if the series had none.
func (t *Time) Add(ticks, value float64, counts bool) {
	t.active += ticks
	if math.IsNaN(value) {
		return
	}
	t.duration += ticks
	t.area += value * ticks
	if !counts {
		return
	}
	t.countedTime += ticks
	t.countedArea += value * ticks
	if value != 0 {
		t.onTime += ticks
	}
}

// AddHeld takes the time from one row of numbers to a later one, in which each value holds up to the next and counts.
func (t *Time) AddHeld(rows *column.Points, from, to int) {
	sum, values := *t, &rows.Values
	for row := from; row < to; row++ {
		value := values.Number(row)
		if values.IsNull(row) {
			value = math.NaN()
		}
		sum.Add(column.Distance(rows.Times[row], rows.Times[row+1]), value, true)
	}
	*t = sum
}

// OneStart is the instant at which the conditions became true.
var OneStart = Time{starts: 1}

// Active returns the length of the time.
func (t *Time) Active() float64 { return t.active }

// AddTime adds some time to bucket i.
func (b *Buckets) AddTime(i int, t *Time) {
	b.Add(Active, i, t.active)
	b.Add(Starts, i, t.starts)
	b.Add(Duration, i, t.duration)
	b.Add(Area, i, t.area)
	b.Add(CountedTime, i, t.countedTime)
	b.Add(CountedArea, i, t.countedArea)
	b.Add(OnTime, i, t.onTime)
}
