package timeline

import (
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
)

// CounterMemory, in milliseconds, is how far back the readings lie by which a counter's step is judged.
const CounterMemory = 30 * calendar.Day

// Counting says how to read a measure as a counter.
type Counting struct {
	aggregate.Counter
	// Signal has the readings at their own times. Weight multiplies each rise, if the measure has aggregate.Unweighted.
	Signal, Weight int
	// IsCleaned takes glitches out, and IsEven spreads each rise over its time.
	IsCleaned, IsEven bool
	// EndsAtLast says that nothing holds after the last reading.
	EndsAtLast bool
}

// counter is the part of a meter that follows a signal from each reading to the next.
type counter struct {
	Counting
	meter *meter
	spec  *Spec

	chunk *Chunk
	track *Track
	row   int
	// previous is the last reading. counts says that the step from it does, and holds that it still holds.
	previous      column.Points
	counts, holds bool
	// wasSilent says that an outage has followed it, and isClosed that it lies after the range.
	wasSilent, isClosed bool
	ledger              ledger
	// heldFrom has, for each bucket that the groups share, the first instant at which a reading holds. No instant from
	// heldUntil on counts.
	heldFrom  []int64
	heldUntil int64
	// latestHeld is the latest of those instants, in episodes too.
	latestHeld int64
	cleaning

	// weights is nil if each rise counts once. weight is the value that holds, or NaN.
	weights   *Track
	weightRow int
	weight    float64
}

func newCounter(m *meter, buckets int) *counter {
	c := &counter{Counting: m.Counting, meter: m, spec: m.spec, weight: 1, heldUntil: never, latestHeld: math.MinInt64}
	c.previous = column.Points{Times: []int64{0}, Values: column.Nulls(m.spec.TypeOf(c.Signal), 1)}
	if m.Parts.Has(aggregate.Unweighted) {
		c.weight = math.NaN()
	}
	if m.Parts.Has(aggregate.Held) {
		c.heldFrom = slices.Repeat([]int64{never}, buckets)
	}
	return c
}

// begin takes a chunk's rows before the range.
func (c *counter) begin(chunk *Chunk) {
	c.chunk, c.track = chunk, &chunk.Tracks[c.Signal]
	if c.meter.Parts.Has(aggregate.Unweighted) {
		c.weights, c.weightRow = &chunk.Tracks[c.Weight], 0
	}
	c.wasSilent = c.wasSilent || c.track.IsSilent
	c.beginCleaning()
	c.row = c.track.Search(0, c.spec.Start)
	c.followHolding(0, c.row)
	for from, to := range column.RunsWhere(0, c.row, c.track.isReading) {
		if c.hasPrevious() {
			c.stepFromPrevious(from)
		}
		c.creditSteps(account{}, from, to)
		c.setPrevious(to-1, c.meter.measuring.StartsFromLast)
	}
}

// end takes a chunk's rows after the range.
func (c *counter) end() error {
	for ; c.row < c.track.Len() && !c.isClosed; c.row++ {
		if c.isClosed = c.track.isReading(c.row); c.isClosed && c.counts {
			c.closeRange(c.row)
		}
	}
	c.weighUpTo(never)
	if c.lack != nil || !c.chunk.IsLast || c.isClosed || c.latestHeld < c.previous.Times[0] {
		return c.lack
	}
	// A polled counter may have risen since its last reading.
	isPolled := c.EndsAtLast
	for _, h := range c.track.holders {
		if h.FindsOutages && !isPolled {
			period, err := h.gaps.pollingPeriod()
			if isPolled = period > 0; err != nil {
				return err
			}
		}
	}
	if isPolled {
		c.heldUntil = c.previous.Times[0]
	}
	return nil
}

func (c *counter) hasPrevious() bool { return !c.previous.Values.IsNull(0) }

func (c *counter) setPrevious(row int, counts bool) {
	c.previous.Times[0], c.counts, c.wasSilent = c.track.Times[row], counts, false
	c.previous.Values.SetOrNull(0, &c.track.Values, row)
}

func (c *counter) awaits(t int64) bool { return c.counts && !c.isClosed && c.previous.Times[0] < t }

// isHeld reports whether an instant at which a reading held shows that the counter stood still.
func (c *counter) isHeld(t int64) bool { return t <= c.meter.life.End && t < c.heldUntil }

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
func (c *counter) followHolding(from, to int) {
	if last := column.LastRowWhere(from, to, func(row int) bool { return !c.track.fails(row) }); last >= 0 {
		c.holds = c.track.Values.Has(last)
	}
}

func (c *counter) accountOf(into cell) account {
	own := account{bucket: into.of(c.meter.index), weight: c.weight, isPaused: into.assumed != nil}
	if own.isPaused {
		own.Buckets = into.assumed[c.meter.index]
	}
	return own
}

