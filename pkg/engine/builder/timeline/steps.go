package timeline

import (
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
)

// counter is the part of a meter that follows a signal from each reading to the next.
type counter struct {
	// holds says that the last reading still holds.
	holds bool
	// heldFrom has, for each bucket, the first instant at which a reading holds.
	heldFrom []int64
	// left is where the instant before the next row belongs.
	left account
	// crossed holds the time since the last reading, times its weight, by the bucket that it lies in.
	crossed map[bucket]float64

	// weights is nil if each rise counts once. weight is the value that holds, or NaN.
	weights   *Track
	weightRow int
	weight    float64
}

// bucket is a cell, for one measure.
type bucket struct {
	*aggregate.Buckets
	i       int
	episode *Episode
}

// account is a bucket and the weight that a rise has in it.
type account struct {
	bucket
	weight float64
}

// crossing is a step that began outside a bucket, or ended outside it.
type crossing struct {
	bucket
	length int64
	// even is the part of the step that lies in the bucket. whole is set if the step ends there.
	even  aggregate.Step
	whole *aggregate.Step
}

// settle spreads the step if it is longer than a bucket.
func (c *crossing) settle(bucketLength int64) {
	switch {
	case c.length > bucketLength:
		c.AddEvenStep(c.i, c.even)
	case c.whole != nil:
		c.AddEvenStep(c.i, *c.whole)
	}
}

func newCounter(parts aggregate.Parts, buckets int) counter {
	c := counter{weight: 1}
	if parts.Has(aggregate.Unweighted) {
		c.weight = math.NaN()
	}
	if parts.Has(aggregate.Held) {
		c.heldFrom = slices.Repeat([]int64{never}, buckets)
	}
	return c
}

// weighUpTo takes the weight's rows up to and at t, and returns the time of its next one.
func (c *counter) weighUpTo(t int64) int64 {
	for ; c.weights != nil && c.weightRow < c.weights.Len(); c.weightRow++ {
		if at := c.weights.Times[c.weightRow]; at > t {
			return at
		}
		if c.weight = math.NaN(); c.weights.Values.Has(c.weightRow) {
			c.weight = c.weights.Values.Decimal(c.weightRow)
		}
	}
	return never
}

// followHolding takes note of whether a reading holds after the rows [from, to).
func (m *meter) followHolding(from, to int) {
	if last := column.LastRowWhere(from, to, func(row int) bool { return !m.track.fails(row) }); last >= 0 {
		m.holds = m.track.Values.Has(last)
	}
}

// addSteps gives a cell the time [from, end), which starts at the meter's next row.
func (m *meter) addSteps(from, end int64, into cell, opens bool) {
	own := account{bucket: bucket{i: into.i, episode: into.episode}}
	if into.buckets != nil {
		own.Buckets = into.buckets[m.index]
	}
	for row := m.row; from < end; opens = false {
		until := min(end, m.weighUpTo(from))
		own.weight = m.weight
		next := m.track.Search(row, until)
		m.addHeld(own, from, row, next)
		m.addReadings(own, from, until, row, next, opens)
		from, row = until, next
	}
}

// addHeld finds the first instant from t on at which a reading holds, where the rows [from, to) follow.
func (m *meter) addHeld(own account, t int64, from, to int) {
	if !m.Parts.Has(aggregate.Held) {
		return
	}
	m.followHolding(from, min(to, m.track.Search(from, t+1)))
	for row, holds := from, m.holds; !holds; row++ {
		if row == to {
			t = never
			break
		}
		t, holds = m.track.Times[row], m.track.Values.Has(row)
	}
	m.followHolding(from, to)
	switch {
	case t >= m.spec.Stop || math.IsNaN(own.weight):
	case own.episode != nil:
		own.Add(aggregate.Held, 0, 1)
	case len(m.heldFrom) > 0:
		m.heldFrom[own.i] = min(m.heldFrom[own.i], t)
	}
}

