package aggregate

import (
	"math"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// DefaultRestartBelow takes a fall of up to a tenth for a dip, as when a meter corrects itself.
const DefaultRestartBelow = 0.9

// Counter says how to read a counter that falls.
type Counter struct {
	// RestartBelow is the share of its last value below which the counter has
	// restarted from zero. With 1 every fall is a restart, and with 0 none is.
	RestartBelow float64
	// Rollover, if not 0, is the modulus at which the counter wraps. A restart is then a wrap.
	Rollover float64
}

// rise returns what the counter gained from one point to the next. A dip gives less than zero.
func (c Counter) rise(from *column.Column, fromRow int, to *column.Column, toRow int) float64 {
	before, after := from.Number(fromRow), to.Number(toRow)
	fell := less(to, toRow, from, fromRow)
	switch {
	case fell && c.restarted(before, after) && c.Rollover > 0:
		return c.wrap(from, fromRow, to, toRow)
	case fell && c.restarted(before, after):
		return after
	case to.Type != column.Int64:
		return after - before
	case fell:
		return -distance(to.Int64s[toRow], from.Int64s[fromRow])
	default:
		return distance(from.Int64s[fromRow], to.Int64s[toRow])
	}
}

func (c Counter) wrap(from *column.Column, fromRow int, to *column.Column, toRow int) float64 {
	if to.Type == column.Int64 {
		return c.Rollover - distance(to.Int64s[toRow], from.Int64s[fromRow])
	}
	return c.Rollover - from.Number(fromRow) + to.Number(toRow)
}

func (c Counter) restarted(before, after float64) bool {
	return c.RestartBelow == 1 || (c.RestartBelow > 0 && after < c.RestartBelow*before)
}

// distance subtracts first: large counters differ by less than a double can tell apart.
func distance(low, high int64) float64 { return float64(uint64(high - low)) }

// AddRisesFromEnds gives Rise to buckets that have only their ends and extremes. Where the lowest point is no restart
// from the highest, no point is one, and the rises add up to last less first. It returns the other buckets.
func (b *Buckets) AddRisesFromEnds(c Counter) (mayRestart []int) {
	b.needs |= Rise
	b.rise, b.hasRise = make([]float64, b.Len()), make([]bool, b.Len())
	for i, count := range b.Count {
		if count < 2 {
			continue
		}
		low, high := b.Min.Values.Number(i), b.Max.Values.Number(i)
		falls := less(&b.Min.Values, i, &b.Max.Values, i)
		if !b.Max.Has(i) || math.IsInf(low, 0) || math.IsInf(high, 0) || (falls && c.restarted(high, low)) {
			mayRestart = append(mayRestart, i)
			continue
		}
		b.AddRise(i, c, &b.First.Values, i, &b.Last.Values, i)
		if b.Type == column.Double {
			b.largest = max(b.largest, math.Abs(low), math.Abs(high))
		}
	}
	return mayRestart
}
