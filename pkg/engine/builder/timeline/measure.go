package timeline

import (
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// Measure is one signal of which partial results are wanted.
type Measure struct {
	Signal int
	Parts  aggregate.Parts
	// IsLinear lets the value run on a straight line between two points.
	IsLinear bool
	// Counting is set if Parts has any of aggregate.OfCounter.
	Counting Counting
}

// Measuring says how to fill buckets.
type Measuring struct {
	Measures []Measure
	Options  *aggregate.Options
	// StartsFromLast lets the values before the range feed rises, changes and CountedTime. CarryIn lets them feed fills.
	StartsFromLast, CarryIn bool
	// BucketLength is the usual length of a bucket, or 0 for episodes.
	BucketLength int64 `json:"-"`
	// AddsEmptyGroup gives the buckets of EmptyGroup too.
	AddsEmptyGroup bool
}

// cell is one bucket of one group. It has no buckets while the conditions are false.
type cell struct {
	// buckets has an entry for each measure.
	buckets []*aggregate.Buckets
	i       int
	// episode is set if the bucket is one.
	episode *Episode
	// assumed holds the buckets of the stretch's assumed group, while that is paused.
	assumed []*aggregate.Buckets
}

// bucket is a cell, for one measure.
type bucket struct {
	*aggregate.Buckets
	i       int
	episode *Episode
}

func (c cell) of(measure int) bucket {
	if c.buckets == nil {
		return bucket{i: c.i}
	}
	return bucket{c.buckets[measure], c.i, c.episode}
}

// meter says which points, steps and time of one signal go into which cell.
type meter struct {
	Measure
	index     int
	spec      *Spec
	measuring *Measuring

	track *Track
	// row is the next row of the track.
	row int
	// held is the value of the last row, and value the same as a number or NaN. Text counts as 0.
	held  column.Column
	value float64
	// previous is the last point that has a value, if that counts.
	previous column.Points
	// before and after are the nearest points outside the range that a fill can use.
	before, after column.Points
	later         laterValue
	// startsWithoutValue says that the last point before the range has none.
	startsWithoutValue bool
	life               aggregate.Life
	// unconfirmed holds the time since life.End. It counts only if another point follows.
	unconfirmed []unconfirmedTime
	final       finalValue
	// outages has, for each bucket that the groups share, the time that lies in an outage.
	// valued says for each whether the signal has had a value in it.
	outages []float64
	valued  []bool
	// counter and slope are nil where they are not needed.
	counter *counter
	slope   *slope
}

// laterValue says what is known of the first value after the range.
type laterValue int

const (
	isAwaited laterValue = iota
	followsNaN
	// isCutOff says that the first point after the range fails the conditions.
	isCutOff
	hasCome
)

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

// newMeters takes the number of buckets that the groups share, which is 0 for episodes.
func newMeters(spec *Spec, m *Measuring, buckets int) meters {
	all := make(meters, len(m.Measures))
	for k, measure := range m.Measures {
		t := spec.TypeOf(measure.Signal)
		all[k] = meter{
			Measure: measure, index: k, spec: spec, measuring: m, held: column.Nulls(t, 1), value: math.NaN(),
			previous: column.Points{Times: []int64{0}, Values: column.Nulls(t, 1)}, life: aggregate.NoLife,
		}
		if measure.Parts.Has(aggregate.OfCounter) {
			all[k].counter = newCounter(&all[k], buckets)
		}
		if measure.IsLinear && measure.Parts.Has(aggregate.Area|aggregate.CountedArea) {
			all[k].slope = &slope{meter: &all[k], value: math.NaN()}
		}
		if measure.Parts.Has(aggregate.Outage) {
			all[k].outages = make([]float64, buckets)
		}
		if measure.Parts.Has(aggregate.Valued) {
			all[k].valued = make([]bool, buckets)
		}
		all[k].life.End, all[k].life.HoldFor = spec.Now, spec.holdFor(measure.Signal)
	}
	return all
}

// consume gives each meter its rows outside the range, and calls visit for each stretch in between.
func (all meters) consume(chunk *Chunk, visit func(Stretch) error) error {
	for k := range all {
		m := &all[k]
		m.track, m.row = &chunk.Tracks[m.Signal], 0
		if m.takeEarlier(); m.counter != nil {
			m.counter.begin(chunk)
		}
	}
	if len(chunk.Stretches) > 0 && slices.ContainsFunc(all, meter.lacksLastValue) {
		return recentPoints
	}
	for _, stretch := range chunk.Stretches {
		if err := visit(stretch); err != nil {
			return err
		}
	}
	for k := range all {
		m := &all[k]
		if m.takeLater(m.row, m.track.Len()); m.counter != nil {
			if err := m.counter.end(); err != nil {
				return err
			}
		}
	}
	return nil
}

// awaits reports whether a point that is still to come can change what lies before a time.
func (all meters) awaits(t int64) bool {
	return slices.ContainsFunc(all, func(m meter) bool {
		return (m.counter != nil && m.counter.awaits(t)) || (m.slope != nil && m.slope.awaits(t))
	})
}

// newBuckets returns n empty buckets for each meter.
func (all meters) newBuckets(usage *limits.Usage, n int, options *aggregate.Options) ([]*aggregate.Buckets, error) {
	buckets := make([]*aggregate.Buckets, len(all))
	for k := range all {
		var err error
		if buckets[k], err = aggregate.New(usage, all[k].Parts, all[k].held.Type, n, options); err != nil {
			return nil, err
		}
	}
	return buckets, nil
}

// add gives a cell a stretch, or the part of one that lies in it. opens says that a bucket starts there.
func (all meters) add(usage *limits.Usage, s Stretch, into cell, opens bool) error {
	for k := range all {
		m := &all[k]
		if into.buckets == nil {
			m.add(s, into, opens)
			continue
		}
		kept := into.buckets[k].Kept()
		if m.add(s, into, opens); into.buckets[k].Kept() != kept {
			if err := usage.Add(into.buckets[k].Kept()-kept, 0); err != nil {
				return err
			}
		}
	}
	return nil
}

func (m *meter) add(s Stretch, into cell, opens bool) {
	// The rows from own on lie in the range's last instant, and belong to the next range.
	from, own := m.row, m.track.Search(m.row, min(s.To, m.spec.PointsEnd))
	to := m.track.Search(own, s.To)
	if last := column.LastRowWhere(from, own, m.track.isReading); last >= 0 {
		m.extendTo(m.track.Times[last])
	}
	if m.Parts.Has(aggregate.TimeWeighted | aggregate.Active) {
		m.addTime(s, into, from, to)
	}
	if m.Parts.Has(aggregate.StandIn) && (s.From < m.spec.PointsEnd || opens) {
		m.addStandIn(s.From, into, from, to)
	}
	if m.slope != nil {
		m.slope.add(s, into.of(m.index), from, own)
	}
	if m.counter != nil && s.From < m.spec.PointsEnd {
		m.counter.add(s.From, min(s.To, m.spec.PointsEnd), into, opens)
	}
	if m.Parts.Has(aggregate.Changes) {
		m.addChanges(into.of(m.index), from, own)
	}
	if from < own && into.buckets != nil && !m.track.IsSummarized {
		m.addPoints(into, from, own)
	}
	m.takeLater(own, to)
	m.row = to
}

// addStart counts that the conditions became true at t.
func (all meters) addStart(into cell, t int64) {
	for k := range all {
		switch m := &all[k]; {
		case !m.Parts.Has(aggregate.Starts) || t >= m.spec.PointsEnd:
		case t <= m.life.End:
			into.buckets[k].AddTime(into.i, &aggregate.OneStart)
		default:
			m.unconfirmed = append(m.unconfirmed, unconfirmedTime{into, aggregate.OneStart})
		}
	}
}

func (m *meter) number(row int) float64 {
	switch values := &m.track.Values; {
	case values.IsNull(row) || m.track.IsMomentary:
		return math.NaN()
	case values.Type.Countable():
		return values.Number(row)
	}
	return 0
}

// takeEarlier takes the rows before the range.
func (m *meter) takeEarlier() {
	end := m.track.Search(0, m.spec.Start)
	if m.row = end; end == 0 {
		return
	}
	m.value = m.number(end - 1)
	m.held.SetOrNull(0, &m.track.Values, end-1)
	if m.slope != nil {
		m.slope.startAt(end - 1)
	}
	if last := column.LastRowWhere(0, end, m.carries); last >= 0 && m.measuring.StartsFromLast {
		m.setPrevious(last)
	}
	last := column.LastRowWhere(0, end, m.track.IsPoint)
	if last >= 0 {
		m.startsWithoutValue = !m.track.Values.Has(last)
	}
	// A point that fails the conditions ends the value before it, and only a counter looks past it.
	if last >= 0 && m.track.fails(last) {
		m.before, m.life.CountedSince = column.Points{}, never
	} else if !m.previous.Values.IsNull(0) && (last >= 0 || m.held.Has(0)) {
		m.before, m.life.CountedSince = m.previous.Take([]int{0}), m.spec.Start
	}
}

// lacksLastValue reports whether an expression may have had its last value before the nearest points of its inputs.
func (m meter) lacksLastValue() bool {
	usesIt := m.measuring.CarryIn || m.Parts.Has(aggregate.OfSteps|aggregate.OnTime|aggregate.CountedTime)
	return m.startsWithoutValue && m.track.isDerived && m.measuring.StartsFromLast && usesIt &&
		slices.ContainsFunc(m.track.holders, func(h *holder) bool { return h.gaps.lacksRecent })
}

// carries reports whether a row before the range is a point, or a value that has always held.
func (m *meter) carries(row int) bool {
	return m.track.Values.Has(row) && (m.track.IsPoint(row) || len(m.track.holders) == 0 || (row == 0 && m.track.beginsHeld))
}

func (m *meter) setPrevious(row int) {
	m.previous.Times[0] = m.track.Times[row]
	m.previous.Values.SetOrNull(0, &m.track.Values, row)
}

// takeLater takes some rows after the range, up to the first that has a value.
func (m *meter) takeLater(from, to int) {
	for row := from; row < to && m.later != hasCome; row++ {
		if m.slope != nil {
			m.slope.closeRange(row)
		}
		switch {
		case m.track.isReading(row):
			if m.later != isCutOff {
				m.after = m.track.Take([]int{row})
			}
			m.later = hasCome
		case m.later == isAwaited && m.track.fails(row):
			m.later = isCutOff
		case m.later == isAwaited && m.track.IsPoint(row):
			m.later = followsNaN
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
	end, at, hasValue := m.life.End, s.From, false
	holdUntil := func(next int64) {
		if !math.IsNaN(m.value) && at < next {
			m.life.Since, hasValue = min(m.life.Since, at), true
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
	lastSure := min(to, m.track.Search(from, min(end, m.spec.Stop))) - 1
	for row := from; row < to && m.Parts.Has(aggregate.TimeWeighted); row++ {
		holdUntil(m.track.Times[row])
		// Once the series has begun, the rows up to its end need no thought.
		if row < lastSure && hasValue && m.life.CountedSince <= at && m.held.Type.Countable() && !m.track.IsMomentary {
			sure.AddHeld(&m.track.Points, row, lastSure)
			row, at = lastSure, m.track.Times[lastSure]
		}
		if m.value = m.number(row); m.life.CountedSince > at && m.track.Values.Has(row) {
			m.life.CountedSince = at
		}
	}
	if holdUntil(s.To); hasValue && len(m.valued) > 0 {
		m.valued[into.i] = true
	}
	if length := column.Distance(s.From, min(s.To, m.spec.Stop, end)); (s.IsPaused || m.track.IsSilent) && length > 0 {
		m.addOutage(into, length)
	}
	if into.buckets == nil {
		return
	}
	if into.buckets[m.index].AddTime(into.i, &sure); unsure != (aggregate.Time{}) {
		m.unconfirmed = append(m.unconfirmed, unconfirmedTime{into, unsure})
	}
}

func (m *meter) addOutage(into cell, length float64) {
	if into.episode != nil {
		into.buckets[m.index].Add(aggregate.Outage, 0, length)
	} else if len(m.outages) > 0 {
		m.outages[into.i] += length
	}
}

func (m *meter) addChanges(own bucket, first, end int) {
	for from, to := range column.RunsWhere(first, end, m.track.isReading) {
		if own.Buckets != nil {
			own.AddChanges(own.i, &m.previous.Values, &m.track.Values, from, to)
		}
		m.setPrevious(to - 1)
	}
}

// addStandIn offers the value that holds at t, where the rows [from, to) begin.
func (m *meter) addStandIn(t int64, into cell, from, to int) {
	if from < to && m.track.Times[from] == t {
		m.held.SetOrNull(0, &m.track.Values, from)
	}
	if into.buckets != nil && m.held.Has(0) {
		into.buckets[m.index].StandIn.Offer(into.i, t, &m.held, 0)
	}
	if from < to {
		m.held.SetOrNull(0, &m.track.Values, to-1)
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