// addReadings takes the rows [first, end), which lie in the time [at, until). A rise belongs to the instant before its
// later reading, so one at the start closes what came before.
func (m *meter) addReadings(own account, at, until int64, first, end int, opens bool) {
	values := &m.track.Values
	for from, to := range column.RunsWhere(first, end, m.track.isReading) {
		if own.Buckets != nil && m.Parts.Has(aggregate.Changes) {
			own.AddChanges(own.i, &m.previous.Values, values, from, to)
		}
		if m.Parts.Has(aggregate.OfCounter) {
			m.pass(own, at, m.track.Times[from])
			if !m.previous.Values.IsNull(0) {
				m.addStepTo(from)
			} else if !opens || m.track.Times[from] > at {
				own.credit(aggregate.Step{}) // A counter's first reading shows that it has not risen.
			}
			m.addStepsWithin(own, from, to)
		}
		at = m.track.Times[to-1]
		m.setPrevious(to - 1)
	}
	m.pass(own, at, until)
}

// pass lets the time [from, to) go by without a reading.
func (m *meter) pass(own account, from, to int64) {
	if from == to {
		return
	}
	m.left = own
	if length := column.Distance(from, min(to, m.spec.Stop)); length > 0 && m.spreads() && own.Buckets != nil && !math.IsNaN(own.weight) {
		if m.crossed == nil {
			m.crossed = map[bucket]float64{}
		}
		m.crossed[own.bucket] += length * own.weight
	}
}

// spreads reports whether the next reading can change the buckets since the last one.
func (m *meter) spreads() bool {
	return m.Parts.Has(aggregate.EvenRise) && !m.previous.Values.IsNull(0) && m.later != hasCome
}

// addStepTo takes the step from the previous reading, which may lie in another bucket.
func (m *meter) addStepTo(row int) {
	step := m.measuring.Options.Counter.Step(&m.previous.Values, 0, &m.track.Values, row)
	at, last := m.track.Times[row], m.left
	if at > m.spec.Stop && at >= m.spec.PointsEnd {
		last = account{}
	}
	whole := last.weigh(step)
	if whole != nil {
		last.AddStep(last.i, *whole)
		if _, isCrossed := m.crossed[last.bucket]; !isCrossed {
			last.AddEvenStep(last.i, *whole)
		}
	}
	length := at - m.previous.Times[0]
	for own, weighted := range m.crossed {
		c := crossing{bucket: own, length: length, even: step.Times(weighted / float64(length))}
		if own == last.bucket {
			c.whole = whole
		}
		if own.episode != nil {
			own.episode.crossings = append(own.episode.crossings, c)
		} else {
			c.settle(m.measuring.BucketLength)
		}
	}
	m.crossed = nil
}

// addStepsWithin takes the steps between the readings [from, to). Between two falls they add up to the last reading less
// the first, so a summary's ends give the same.
func (m *meter) addStepsWithin(own account, from, to int) {
	if own.Buckets == nil {
		return
	}
	values, first := &m.track.Values, from
	for row := from + 1; row < to && m.Parts.Has(aggregate.OfRises); row++ {
		if values.Less(row, values, row-1) {
			own.creditSteady(values, first, row-1)
			own.credit(m.measuring.Options.Counter.Step(values, row-1, values, row))
			first = row
		}
	}
	own.creditSteady(values, first, to-1)
}

func (a account) creditSteady(values *column.Column, from, to int) {
	if from < to {
		a.credit(aggregate.Steady(values, from, values, to))
	}
}

// credit takes a step that lies wholly in the account.
func (a account) credit(step aggregate.Step) {
	if weighted := a.weigh(step); weighted != nil {
		a.AddStep(a.i, *weighted)
		a.AddEvenStep(a.i, *weighted)
	}
}

// weigh returns what a step counts in the account, or nil if it does not count.
func (a account) weigh(step aggregate.Step) *aggregate.Step {
	switch {
	case a.Buckets == nil:
	case !math.IsNaN(a.weight):
		return new(step.Times(a.weight))
	case step.Rise != 0:
		a.Add(aggregate.Unweighted, a.i, 1)
	}
	return nil
}

// closeRange takes the first reading after the range. One at the very end closes the last bucket.
func (m *meter) closeRange(row int) {
	if !m.Parts.Has(aggregate.OfCounter) || m.previous.Values.IsNull(0) {
		return
	}
	// A rate takes the time of its rises, also where that lies after the series' end.
	if at := m.track.Times[row]; at == m.spec.Stop || at-m.previous.Times[0] > m.measuring.BucketLength {
		for _, waiting := range m.unconfirmed {
			waiting.buckets[m.index].AddTime(waiting.i, waiting.time.OnlyActive())
		}
	}
	m.addStepTo(row)
}
