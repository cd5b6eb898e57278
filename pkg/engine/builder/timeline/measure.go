package timeline

import (
	"math"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// Measure is one signal of which partial results are wanted.
type Measure struct {
	Signal int
	Parts  aggregate.Parts
}

// Measuring says how to fill buckets.
type Measuring struct {
	Measures []Measure
	Options  *aggregate.Options
	// CarryIn lets the values before the range feed rises, changes, CountedTime and fills.
	CarryIn bool
}

// cell is one bucket of one group. It has no buckets while the conditions are false.
type cell struct {
	// buckets has an entry for each measure.
	buckets []*aggregate.Buckets
	i       int
}

// meter says which points, steps and time of one signal go into which cell.
type meter struct {
	Measure
	index   int
	spec    *Spec
	carryIn bool

	track *Track
	// row is the next row of the track.
	row int
	// value is the one that holds, or NaN. Text counts as 0.
	value float64
	// previous is the last point that has a value, if that counts. before and after are the nearest outside the range.
	previous      column.Column
	before, after column.Points
	life          aggregate.Life
	// left is the cell of the instant before the next stretch.
	left cell
	// unconfirmed holds the time since life.End. It counts only if another point follows.
	unconfirmed []unconfirmedTime
	final       finalValue
}

type unconfirmedTime struct {
	cell
	time aggregate.Time
}

// finalValue is the value in force at the series' end.
type finalValue struct {
	cell
	value float64
}

// meters is the meters of one device.
type meters []meter

func newMeters(spec *Spec, m Measuring) meters {
	all := make(meters, len(m.Measures))
	for k, measure := range m.Measures {
		all[k] = meter{
			Measure: measure, index: k, spec: spec, carryIn: m.CarryIn, value: math.NaN(),
			previous: column.Nulls(spec.TypeOf(measure.Signal), 1), life: aggregate.NoLife,
		}
		all[k].life.End = spec.Now
	}
	return all
}

// consume gives each meter its rows outside the range, and calls visit for each stretch in between.
func (all meters) consume(chunk *Chunk, visit func(Stretch) error) error {
	for k := range all {
		all[k].track, all[k].row = &chunk.Tracks[all[k].Signal], 0
		all[k].takeEarlier()
	}
	for _, stretch := range chunk.Stretches {
		if err := visit(stretch); err != nil {
			return err
		}
	}
	for k := range all {
		all[k].takeLater()
	}
	return nil
}

// newBuckets returns n empty buckets for each meter.
func (all meters) newBuckets(usage *limits.Usage, n int, options *aggregate.Options) ([]*aggregate.Buckets, error) {
	buckets := make([]*aggregate.Buckets, len(all))
	for k := range all {
		var err error
		if buckets[k], err = aggregate.New(usage, all[k].Parts, all[k].previous.Type, n, options); err != nil {
			return nil, err
		}
	}
	return buckets, nil
}

// add gives a cell the part [from, to) of a stretch. opens says that a bucket starts at from.
func (all meters) add(usage *limits.Usage, s Stretch, into cell, opens, isSummarized bool) error {
	for k := range all {
		m, kept := &all[k], 0
		if into.buckets != nil {
			kept = into.buckets[k].Kept()
		}
		from, to := m.row, m.track.Search(m.row, s.To)
		if last := column.LastRowWhere(from, to, m.track.isReading); last >= 0 {
			m.extendTo(m.track.Times[last])
		}
		if m.Parts.Has(aggregate.OfTime) {
			m.addTime(s, into, from, to)
		}
		if from < to && m.Parts.Has(aggregate.OfSteps) {
			m.addSteps(s, into, opens, from, to)
		}
		if from < to && into.buckets != nil && !isSummarized {
			m.addPoints(into, from, to)
		}
		if m.row, m.left = to, into; into.buckets != nil && into.buckets[k].Kept() != kept {
			if err := usage.Add(into.buckets[k].Kept()-kept, 0); err != nil {
				return err
			}
		}
	}
	return nil
}

func (m *meter) number(row int) float64 {
	switch values := &m.track.Values; {
	case values.IsNull(row):
		return math.NaN()
	case values.Type.Countable():
		return values.Number(row)
	}
	return 0
}

// takeEarlier takes the rows before the range.
func (m *meter) takeEarlier() {
	for ; m.row < m.track.Len() && m.track.Times[m.row] < m.spec.Start; m.row++ {
		if m.value = m.number(m.row); m.carryIn && m.track.Values.Has(m.row) {
			m.previous.Set(0, &m.track.Values, m.row)
			m.before, m.life.CountedSince = m.track.Take([]int{m.row}), m.spec.Start
		}
	}
}

// takeLater takes the rows after the range. Where the range ends just before a whole second, a point there closes it.
func (m *meter) takeLater() {
	for ; m.row < m.track.Len() && m.after.Len() == 0; m.row++ {
		if !m.track.isReading(m.row) {
			continue
		}
		m.after = m.track.Take([]int{m.row})
		if m.after.Times[0] == m.spec.Stop && m.Parts.Has(aggregate.Rise) && !m.previous.IsNull(0) {
			// A rate takes the time of its rises, also where that lies after the series' end.
			for _, waiting := range m.unconfirmed {
				waiting.buckets[m.index].AddTime(waiting.i, waiting.time.OnlyActive())
			}
			m.addRises(m.left, m.row, m.row+1)
		}
	}
}

// extendTo lets the series last until one of its points, if that lies in the future.
func (m *meter) extendTo(t int64) {
	if t <= m.life.End {
		return
	}
	for i := range m.unconfirmed {
		waiting := &m.unconfirmed[i]
		waiting.buckets[m.index].AddTime(waiting.i, &waiting.time)
	}
	m.life.End, m.unconfirmed = t, m.unconfirmed[:0]
}

// addTime weighs each value by how long it holds.
func (m *meter) addTime(s Stretch, into cell, from, to int) {
	var sure, unsure aggregate.Time
	end, at := m.life.End, s.From
	holdUntil := func(next int64) {
		if !math.IsNaN(m.value) && at < next {
			m.life.Since = min(m.life.Since, at)
		}
		stop, counts := min(next, m.spec.Stop), m.life.CountedSince <= at
		if at < min(stop, end) {
			sure.Add(column.Distance(at, min(stop, end)), m.value, counts)
		}
		if max(at, end) < stop {
			unsure.Add(column.Distance(max(at, end), stop), m.value, counts)
		}
		if at <= end && counts {
			m.final.value = m.value
		}
		at = next
	}
	if s.From <= end {
		m.final.cell, m.final.value = into, math.NaN()
	}
	for row := from; row < to && m.Parts.Has(aggregate.TimeWeighted); row++ {
		holdUntil(m.track.Times[row])
		if m.value = m.number(row); m.life.CountedSince > at && m.track.isReading(row) {
			m.life.CountedSince = at
		}
	}
	holdUntil(s.To)
	if into.buckets == nil {
		return
	}
	if s.Since == s.From && s.From > m.spec.Start {
		if s.From <= end {
			sure.AddStart()
		} else {
			unsure.AddStart()
		}
	}
	if into.buckets[m.index].AddTime(into.i, &sure); unsure != (aggregate.Time{}) {
		m.unconfirmed = append(m.unconfirmed, unconfirmedTime{into, unsure})
	}
}

// addSteps credits a rise to the instant before its later point. So a reading at a stretch's start closes the one before.
func (m *meter) addSteps(s Stretch, into cell, opens bool, first, end int) {
	for from, to := range column.RunsWhere(first, end, m.track.isReading) {
		if into.buckets != nil && m.Parts.Has(aggregate.Changes) {
			into.buckets[m.index].AddChanges(into.i, &m.previous, &m.track.Values, from, to)
		}
		if m.Parts.Has(aggregate.Rise) && m.track.Times[from] == s.From {
			if !m.previous.IsNull(0) {
				m.addRises(m.left, from, from+1)
			} else if !opens {
				m.addRises(into, from, from+1) // A counter's first reading shows that it has not risen.
			}
			m.previous.Set(0, &m.track.Values, from)
			from++
		}
		if m.Parts.Has(aggregate.Rise) && from < to {
			m.addRises(into, from, to)
		}
		m.previous.Set(0, &m.track.Values, to-1)
	}
}

func (m *meter) addRises(into cell, from, to int) {
	if into.buckets != nil {
		into.buckets[m.index].AddRises(into.i, &m.previous, &m.track.Values, from, to)
	}
}

func (m *meter) addPoints(into cell, first, end int) {
	own := into.buckets[m.index]
	if m.track.Implied == nil {
		own.AddRows(into.i, &m.track.Points, first, end)
		return
	}
	for from, to := range column.RunsWhere(first, end, m.track.IsPoint) {
		own.AddRows(into.i, &m.track.Points, from, to)
	}
}
