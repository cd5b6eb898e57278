package timeline

import (
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// Drawing says which rows of the signals make their lines.
type Drawing struct {
	Signals []int
	// CarryIn starts each line with its held value.
	CarryIn bool
	// Continues says that the lines have been drawn up to the range's start, so the held value is their last row already.
	Continues bool
	// ShowsHolding also gives the held value wherever the conditions begin, and a null where a value stops holding.
	ShowsHolding bool
	// Breaks gives that null in any case.
	Breaks bool
	// IsTabular leaves out the nulls at which the conditions end, as no line is drawn between rows.
	IsTabular bool
	// RepeatAt, with RepeatsLast, is the latest time at which the last value is repeated.
	RepeatsLast bool
	RepeatAt    int64
	Limit       LineLimit
}

// Lines is a consumer that keeps the points under the conditions, with a null wherever those end.
type Lines struct {
	Drawing
	spec  *Spec
	usage *limits.Usage
	pens  []pen
	lines map[Output]*Line
	// group is that of the last stretch.
	group Group
}

// pen draws the lines of one signal.
type pen struct {
	index int
	track *Track
	row   int
	held  column.Column
	// end is the present, or the time of the last point if that is later. What comes after it waits in unconfirmed.
	end         int64
	unconfirmed []func() error
}

// NewLines returns a consumer that has no lines yet.
func NewLines(spec *Spec, drawing Drawing, usage *limits.Usage) *Lines {
	l := &Lines{Drawing: drawing, spec: spec, usage: usage, lines: map[Output]*Line{}}
	for k, signal := range drawing.Signals {
		l.pens = append(l.pens, pen{index: k, held: column.Nulls(spec.TypeOf(signal), 1), end: spec.Now})
	}
	return l
}

// Consume takes the next chunk.
func (l *Lines) Consume(chunk *Chunk) error {
	for k, signal := range l.Signals {
		p := &l.pens[k]
		p.track, p.row = &chunk.Tracks[signal], 0
		p.passTo(p.track.Search(0, l.spec.Start))
	}
	for _, stretch := range chunk.Stretches {
		for k := range l.pens {
			if err := l.draw(&l.pens[k], stretch); err != nil {
				return err
			}
		}
		l.group = stretch.Group
	}
	return nil
}

func (p *pen) passTo(row int) {
	if row > p.row {
		p.held.SetOrNull(0, &p.track.Values, row-1)
	}
	p.row = row
}

// at does something that no point of the signal stands for. No value holds past the series' end, so it may have to wait.
func (p *pen) at(t int64, do func() error) error {
	if t > p.end {
		p.unconfirmed = append(p.unconfirmed, do)
		return nil
	}
	return do()
}

func (p *pen) extendTo(t int64) error {
	for i := 0; i < len(p.unconfirmed) && t > p.end; i++ {
		if err := p.unconfirmed[i](); err != nil {
			return err
		}
	}
	if t > p.end {
		p.end, p.unconfirmed = t, nil
	}
	return nil
}

func (l *Lines) draw(p *pen, s Stretch) error {
	end := p.track.Search(p.row, s.To)
	if last := column.LastRowWhere(p.row, end, p.track.IsPoint); last >= 0 {
		if err := p.extendTo(p.track.Times[last]); err != nil {
			return err
		}
	}
	if l.group.IsActive && l.group != s.Group && (l.ShowsHolding || !l.IsTabular) {
		if err := l.interrupt(p, Output{l.group.Value, p.index}, s.From); err != nil {
			return err
		}
	}
	output, isFirst := Output{s.Value, p.index}, s.From == l.spec.Start
	if isFirst && l.Continues && p.held.Has(0) {
		line := l.lineOf(output)
		line.last.SetOrNull(0, &p.held, 0)
		line.lastTime = s.From - 1
	}
	if s.IsActive && ((isFirst && l.CarryIn && !l.Continues) || (!isFirst && l.ShowsHolding && l.group != s.Group)) {
		if err := l.addHeld(p, output, s.From, end); err != nil {
			return err
		}
	}
	// A row without a value is a gap where the holding shows. Elsewhere only points count.
	isDrawn := func(row int) bool { return p.track.IsPoint(row) && (!l.ShowsHolding || !p.track.Values.IsNull(row)) }
	for from := p.row; from < end && s.IsActive; {
		to, err := from, error(nil)
		for to < end && isDrawn(to) {
			to++
		}
		if to > from {
			err = l.add(output, &p.track.Points, from, to)
		} else if to++; (l.ShowsHolding || l.Breaks) && p.track.Values.IsNull(from) {
			err = l.interrupt(p, output, p.track.Times[from])
		}
		if from = to; err != nil {
			return err
		}
	}
	p.passTo(end)
	return nil
}

// addHeld adds the value that holds at t, unless the signal has a row there.
func (l *Lines) addHeld(p *pen, output Output, t int64, end int) error {
	if !p.held.Has(0) || (p.row < end && p.track.Times[p.row] == t) {
		return nil
	}
	var point column.Points
	point.AppendRow(t, &p.held, 0)
	return p.at(t, func() error { return l.add(output, &point, 0, 1) })
}

func (l *Lines) interrupt(p *pen, output Output, t int64) error {
	return p.at(t, func() error {
		line := l.lines[output]
		if line == nil || !line.last.Has(0) {
			return nil
		}
		return line.add(&column.Points{Times: []int64{t}, Values: column.Nulls(line.last.Type, 1)}, 0, 1)
	})
}

func (l *Lines) add(output Output, points *column.Points, from, to int) error {
	line := l.lineOf(output)
	if len(l.lines) > MaxValues*len(l.Signals) {
		return errTooManyValues
	}
	return line.add(points, from, to)
}

func (l *Lines) lineOf(output Output) *Line {
	if l.lines[output] == nil {
		l.lines[output] = &Line{limit: &l.Limit, usage: l.usage, last: column.Nulls(l.pens[output.Index].held.Type, 1)}
	}
	return l.lines[output]
}

// Pixels finishes lines that nothing splits, and returns the buckets of each signal.
func (l *Lines) Pixels() ([]*aggregate.Buckets, error) {
	_, err := l.Finish()
	buckets := make([]*aggregate.Buckets, len(l.Signals))
	for k := 0; k < len(buckets) && err == nil; k++ {
		line := l.lineOf(Output{Index: k})
		if line.Buckets == nil {
			err = line.startBuckets()
		}
		buckets[k] = line.Buckets
	}
	return buckets, err
}

// Finish returns the lines that have rows.
func (l *Lines) Finish() (map[Output]*Line, error) {
	for output, line := range l.lines {
		if at := min(l.pens[output.Index].end, l.RepeatAt); l.RepeatsLast && line.last.Has(0) && line.lastTime < at {
			if err := line.add(&column.Points{Times: []int64{at}, Values: line.last.Take([]int{0})}, 0, 1); err != nil {
				return nil, err
			}
		}
	}
	return l.lines, nil
}
