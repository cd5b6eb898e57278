package timeline

import (
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
)

// cleaning is the part of a counter that takes its glitches out.
type cleaning struct {
	// cleaner is nil if they stay.
	cleaner *aggregate.Cleaner
	// wasSummarized says that the cleaner has missed some readings in the range.
	wasSummarized bool
	// lack is the depth of a read that would give what the cleaner has lacked.
	lack error
}

// beginCleaning takes a chunk.
func (c *counter) beginCleaning() {
	if c.IsCleaned && c.cleaner == nil {
		c.cleaner = &aggregate.Cleaner{Counter: c.Counter, Memory: c.spec.ticks(CounterMemory), RisesSince: allTime, FallsSince: allTime}
		for _, h := range c.track.holders {
			if c.cleaner.RisesSince = max(c.cleaner.RisesSince, h.gaps.since); h.gaps.hasFallen {
				c.cleaner.FallsSince = max(c.cleaner.FallsSince, h.gaps.since)
			}
		}
	}
	if c.cleaner != nil && c.track.IsSummarized && c.track.Len() > 0 {
		if c.wasSummarized = true; !c.cleaner.PassSummary(c.track.Times[0], c.track.Times[c.track.Len()-1]) {
			c.lack = allPoints
		}
	}
}

// ordinary returns the first row after from whose step may not count as it is, or to.
func (c *counter) ordinary(from, to int) int {
	if c.cleaner != nil && !c.track.IsSummarized {
		return c.cleaner.Ordinary(&c.track.Points, from, to)
	}
	row, values := from+1, &c.track.Values
	for ; row < to && !values.Less(row, values, row-1); row++ {
	}
	return row
}

// step reads the step from one reading to the next, which is a row of the track.
func (c *counter) step(from *column.Points, i, row int) aggregate.Step {
	if c.cleaner == nil || c.track.IsSummarized {
		step := c.Step(&from.Values, i, &c.track.Values, row)
		if c.cleaner != nil && step.Change < 0 {
			c.lack = allPoints
		}
		return step
	}
	c.cleaner.LacksRises, c.cleaner.LacksFalls = false, false
	step, isCleaned := c.cleaner.Step(from, i, &c.track.Points, row)
	switch at := c.track.Times[row]; {
	case c.lack != nil:
	case at < c.spec.Start:
		// A step before the range only teaches the cleaner. If it misjudges a fall there, it lacks that level.
		if c.cleaner.LacksRises && step.Change < 0 && c.cleaner.RisesSince > c.spec.Start-c.cleaner.Memory {
			c.cleaner.FallsSince = at
		}
	case c.cleaner.LacksRises && c.wasSummarized:
		c.lack = allPoints
	case c.cleaner.LacksRises:
		c.lack = recentPoints
	case c.cleaner.LacksFalls:
		c.lack = lastMonth
	case isCleaned:
		c.chunk.Assume(aggregate.Assumption{IsGlitch: true, Signal: c.Signal, From: from.Times[i], To: at})
	}
	return step
}
