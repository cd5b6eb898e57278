package query

import (
	"math"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Range is the dashboard's time range in epoch milliseconds. It includes both
// ends, and the whole of its last millisecond.
type Range struct{ From, To int64 }

// ErrYears refuses a time that Grafana's frames, which count nanoseconds in an int64, cannot hold.
var ErrYears = messages.YearsOutOfRange

// Check refuses a range that leaves those years.
func (r Range) Check() error {
	if time.UnixMilli(r.From).UTC().Year() < 1678 || time.UnixMilli(r.To).UTC().Year() > 2261 {
		return ErrYears
	}
	return nil
}

// End returns the first millisecond after the range.
func (r Range) End() int64 { return r.To + 1 }

// First returns the range's first timestamp on a server that counts in tick.
func (r Range) First(tick time.Duration) int64 { return Ticks(r.From, tick) }

// Last returns the range's last timestamp on a server that counts in tick.
func (r Range) Last(tick time.Duration) int64 { return Ticks(r.End(), tick) - 1 }

// Ticks converts milliseconds to a server's unit. It stops short of the ends of
// int64, which a server counting in ns reaches in the year 2262.
func Ticks(millis int64, tick time.Duration) int64 {
	scale := int64(time.Millisecond / tick)
	bound := math.MaxInt64/scale - 1
	return max(-bound, min(millis, bound)) * scale
}

// TicksOf converts a list of milliseconds to a server's unit. It returns the list itself if that is the millisecond.
func TicksOf(millis []int64, tick time.Duration) []int64 {
	if tick == time.Millisecond {
		return millis
	}
	ticks := make([]int64, len(millis))
	for i, one := range millis {
		ticks[i] = Ticks(one, tick)
	}
	return ticks
}

// Millis returns the millisecond that holds a server's timestamp.
func Millis(ticks int64, tick time.Duration) int64 {
	scale := int64(time.Millisecond / tick)
	if ticks < 0 {
		return (ticks+1)/scale - 1
	}
	return ticks / scale
}
