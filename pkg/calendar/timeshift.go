package calendar

import "time"

// fourWeeks is the length from which a range is compared month by month, and not day by day.
const fourWeeks = 4 * week

// TimeShift pairs the times of a range that is shown with those of the range that is read in its place.
type TimeShift struct {
	Shown, Read Range
	step        Step
	zone        *time.Location
	borrowed    []borrowedHour
}

// borrowedHour is read in place of a neighbouring hour that the earlier period lacks.
type borrowedHour struct {
	Range
	distance int64
}

// NewTimeShift moves both ends of a range back by a step. Months and whole days follow the zone's wall clock. Where an end
// has no counterpart, a short range keeps its length, and any other takes the end of the earlier month or hour.
func NewTimeShift(shown Range, step Step, zone *time.Location) TimeShift {
	s := TimeShift{Shown: shown, step: step, zone: zone}
	edge := edgeOf(shown)
	start, end := s.wall(shown.From), s.wall(edge)
	keepsLength := end.UnixMilli()-start.UnixMilli() < fourWeeks && (step.Months == 0 || !beginsMonth(start))
	if back := -step.Months; keepsLength && back != 0 && (lacksDay(start, back) || lacksDay(end, back) || beginsMonth(end)) {
		s.step = Step{Millis: start.UnixMilli() - AddMonths(start, back).UnixMilli()}
	}

	from, hasFrom := s.counterpart(shown.From, s.step.Negated())
	until, hasEnd := s.counterpart(edge, s.step.Negated())
	if s.Read = (Range{from, until}); hasEnd {
		s.Read.End += shown.End - edge
	}
	if keepsLength && !hasFrom {
		distance := s.distanceAt(from)
		s.Read.From = shown.From - distance
		s.borrowed = append(s.borrowed, borrowedHour{Range{min(s.Read.From, from-hour), from}, distance})
	}
	switch {
	case !keepsLength || hasEnd:
	case !hasFrom && from == until:
		s.Read.End = s.Read.From + shown.End - shown.From
	default:
		distance := s.distanceAt(until - 1)
		s.Read.End = shown.End - distance
		s.borrowed = append(s.borrowed, borrowedHour{Range{until, s.Read.End}, distance})
	}
	s.Read.End = max(s.Read.End, s.Read.From+1)
	return s
}

// edgeOf returns the time that a range's end stands for. Grafana ends a day at 00:00:00.000, 23:59:59.999 or 23:59:59.000.
func edgeOf(r Range) int64 {
	const second, minute = 1000, 60_000
	switch last := r.End - 1; {
	case r.End%second == 0:
		return r.End
	case (last+second)%minute == 0:
		return last + second
	default:
		return last
	}
}

// Show returns the time at which one that was read is shown. If the shown period lacks its day or hour, that is the first
// time after them, and exists is false.
func (s TimeShift) Show(t int64) (shown int64, exists bool) {
	for _, b := range s.borrowed {
		if b.From <= t && t < b.End {
			return t + b.distance, true
		}
	}
	return s.counterpart(t, s.step)
}

// Nearest is Show for a time that must not be left out. A day that the shown month lacks becomes its last.
func (s TimeShift) Nearest(t int64) int64 {
	shown, exists := s.Show(t)
	if !exists && lacksDay(s.wall(t), s.step.Months) {
		shown = Shift(t, s.step, s.zone)
	}
	return min(shown, s.Shown.End-1)
}

func (s TimeShift) distanceAt(t int64) int64 {
	shown, _ := s.counterpart(t, s.step)
	return shown - t
}

// counterpart moves a time as Show does. The second pass through a repeated hour matches only another second pass.
func (s TimeShift) counterpart(t int64, step Step) (moved int64, exists bool) {
	if step.Millis%Day != 0 {
		return t + step.Millis, true
	}
	clock, wall := Clock{Zone: s.zone}, s.wall(t)
	if lacksDay(wall, step.Months) {
		nextMonth := time.Date(wall.Year(), wall.Month()+time.Month(step.Months)+1, 1, 0, 0, 0, 0, time.UTC)
		return clock.instant(nextMonth.UnixMilli()), false
	}
	target := AddMonths(wall, step.Months).UnixMilli() + step.Millis
	moved = clock.instant(target)
	firstPass := clock.instant(wall.UnixMilli())
	if firstPass == t {
		return moved, s.wall(moved).UnixMilli() == target
	}
	repeat := t - firstPass
	if s.wall(moved+repeat).UnixMilli() == target {
		return moved + repeat, true
	}
	_, change, _ := clock.period(t)
	moved, _ = s.counterpart(change+repeat, step)
	return moved, false
}

// wall returns what the zone's clock shows, as a time in UTC, where all days have the same length.
func (s TimeShift) wall(t int64) time.Time {
	_, seconds := time.UnixMilli(t).In(s.zone).Zone()
	return time.UnixMilli(t + int64(seconds)*1000).UTC()
}

func lacksDay(wall time.Time, months int) bool { return AddMonths(wall, months).Day() != wall.Day() }

func beginsMonth(wall time.Time) bool { return wall.Day() == 1 && wall.UnixMilli()%Day == 0 }
