package aggregate

import (
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// Timeline is where buckets lie, and the part of them that the range covers.
type Timeline struct {
	Edges []int64
	// Start and Stop are the range's ends for measuring lengths of time.
	Start, Stop int64
	// Now is the present. No value holds past it, unless its series has a later point.
	Now int64
	// Second is the number of ticks in a second.
	Second float64
	// Per is the number of ticks in the time unit of rate and integral.
	Per float64
	// Earlier is how many buckets before it each one also covers, after Slide.
	Earlier int
}

// bounds returns the part of bucket i that lies in the range, and not after end.
func (l Timeline) bounds(i int, end int64) (start, stop int64) {
	return max(l.Edges[max(0, i-l.Earlier)], l.Start), min(l.Edges[i+1], l.Stop, end)
}

// Point is one point of a series, or none.
type Point struct {
	Time int64
	// Value has one row, or none if there is no such point.
	Value column.Column
}

// Exists reports whether there is a point.
func (p Point) Exists() bool { return p.Value.Len() > 0 && !p.Value.IsNull(0) }

// IsNaN reports whether there is a point, and its value is NaN.
func (p Point) IsNaN() bool { return p.Exists() && p.Value.IsNaN(0) }

// Outside holds the points of a series that lie outside the range and still bear on it. None is NaN.
type Outside struct {
	// Carried is the last point before the range.
	Carried Point
	// Interrupted says that a NaN followed Carried, so that its value no longer holds.
	Interrupted bool
	// Closing is a point at the timeline's Stop, where that lies just after the range.
	Closing Point
}

// Link adds what happens between one device's buckets: the step from each
// bucket's last point to the next one's first, and the time for which a value
// holds after its bucket.
func (b *Buckets) Link(timeline Timeline, counter Counter, outside Outside) {
	if b.rise == nil && b.changes == nil && b.held == nil {
		return
	}
	if b.IsEmpty() && !outside.Carried.Exists() {
		if b.held != nil {
			clear(b.held.started) // A series that never had a value has no timeOn, not even 0.
		}
		return
	}
	b.end = b.endOfSeries(timeline, outside)
	b.linkSteps(timeline, counter, outside)
	if b.held != nil {
		carried := math.NaN()
		if outside.Carried.Exists() && !outside.Interrupted {
			carried = outside.Carried.Value.Number(0)
		}
		b.held.link(timeline, carried, outside.Carried.Exists())
	}
}

// endOfSeries returns the present, or the time of the last point if that is later.
func (b *Buckets) endOfSeries(timeline Timeline, outside Outside) int64 {
	end := timeline.Now
	if outside.Closing.Exists() {
		end = max(end, outside.Closing.Time)
	}
	for i := range b.Len() {
		if b.Count[i] > 0 {
			end = max(end, b.Last.Times[i])
		}
	}
	return end
}

func (b *Buckets) linkSteps(timeline Timeline, counter Counter, outside Outside) {
	var previous *column.Column
	var row int
	if outside.Carried.Exists() {
		previous = &outside.Carried.Value
	}
	for i := range b.Len() {
		if b.Count[i] == 0 {
			continue
		}
		start, _ := timeline.bounds(i, b.end)
		if previous != nil {
			b.AddChange(i, previous, row, &b.First.Values, i)
			// A rise belongs to the instant before its later point, so a point on an edge closes the bucket before.
			owner := i
			if b.First.Times[i] == start {
				owner = i - 1
			}
			b.AddRise(owner, counter, previous, row, &b.First.Values, i)
		}
		if b.hasRise != nil && b.Last.Times[i] > start {
			b.hasRise[i] = true
		}
		previous, row = &b.Last.Values, i
	}
	if previous != nil && outside.Closing.Exists() {
		b.AddRise(b.Len()-1, counter, previous, row, &outside.Closing.Value, 0)
	}
}

// AddChange counts a change in bucket i if two neighbouring points differ.
func (b *Buckets) AddChange(i int, from *column.Column, fromRow int, to *column.Column, toRow int) {
	if b.changes != nil && !from.Same(fromRow, to, toRow) {
		b.changes[i]++
	}
}

// AddRise credits bucket i, unless that lies before the range.
func (b *Buckets) AddRise(i int, counter Counter, from *column.Column, fromRow int, to *column.Column, toRow int) {
	if b.rise == nil || i < 0 {
		return
	}
	b.rise[i] += counter.rise(from, fromRow, to, toRow)
	b.hasRise[i] = true
	if to.Type == column.Double {
		b.largest = max(b.largest, math.Abs(from.Float64s[fromRow]), math.Abs(to.Float64s[toRow]))
	}
}

// Elapsed counts the buckets up to the present, or up to the last one with a point if that is later.
func (b *Buckets) Elapsed(timeline Timeline) int {
	for i, count := range slices.Backward(b.Count) {
		if count > 0 || max(timeline.Edges[i], timeline.Start) <= timeline.Now {
			return i + 1
		}
	}
	return 0
}
