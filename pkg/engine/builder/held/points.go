package held

import "github.com/native-iotdb/native-iotdb-datasource/pkg/column"

// SeriesKey names one result series of a device.
type SeriesKey struct {
	Group int
	// Series is an index into the consumer's Signals.
	Series int
}

// Points is a consumer that keeps the points under the conditions, with a null wherever those end.
type Points struct {
	Plan    *Plan
	Signals []int
	// CarryIn starts each series with its held value.
	CarryIn bool
	// Steps also gives the held value wherever the conditions begin and at the end, and a null where it stops holding.
	Steps bool
	// StepsEnd is the latest time of that last point.
	StepsEnd int64
	// Pixels, if set, holds the edges of a panel's pixels. A series with more than MaxPoints is then downsampled.
	Pixels    []int64
	MaxPoints int
	Account   Account

	Series  map[SeriesKey]*Line
	started bool
}

// Consume takes the next rows.
func (p *Points) Consume(rows *Rows) error {
	if rows.Stage != Within {
		return nil
	}
	if !p.started && p.CarryIn && rows.Times[1] > p.Plan.Start {
		if err := p.addRow(rows, 0, true); err != nil {
			return err
		}
	}
	for row := 1; row < len(rows.Times); row++ {
		before, group := rows.Groups[row-1], rows.Groups[row]
		if before != group {
			for series := range p.Signals {
				p.Series[SeriesKey{before, series}].addGap(rows.Times[row])
			}
		}
		carries := !p.started && p.CarryIn && rows.Times[row] == p.Plan.Start
		if err := p.addRow(rows, row, carries || (p.Steps && before != group)); err != nil {
			return err
		}
		p.started = true
	}
	return nil
}

// addRow adds the row's points. With withHeld, it also adds the values that are only held.
func (p *Points) addRow(rows *Rows, row int, withHeld bool) error {
	group, t := rows.Groups[row], rows.Times[row]
	if group == noGroup {
		return nil
	}
	for series, signal := range p.Signals {
		key := SeriesKey{group, series}
		switch {
		case rows.IsPoint[signal][row] || (withHeld && rows.has(signal, row)):
			if err := p.lineOf(key, rows.Values[signal].Type).add(t, &rows.Values[signal], row); err != nil {
				return err
			}
		case p.Steps && rows.Values[signal].IsNull(row):
			p.Series[key].addGap(t)
		}
	}
	return nil
}

func (p *Points) lineOf(key SeriesKey, t column.Type) *Line {
	line := p.Series[key]
	if line == nil {
		line = newLine(t, p.Pixels, p.MaxPoints, p.Account)
		if p.Series == nil {
			p.Series = map[SeriesKey]*Line{}
		}
		p.Series[key] = line
	}
	return line
}

// Finish repeats the last value of step lines.
func (p *Points) Finish(end int64) error {
	for _, line := range p.Series {
		stop := min(end, p.StepsEnd)
		if p.Steps && line.isOpen() && line.lastTime < stop {
			if err := line.add(stop, &line.last, 0); err != nil {
				return err
			}
		}
	}
	return nil
}
