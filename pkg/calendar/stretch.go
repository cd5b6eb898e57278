package calendar

// Stretch is a run of buckets that fixed lengths describe: from Start on, one of the given Width starts at each Step.
type Stretch struct {
	// End is where the bucket after its last one starts.
	Start, End  int64
	Step, Width Step
}

// Stretches divides the buckets that touch [from, end) into runs of equal ones, without making a Grid. Width is the
// clock's step, unless the buckets are sliding windows. It stops once it has more than most.
func (c Clock) Stretches(width Step, from, end int64, most int) []Stretch {
	var all []Stretch
	for start := c.Floor(from); start < end && len(all) <= most; start = all[len(all)-1].End {
		next := c.Next(start)
		one := Stretch{Start: start, End: next, Step: Step{Millis: next - start}, Width: c.widthAt(start, width)}
		if step := c.Step.Millis; one.Step == c.Step && one.Width == width {
			// So are all buckets that end before the clock changes.
			_, _, until := c.period(start)
			span := min(until-max(step, width.Nominal()), end) - start
			one.End = max(next, start+(span+step-1)/step*step)
		}
		if last := len(all) - 1; last >= 0 && all[last].Step == one.Step && all[last].Width == one.Width {
			all[last].End = one.End
		} else {
			all = append(all, one)
		}
	}
	return all
}

// widthAt lets a window of days or months that starts at midnight end at midnight.
func (c Clock) widthAt(start int64, width Step) Step {
	switch {
	case width == c.Step:
		return Step{Millis: c.Next(start) - start}
	case width.Millis%Day != 0 || c.Step.Millis%Day != 0:
		return width
	}
	days := Clock{Step: Step{Millis: Day}, Zone: c.Zone}
	return Step{Millis: days.Floor(Shift(start, width, c.Zone)+Day/2) - start}
}
