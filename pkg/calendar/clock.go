package calendar

import "time"

// Clock says where buckets start: at every Step on the wall clock of Zone,
// shifted by Offset. Weeks start on Monday.
type Clock struct {
	Step   Step
	Offset Step
	Zone   *time.Location
}

// firstMonday is 1970-01-05 on any wall clock.
const firstMonday = 4 * Day

// Floor returns the start of the bucket that holds t.
func (c Clock) Floor(t int64) int64 {
	if c.short() {
		shift, from, _ := c.period(t)
		start := t - mod(t+shift-c.Offset.Millis, c.Step.Millis)
		if start < from {
			return c.Floor(from - 1)
		}
		return start
	}
	return c.start(c.number(t))
}

// Next returns the start of the bucket after the one that holds t.
func (c Clock) Next(t int64) int64 {
	if c.short() {
		shift, _, until := c.period(t)
		next := t - mod(t+shift-c.Offset.Millis, c.Step.Millis) + c.Step.Millis
		if next >= until {
			shift, _, _ = c.period(until)
			return until + mod(c.Offset.Millis-until-shift, c.Step.Millis)
		}
		return next
	}
	return c.start(c.number(t) + 1)
}

// short steps fit into the hour that a clock change repeats, so that hour gets
// buckets of its own. A longer bucket stretches or shrinks instead.
func (c Clock) short() bool { return c.Step.Months == 0 && c.Step.Millis <= hour }

// number counts long buckets from 1970 to the one that holds t.
func (c Clock) number(t int64) int64 {
	shift, _, _ := c.period(t)
	size := c.Step.Nominal()
	wall := t + shift - c.Offset.Nominal()
	n := (wall - mod(wall, size)) / size
	for c.start(n) > t {
		n--
	}
	for c.start(n+1) <= t {
		n++
	}
	return n
}

func (c Clock) start(n int64) int64 {
	wall := n * c.Step.Millis
	if c.Step.Months > 0 {
		wall = time.Date(1970, time.Month(1+int(n)*c.Step.Months+c.Offset.Months), 1, 0, 0, 0, 0, time.UTC).UnixMilli()
	} else if c.Step.Millis%week == 0 {
		wall += firstMonday
	}
	return c.instant(wall + c.Offset.Millis)
}

// instant returns the first moment at which the wall clock shows wall or later.
func (c Clock) instant(wall int64) int64 {
	for t := wall - Day; ; {
		shift, from, until := c.period(t)
		if wall-shift < until {
			return max(wall-shift, from)
		}
		t = until
	}
}

// period returns the zone's distance from UTC at t, and the span [from, until) in which it holds.
func (c Clock) period(t int64) (shift, from, until int64) {
	local := time.UnixMilli(t).In(c.Zone)
	_, seconds := local.Zone()
	start, end := local.ZoneBounds()
	from, until = -1<<62, 1<<62
	if !start.IsZero() {
		from = start.UnixMilli()
	}
	if !end.IsZero() {
		// Past a zone's table of changes, Go ends a leap year's last period a day early.
		if until = end.UnixMilli(); until <= t {
			until += Day
		}
	}
	return int64(seconds) * 1000, from, until
}

func mod(a, b int64) int64 { return (a%b + b) % b }
