package calendar

import "time"

// AddMonths keeps the time of day. A day that the month lacks becomes its last.
func AddMonths(t time.Time, months int) time.Time {
	year, month, day := t.Date()
	month += time.Month(months)
	lastDay := time.Date(year, month+1, 0, 0, 0, 0, 0, time.UTC).Day()
	return time.Date(year, month, min(day, lastDay), t.Hour(), t.Minute(), t.Second(), t.Nanosecond(), t.Location())
}

// Shift moves a time by a step. Months and whole days keep the time of day on the zone's wall clock.
// Any other step is a fixed length, so that an hour which the clock repeats stays in order.
func Shift(t int64, step Step, zone *time.Location) int64 {
	switch local := time.UnixMilli(t).In(zone); {
	case step.Months != 0:
		return AddMonths(local, step.Months).UnixMilli()
	case step.Millis%Day == 0:
		return local.AddDate(0, 0, int(step.Millis/Day)).UnixMilli()
	}
	return t + step.Millis
}

// Negated returns the step in the other direction.
func (s Step) Negated() Step { return Step{Months: -s.Months, Millis: -s.Millis} }
