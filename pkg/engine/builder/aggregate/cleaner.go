package aggregate

import (
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

const (
	// paceRises is how many of the last ordinary rises give a counter its pace, which is paceFactor times the
	// pacePercentile of their speeds.
	paceRises      = 100
	pacePercentile = 90
	paceFactor     = 3
	// A step that is faster than the pace is a jump if it is above levelShare of a level, or jumpFactor times faster still.
	levelShare = 1.0 / 20
	jumpFactor = 100
	// topRises is how many of the speeds can lie at or above their percentile.
	topRises = paceRises*(100-pacePercentile)/100 + 1
)

// Cleaner reads a counter's steps in order of time, and takes out those that the counter could not have made.
type Cleaner struct {
	Counter
	// Memory is how long a rise bears on the pace, and a fall on the jumps after it.
	Memory int64
	// It has had every rise since RisesSince, and every fall that still matters since FallsSince.
	RisesSince, FallsSince int64
	// LacksRises and LacksFalls say that some step has been judged without all that it depends on.
	LacksRises, LacksFalls bool

	rises []timed
	// levels are those that it fell from and has not reached again. The latest is the lowest.
	levels []level
	// counted is the sum of all that it has counted, and highest its highest reading.
	counted, highest float64
}

// timed is a rise's speed, and the time of its later reading.
type timed struct {
	at    int64
	speed float64
}

type level struct {
	at int64
	// counted is the cleaner's at the fall.
	value, counted float64
}

// Ordinary takes the steps after row from while they plainly count in full. It returns the row at which the first other
// step ends, or to.
func (c *Cleaner) Ordinary(points *column.Points, from, to int) int {
	value := points.Values.Number(from)
	for row := from + 1; row < to; row++ {
		next, at := points.Values.Number(row), points.Times[row]
		if next < value || (next == value && points.Values.Less(row, &points.Values, row-1)) {
			return row
		}
		if rise := next - value; rise > 0 {
			speed := rise / float64(at-points.Times[row-1])
			if c.highest = max(c.highest, value); c.mayReturn(at) && !c.isPlainlyNoJump(rise, speed, c.lowestLevel()) {
				return row
			}
			c.addRise(at, next, rise, speed)
		}
		value = next
	}
	return to
}

// Step judges the step between two readings in a row. isCleaned says that it differs from the Counter's own.
func (c *Cleaner) Step(from *column.Points, i int, to *column.Points, j int) (step Step, isCleaned bool) {
	step = c.Counter.Step(&from.Values, i, &to.Values, j)
	before, after, at := from.Values.Decimal(i), to.Values.Decimal(j), to.Times[j]
	time, own := float64(at-from.Times[i]), step.Rise
	c.highest = max(c.highest, before)
	switch {
	case step.Change < 0 && c.wraps(-step.Change):
		c.addRise(at, after, own, own/time)
	case step.Change < 0:
		step.Rise = c.fall(before, own, at, time)
	case step.Change == 0:
	case c.mayReturn(at) && c.isJump(own, own/time, c.lowestLevel(), at):
		step.Rise = c.jump(after, own, at)
	default:
		c.addRise(at, after, own, own/time)
	}
	return step, step.Rise != own
}

// PassSummary takes note of readings of which only the ends are known, up to a time. It reports whether that is enough,
// as it is if the counter has no level to return to.
func (c *Cleaner) PassSummary(from, to int64) bool {
	c.rises, c.RisesSince = c.rises[:0], to
	return !c.mayReturn(from)
}

// fall takes what the Counter makes of a fall, which is a restart's new value or a dip, and returns what counts.
func (c *Cleaner) fall(before, own float64, at int64, time float64) float64 {
	isJump := own != 0 && c.isJump(math.Abs(own), math.Abs(own)/time, math.Abs(before), at)
	if own < 0 && !isJump {
		c.counted += own
		return own
	}
	c.reach(before)
	c.levels = append(c.levels, level{at, before, c.counted})
	if isJump {
		return 0
	}
	c.counted += own
	return own
}

// jump returns what counts of a jump to a value: the excess over the highest level that it can be a return to. Where it
// stays below another level, that excess must itself be one that the counter could have made.
func (c *Cleaner) jump(value, rise float64, at int64) (counts float64) {
	if c.LacksFalls = c.LacksFalls || c.FallsSince > at-c.Memory; len(c.levels) == 0 {
		return rise
	}
	for i, l := range c.levels {
		excess := column.Add(column.Add(value, -l.value), l.counted-c.counted)
		if excess >= 0 && (i == 0 || excess <= c.pace(at)*float64(at-l.at)) && value >= l.value {
			counts = min(excess, rise)
			break
		}
	}
	c.reach(value)
	c.counted += counts
	return counts
}

func (c *Cleaner) addRise(at int64, value, rise, speed float64) {
	if len(c.rises) == 2*paceRises {
		c.rises = append(c.rises[:0], c.rises[paceRises:]...)
	}
	c.rises, c.counted = append(c.rises, timed{at, speed}), c.counted+rise
	c.reach(value)
}

// reach forgets the levels that a value has come back to.
func (c *Cleaner) reach(value float64) {
	for len(c.levels) > 0 && c.levels[len(c.levels)-1].value <= value {
		c.levels = c.levels[:len(c.levels)-1]
	}
}

// mayReturn reports whether there can be a level for a rise to return to.
func (c *Cleaner) mayReturn(at int64) bool {
	for len(c.levels) > 0 && c.levels[0].at < at-c.Memory {
		c.levels = c.levels[1:]
	}
	for len(c.rises) > 0 && c.rises[0].at < at-c.Memory {
		c.rises = c.rises[1:]
	}
	return len(c.levels) > 0 || c.FallsSince > at-c.Memory
}

// lowestLevel returns a value that no level lies below. One that is not known lies above every reading since.
func (c *Cleaner) lowestLevel() float64 {
	if len(c.levels) == 0 {
		return c.highest
	}
	return math.Abs(c.levels[len(c.levels)-1].value)
}

// isPlainlyNoJump takes only the last few rises, whose slowest is a floor to the percentile.
func (c *Cleaner) isPlainlyNoJump(size, speed, level float64) bool {
	if len(c.rises) < topRises {
		return false
	}
	least := speed / paceFactor
	if size <= level*levelShare {
		least /= jumpFactor
	}
	return !slices.ContainsFunc(c.rises[len(c.rises)-topRises:], func(rise timed) bool { return rise.speed < least })
}

func (c *Cleaner) isJump(size, speed, level float64, at int64) bool {
	if c.mayReturn(at); c.isPlainlyNoJump(size, speed, level) {
		return false
	}
	pace := c.pace(at)
	return speed > pace && (size > level*levelShare || speed > jumpFactor*pace)
}

// pace is infinite for a counter that has not risen.
func (c *Cleaner) pace(at int64) float64 {
	last := c.rises[max(0, len(c.rises)-paceRises):]
	if c.LacksRises = c.LacksRises || (len(last) < paceRises && c.RisesSince > at-c.Memory); len(last) == 0 {
		return math.Inf(1)
	}
	speeds := sample{values: make([]float64, len(last))}
	for i, rise := range last {
		speeds.values[i] = rise.speed
	}
	found := speeds.percentile(pacePercentile)
	return paceFactor * (found.lower + found.fraction*(found.upper-found.lower))
}
