package timeline

import (
	"math"
	"slices"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

const (
	// ShortestOutage, in milliseconds, and outagePeriods are what a gap must exceed to be an outage.
	ShortestOutage = int64(time.Hour / time.Millisecond)
	outagePeriods  = 5
	// RecentPoints is how many points tell whether a signal is polled. It takes at least leastGaps between them.
	RecentPoints = 101
	leastGaps    = 20
)

// PollingPeriod returns the period of a signal that was polled up to the last of some points, or else 0. A signal that
// reports on change can be just as regular while it ramps, so there must be another sign too.
func PollingPeriod(points *column.Points) int64 {
	recent := points.Slice(max(0, points.Len()-RecentPoints), points.Len())
	if recent.Len() <= leastGaps {
		return 0
	}
	gaps := make([]int64, recent.Len()-1)
	for i := range gaps {
		gaps[i] = recent.Times[i+1] - recent.Times[i]
	}
	sorted := slices.Sorted(slices.Values(gaps))
	period := sorted[(len(gaps)-1)/2] + (sorted[len(gaps)/2]-sorted[(len(gaps)-1)/2])/2
	isRegular := func(i int) bool { return max(gaps[i]-period, period-gaps[i]) <= period/10 }
	percent := 100 * len(column.RowsWhere(len(gaps), isRegular)) / len(gaps)
	if (percent >= 90 && repeats(&recent.Values)) || (percent >= 97 && stopsInNoise(&recent.Values, isRegular)) {
		return period
	}
	return 0
}

// repeats reports whether two values in a row are equal, which a report on change never gives.
func repeats(values *column.Column) bool {
	return column.LastRowWhere(1, values.Len(), func(row int) bool { return values.Has(row) && values.Same(row, values, row-1) }) >= 0
}

// stopsInNoise reports whether a fifth of the steps go each way, and the last value is neither the lowest nor the highest.
// It must also have turned between two regular steps: a set point that ramps back turns only after a rest.
func stopsInNoise(values *column.Column, isRegular func(step int) bool) bool {
	if !values.Type.Numeric() {
		return false
	}
	steps := values.Len() - 1
	goesUp := func(step int) bool { return values.Less(step, values, step+1) }
	goesDown := func(step int) bool { return values.Less(step+1, values, step) }
	some := func(test func(step int) bool) bool { return column.LastRowWhere(0, steps, test) >= 0 }
	return 5*min(len(column.RowsWhere(steps, goesUp)), len(column.RowsWhere(steps, goesDown))) >= steps &&
		some(func(row int) bool { return values.Less(row, values, steps) }) &&
		some(func(row int) bool { return values.Less(steps, values, row) }) &&
		some(func(step int) bool {
			return step > 0 && isRegular(step-1) && isRegular(step) && goesUp(step-1) != goesUp(step)
		})
}

// silence returns the length of the gap after a point, as far as it has passed.
func (s *Spec) silence(last, next int64) float64 { return column.Distance(last, min(next, s.Now)) }

// MayBeOutage reports whether the gap between two points is long enough for an outage, whatever the period.
func (s *Spec) MayBeOutage(last, next int64) bool {
	return s.silence(last, next) > float64(s.ticks(ShortestOutage))
}

// IsOutage judges the gap between two points, given the signal's PollingPeriod.
func (s *Spec) IsOutage(last, next, period int64) bool {
	return period > 0 && s.MayBeOutage(last, next) && s.silence(last, next) > outagePeriods*float64(period)
}

// allTime is the time since which all points are known, if no point is unknown.
const allTime = math.MinInt64

// past is what is known of a signal before the points that a timeline gets.
type past struct {
	// since is the time from which the timeline gets every point.
	since int64
	// lacksRecent says that it has earlier points, and that its recent ones have not been read.
	lacksRecent bool
	// hasFallen says that the signal has been higher, not long before, than it was when the range began.
	hasFallen bool
}

// outage is the time [from, to) in which a polled signal has no value.
type outage struct{ from, to int64 }

// gapJudge finds the outages of one signal.
type gapJudge struct {
	spec *Spec
	past
	// recent holds the last points, up to those that are being judged. It lacks some if isSummarized.
	recent       column.Points
	isSummarized bool
	// tail, if set, holds the last points up to the range's end.
	tail column.Points
	// last is the time of the last row. isJudged says that the gap after it needs no more thought.
	last     int64
	isJudged bool
	// period is that of recent, or -1 if it has not been worked out.
	period int64
	// found takes each outage once. One whose end is not known yet has never.
	found func(last, next, period int64)
}

// take judges the gap before each of the next rows.
func (g *gapJudge) take(points *column.Points) error {
	remembered, long := 0, g.spec.ticks(ShortestOutage)
	for row, t := range points.Times {
		// A null stands for points that fail the conditions, so no gap beside it is known.
		if !g.isJudged && t-g.last > long && !points.Values.IsNull(row) {
			g.remember(points, remembered, row)
			if remembered = row; g.matters(t) {
				if err := g.judge(t); err != nil {
					return err
				}
			}
		}
		g.last, g.isJudged = t, points.Values.IsNull(row)
	}
	g.remember(points, remembered, points.Len())
	return nil
}

// takeEnds takes the ends of summaries, between which no gap matters.
func (g *gapJudge) takeEnds(ends *column.Points) error {
	first := ends.Slice(0, 1)
	err := g.take(&first)
	g.last, g.period = ends.Times[ends.Len()-1], -1
	g.recent, g.isSummarized = g.tail.Slice(0, g.tail.Search(0, g.last+1)), true
	if g.recent.Len() > 0 && g.tail.Len() < RecentPoints {
		g.lacksRecent, g.isSummarized = false, false
	}
	return err
}

func (g *gapJudge) remember(points *column.Points, from, to int) {
	if from == to {
		return
	}
	last := points.Slice(from, to)
	last = last.WithoutNulls()
	if g.period = -1; g.recent.Len() > 2*RecentPoints {
		g.recent = g.recent.Slice(g.recent.Len()-RecentPoints, g.recent.Len())
	}
	known := g.recent.Len()
	g.recent.Append(&last, max(0, last.Len()-RecentPoints), last.Len())
	g.recent.Values.CloneText(known, g.recent.Len())
}

// matters reports whether the gap from the last point to a time can bear on the range.
func (g *gapJudge) matters(next int64) bool {
	margin := g.spec.Episodes.Margin()
	return next >= g.spec.Start-margin && g.last < g.spec.End+margin && g.spec.MayBeOutage(g.last, next)
}

func (g *gapJudge) judge(next int64) error {
	period, err := g.pollingPeriod()
	if g.spec.IsOutage(g.last, next, period) {
		g.isJudged = true
		g.found(g.last, next, period)
	}
	return err
}

func (g *gapJudge) pollingPeriod() (int64, error) {
	switch {
	case g.recent.Len() >= RecentPoints:
	case g.isSummarized:
		return 0, allPoints
	case g.lacksRecent:
		return 0, recentPoints
	}
	if g.period < 0 {
		g.period = PollingPeriod(&g.recent)
	}
	return g.period, nil
}

// horizon returns the time up to which it is settled whether the last value holds, if no point comes before known.
func (g *gapJudge) horizon(known int64) (int64, error) {
	if g.isJudged || known <= g.last+1 || g.last >= g.spec.End+g.spec.Episodes.Margin() {
		return known, nil
	}
	if g.matters(known) {
		if period, err := g.pollingPeriod(); err != nil || period == 0 {
			return known, err
		} else if g.spec.IsOutage(g.last, known, period) {
			g.isJudged = true
			g.found(g.last, never, period)
		}
	}
	if g.isJudged || known > g.spec.Now {
		return known, nil
	}
	switch period, err := g.pollingPeriod(); {
	case err != nil:
		return g.last + 1, nil // The next point is likely to come in time, and to spare the look back.
	case period > 0:
		return min(known, g.last+period), nil
	}
	return known, nil
}
