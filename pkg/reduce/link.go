package reduce

import (
	"math"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// instant is the weight of a value that holds only at the range's very end. It
// gives a bucket its timeAvg, and counts for nothing beside any length of time.
const instant = 0x1p-200

// Timeline is where buckets lie, and the part of them that the range covers.
type Timeline struct {
	Edges []int64
	// Start and Stop are the range's ends for measuring lengths of time.
	Start, Stop int64
	// Second is the number of ticks in a second.
	Second float64
}

// bounds returns the part of bucket i that lies in the range.
func (l Timeline) bounds(i int) (start, stop int64) {
	return max(l.Edges[i], l.Start), min(l.Edges[i+1], l.Stop)
}

// Link adds what happens between one device's buckets: the step from each
// bucket's last point to the next one's first, and the time for which a value
// holds after its bucket. carried is the last point before the range, if any.
func (b *Buckets) Link(line Timeline, carried *Picks) {
	if b.rise == nil && b.changes == nil && b.held == nil {
		return
	}
	var previous *column.Column
	var row int
	if carried != nil && carried.Has(0) {
		previous = &carried.Values
	}
	for i := range b.Len() {
		start, stop := line.bounds(i)
		if b.Count[i] > 0 {
			if previous != nil {
				b.step(i, previous, row, &b.First.Values, i)
				b.hold(i, previous, row, min(b.First.Times[i], stop)-start)
			}
			previous, row, start = &b.Last.Values, i, b.Last.Times[i]
		}
		if previous != nil && b.holding != nil {
			b.hold(i, previous, row, stop-start)
			b.holding[i] = true
			if value := previous.Number(row); b.held[i] == 0 && !math.IsNaN(value) {
				b.area[i], b.held[i] = value*instant, instant
			}
		}
	}
}

// step credits bucket i with the move from one point to the next.
func (b *Buckets) step(i int, from *column.Column, fromRow int, to *column.Column, toRow int) {
	if b.changes != nil && !from.Same(fromRow, to, toRow) {
		b.changes[i]++
	}
	switch {
	case b.rise == nil:
	case less(to, toRow, from, fromRow):
		b.rise[i] += to.Number(toRow) // The counter restarted from zero.
	case to.Type == column.Int64:
		b.rise[i] += distance(from.Int64s[fromRow], to.Int64s[toRow])
	default:
		b.rise[i] += to.Number(toRow) - from.Number(fromRow)
	}
}

// distance subtracts first: large counters differ by less than a double can tell apart.
func distance(low, high int64) float64 { return float64(uint64(high - low)) }

// hold credits bucket i with a value that stood for some ticks. A NaN is no value.
func (b *Buckets) hold(i int, values *column.Column, row int, ticks int64) {
	if b.held == nil || ticks <= 0 {
		return
	}
	value, length := values.Number(row), float64(ticks)
	if math.IsNaN(value) {
		return
	}
	b.held[i] += length
	b.area[i] += value * length
	if value != 0 {
		b.on[i] += length
	}
}