// rest passes the whole buckets between some edges, from a first one on. They have no rows, and the weight stays.
func (c *counter) rest(first cell, edges []int64) {
	for k := 0; k < len(edges)-1 && c.holds && len(c.heldFrom) > 0; k++ {
		c.holdFrom(&c.heldFrom[first.i+k], edges[k])
	}
	if own := c.accountOf(first); c.counts && own.Buckets != nil {
		c.ledger.rests = append(c.ledger.rests, rest{own, edges})
	}
}

// add gives a cell the time [from, end).
func (c *counter) add(from, end int64, into cell, opens bool) {
	own := c.accountOf(into)
	for ; from < end; opens = false {
		until := min(end, c.weighUpTo(from))
		next := c.track.Search(c.row, until)
		own.weight = c.weight
		c.addHeld(own, from, next)
		c.addReadings(own, from, until, next, opens)
		from, c.row = until, next
	}
}

// addHeld finds the first instant from t on at which a reading holds, in the rows up to end.
func (c *counter) addHeld(own account, t int64, end int) {
	if !c.meter.Parts.Has(aggregate.Held) {
		return
	}
	c.followHolding(c.row, min(end, c.track.Search(c.row, t+1)))
	for row, holds := c.row, c.holds; !holds; row++ {
		if row == end {
			t = never
			break
		}
		t, holds = c.track.Times[row], c.track.Values.Has(row)
	}
	c.followHolding(c.row, end)
	switch {
	case t >= c.spec.Stop || math.IsNaN(own.weight):
	case own.episode != nil:
		c.holdFrom(&own.episode.heldFrom[c.meter.index], t)
	case len(c.heldFrom) > 0:
		c.holdFrom(&c.heldFrom[own.i], t)
	}
}

func (c *counter) holdFrom(first *int64, t int64) {
	if *first == never {
		if *first = t; t <= c.meter.life.End {
			c.latestHeld = t
		}
	}
}

// addReadings takes the rows up to end, which lie in the time [at, until). A rise belongs to the instant before its later
// reading, so one at the start closes what came before.
func (c *counter) addReadings(own account, at, until int64, end int, opens bool) {
	for from, to := range column.RunsWhere(c.row, end, c.track.isReading) {
		t := c.track.Times[from]
		if c.pass(own, at, t); c.hasPrevious() {
			c.closeStep(from)
		}
		if !c.counts && (!opens || t > at) {
			own.credit(aggregate.Step{}) // A counter's first reading shows that it has not risen.
		}
		c.creditSteps(own, from, to)
		c.setPrevious(to-1, true)
		at = c.previous.Times[0]
	}
	c.pass(own, at, until)
}

// pass lets the time [from, to) go by without a reading.
func (c *counter) pass(own account, from, to int64) {
	if from < to && c.counts {
		c.ledger.pass(own, from, min(to, c.spec.Stop))
	}
}

// closeStep takes the step from the previous reading, which may lie in another bucket.
func (c *counter) closeStep(row int) {
	if step := c.stepFromPrevious(row); c.counts {
		c.ledger.settle(step, c.spreadingTo(row))
	}
}

func (c *counter) spreadingTo(row int) spreading {
	return spreading{
		length: c.track.Times[row] - c.previous.Times[0], isEven: c.IsEven || c.wasSilent, isAcrossOutage: c.wasSilent,
		bucketLength: c.meter.measuring.BucketLength,
	}
}

// closeRange takes the first reading after the range. One at the very end closes the last bucket.
func (c *counter) closeRange(row int) {
	how, closes := c.spreadingTo(row), c.track.Times[row] == c.spec.Stop
	if !closes {
		c.ledger.last = account{}
	}
	isSpread := how.isEven || (c.meter.Parts.Has(aggregate.EvenRise) && how.length > how.bucketLength)
	if !closes && !isSpread {
		return
	}
	// A rate takes the time of its rises, also where that lies after the series' end.
	for _, waiting := range c.meter.unconfirmed {
		waiting.buckets[c.meter.index].Add(aggregate.ExtraTime, waiting.i, waiting.time.Active())
	}
	c.closeStep(row)
}

// creditSteps takes the steps between the readings [from, to). Ordinary ones add up to the last reading less the first, so
// a summary's ends give the same.
func (c *counter) creditSteps(own account, from, to int) {
	for from+1 < to {
		next := c.ordinary(from, to)
		if next > from+1 {
			own.credit(aggregate.Steady(&c.track.Values, from, &c.track.Values, next-1))
		}
		if from = next; next < to {
			own.credit(c.step(&c.track.Points, next-1, next))
		}
	}
}

func (c *counter) stepFromPrevious(row int) aggregate.Step { return c.step(&c.previous, 0, row) }
