package held

import (
	"math"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
)

// Measure is one series of which aggregates are wanted.
type Measure struct {
	Signal int
	Type   column.Type
	Needs  aggregate.Needs
	// Previous is the series' last number before the range. A NaN or holdFor may have ended its holding.
	Previous aggregate.Point
}

// Measuring says how to fill buckets or episodes.
type Measuring struct {
	Plan     *Plan
	Measures []Measure
	Counter  aggregate.Counter
	// CarryIn lets values from before the range feed rises, changes, timeAvg and timeOn.
	CarryIn bool
	Account Account

	states []measureState
	// group is that of the last row in the range.
	group int
}

type measureState struct {
	// previous is the last point that is no NaN.
	previous column.Column
	// firstValue and firstInRange are as Buckets.Close takes them.
	firstValue, firstInRange int64
	// last is the value of the last row in the range.
	last float64
}

// target is where the rows of a group go.
type target interface {
	// bucketAt returns a group's buckets, the index of the one that holds t, and that one's end.
	bucketAt(group int, t int64) (buckets []*aggregate.Buckets, i int, end int64, err error)
	// changeGroup is called when a row's group is not that of the row before.
	changeGroup(from, to int, t int64) error
}

func (m *Measuring) newBuckets(n int) ([]*aggregate.Buckets, error) {
	if err := m.Account(n*len(m.Measures), 0); err != nil {
		return nil, err
	}
	buckets := make([]*aggregate.Buckets, len(m.Measures))
	for i, measure := range m.Measures {
		buckets[i] = aggregate.New(measure.Needs|aggregate.Spans, measure.Type, n)
	}
	return buckets, nil
}

func (m *Measuring) start(rows *Rows) {
	m.group = rows.Groups[0]
	for _, measure := range m.Measures {
		state := measureState{previous: column.Nulls(measure.Type, 1), firstValue: never, firstInRange: never, last: math.NaN()}
		if rows.has(measure.Signal, 0) {
			state.firstValue = m.Plan.Start
		}
		switch {
		case m.CarryIn && measure.Previous.Exists():
			state.previous.Set(0, &measure.Previous.Value, 0)
			state.firstInRange = m.Plan.Start
		case m.CarryIn && rows.has(measure.Signal, 0):
			state.previous.Set(0, &rows.Values[measure.Signal], 0)
			state.firstInRange = m.Plan.Start
		}
		m.states = append(m.states, state)
	}
}

// consume adds the time up to each row, then the rises that end there, and then the row's own points.
func (m *Measuring) consume(rows *Rows, to target) error {
	for row := 1; row < len(rows.Times); row++ {
		t, before, group := rows.Times[row], rows.Groups[row-1], rows.Groups[row]
		if rows.Stage == After && t != m.Plan.Stop {
			return nil
		}
		if before != noGroup && t > m.Plan.Start {
			if err := m.addTimeAndRises(rows, row, to); err != nil {
				return err
			}
		}
		if rows.Stage == After {
			return nil
		}
		if before != group {
			if err := to.changeGroup(before, group, t); err != nil {
				return err
			}
		}
		if err := m.addPoints(rows, row, to); err != nil {
			return err
		}
	}
	last := len(rows.Times) - 1
	m.group = rows.Groups[last]
	for k, measure := range m.Measures {
		m.states[k].last = rows.number(measure.Signal, last)
	}
	return nil
}

// addTimeAndRises credits the group of the row before: a rise belongs to the instant before its later point.
func (m *Measuring) addTimeAndRises(rows *Rows, row int, to target) error {
	group, t := rows.Groups[row-1], rows.Times[row]
	for from, stop := rows.Times[row-1], min(t, m.Plan.Stop); from < stop; {
		buckets, i, end, err := to.bucketAt(group, from)
		if err != nil {
			return err
		}
		end = min(end, stop)
		for k := range m.Measures {
			value := rows.number(m.Measures[k].Signal, row-1)
			buckets[k].AddTime(i, end-from, value, m.states[k].firstInRange <= from)
		}
		from = end
	}
	for k := range m.Measures {
		if !m.Measures[k].Needs.Has(aggregate.Rise) {
			continue
		}
		signal, previous := m.Measures[k].Signal, &m.states[k].previous
		if rows.IsPoint[signal][row] && rows.has(signal, row) && !previous.IsNull(0) {
			buckets, i, _, err := to.bucketAt(group, t-1)
			if err != nil {
				return err
			}
			buckets[k].AddRise(i, m.Counter, previous, 0, &rows.Values[signal], row)
		}
	}
	return nil
}

func (m *Measuring) addPoints(rows *Rows, row int, to target) error {
	t, group := rows.Times[row], rows.Groups[row]
	for k := range m.Measures {
		signal, state := m.Measures[k].Signal, &m.states[k]
		if !rows.IsPoint[signal][row] || !rows.has(signal, row) {
			continue
		}
		values := &rows.Values[signal]
		if group != noGroup {
			if err := m.addPoint(k, group, t, values, row, to); err != nil {
				return err
			}
		}
		if m.Measures[k].Needs.Has(aggregate.Rise | aggregate.Changes) {
			state.previous.Set(0, values, row)
		}
		state.firstValue, state.firstInRange = min(state.firstValue, t), min(state.firstInRange, t)
	}
	return nil
}

func (m *Measuring) addPoint(k, group int, t int64, values *column.Column, row int, to target) error {
	buckets, i, _, err := to.bucketAt(group, t)
	if err != nil {
		return err
	}
	own, previous := buckets[k], &m.states[k].previous
	if !previous.IsNull(0) {
		own.AddChange(i, previous, 0, values, row)
	} else if m.Measures[k].Needs.Has(aggregate.Rise) && t > m.Plan.Start {
		// A counter's first reading shows that it has not risen, unless the reading opens its bucket.
		if _, before, _, _ := to.bucketAt(group, t-1); before == i {
			own.MarkReading(i)
		}
	}
	kept := own.KeptSamples()
	own.AddValue(i, t, values, row)
	if grown := own.KeptSamples() - kept; grown != 0 {
		return m.Account(grown, 0)
	}
	return nil
}

func (m *Measuring) close(buckets []*aggregate.Buckets, timeline aggregate.Timeline, end int64) {
	for k, own := range buckets {
		own.Close(timeline, end, m.states[k].firstValue, m.states[k].firstInRange)
	}
}
