package calendar

import (
	"fmt"
	"math"
	"strings"
	"time"
)

// Day is 24 hours in milliseconds.
const Day = 24 * 60 * 60 * 1000

const (
	minute = hour / 60
	hour   = Day / 24
	week   = 7 * Day
	// longest keeps the arithmetic on steps far from overflow: 1,000 years.
	longest = 366_000 * Day
)

// Step is a length on the clock: whole months, or milliseconds.
type Step struct {
	Months int
	Millis int64
}

// StepOf returns the step for a panel's interval, at least a millisecond.
func StepOf(interval time.Duration) Step {
	return Step{Millis: max(1, interval.Milliseconds())}
}

// Positive reports whether the step moves forward.
func (s Step) Positive() bool { return s.Months > 0 || s.Millis > 0 }

// Nominal returns the step's usual length in milliseconds, a month being a twelfth of a year.
func (s Step) Nominal() int64 { return s.Millis + int64(s.Months)*2_629_746_000 }

// Divides reports whether a length is a whole number of steps.
func (s Step) Divides(length Step) bool {
	return (length.Months == 0) == (s.Months == 0) && length.Nominal()%s.Nominal() == 0
}

// usualSteps are those that divide a second, a minute, an hour, a day or a year.
var usualSteps = strings.Fields(`1ms 2ms 5ms 10ms 20ms 50ms 100ms 200ms 500ms 1s 2s 5s 10s 15s 20s 30s
	1m 2m 3m 5m 10m 15m 20m 30m 1h 2h 3h 4h 6h 8h 12h 1d 1w 1mo 2mo 3mo 4mo 6mo 1y`)

// Dividing returns the step if it divides a length, or if that is not positive. Else it returns the nearest that does.
func (s Step) Dividing(length Step) Step {
	if !length.Positive() || s.Divides(length) {
		return s
	}
	distance := func(other Step) float64 { return math.Abs(math.Log(float64(other.Nominal()) / float64(s.Nominal()))) }
	nearest := length
	for _, text := range usualSteps {
		if usual, _ := ParseStep(text); usual.Divides(length) && distance(usual) < distance(nearest) {
			nearest = usual
		}
	}
	return nearest
}

// String returns the step as a duration literal of IoTDB, in the largest unit that fits.
func (s Step) String() string {
	if s.Months != 0 {
		return fmt.Sprintf("%dmo", s.Months)
	}
	for _, name := range []string{"d", "h", "m", "s"} {
		if size := units[name].Millis; s.Millis != 0 && s.Millis%size == 0 {
			return fmt.Sprintf("%d%s", s.Millis/size, name)
		}
	}
	return fmt.Sprintf("%dms", s.Millis)
}
