package timeline

import (
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// MaxValues bounds the values by which one device's series is split.
const MaxValues = 20_000

var errTooManyValues = messages.TooManySplitValues.With(MaxValues)

// Bucketer is a consumer that fills buckets for each group.
type Bucketer struct {
	spec      *Spec
	measuring *Measuring
	edges     calendar.Grid
	usage     *limits.Usage
	meters    meters
	// skipsIdleTime says that a bucket without rows gets nothing, so it need not be visited.
	skipsIdleTime bool
	// restsInRuns says that such a bucket matters only to counters, which take many at once.
	restsInRuns bool

	groups map[string][]*aggregate.Buckets
	// first and last are the buckets of the groups at the range's two ends. They may be nil.
	first, last []*aggregate.Buckets
	bucket      int
	// starts holds those whose episodes may yet be too short.
	starts []start
	// cells holds the runs of the summary's cells that no stretch has reached yet.
	summary *Summary
	cells   []calendar.Run
}

type start struct {
	cell
	*Span
}

// EmptyGroup is the value of a group that never holds. Its buckets tell where a device could have had any value.
const EmptyGroup = "\x00"

// NewBucketer returns a consumer for the buckets between some edges.
func NewBucketer(spec *Spec, m Measuring, edges []int64, usage *limits.Usage) *Bucketer {
	followsTime := func(measure Measure) bool { return measure.Parts.Has(aggregate.OfTime) }
	needsVisits := func(measure Measure) bool {
		return measure.Parts.Has(aggregate.OfTime&^aggregate.OfCounter | aggregate.Unweighted)
	}
	return &Bucketer{
		spec: spec, measuring: &m, edges: edges, usage: usage, meters: newMeters(spec, &m, len(edges)-1),
		skipsIdleTime: !slices.ContainsFunc(m.Measures, followsTime), restsInRuns: !slices.ContainsFunc(m.Measures, needsVisits),
		groups: map[string][]*aggregate.Buckets{},
	}
}

// Consume takes the next chunk.
func (b *Bucketer) Consume(chunk *Chunk) error {
	err := b.meters.consume(chunk, b.add)
	b.starts = slices.DeleteFunc(b.starts, func(s start) bool {
		if s.isFinal {
			b.count(s)
		}
		return s.isFinal
	})
	return err
}

func (b *Bucketer) count(s start) {
	if b.spec.isLongEnough(s.Span) {
		b.meters.addStart(s.cell, s.Start)
	}
}

func (b *Bucketer) add(s Stretch) (err error) {
	var assumed []*aggregate.Buckets
	if s.Assumed.IsActive {
		if assumed, err = b.bucketsOf(s.Assumed.Value); err != nil {
			return err
		}
		if s.Span.Start == s.From {
			b.begin(start{cell{buckets: assumed, i: b.find(s.From)}, s.Span})
		}
	}
	if b.last = nil; !s.IsPaused {
		b.last, assumed = assumed, nil
	}
	if s.From == b.spec.Start {
		b.first = b.last
	}
	b.addCells(s.To)
	for part, visited := s, 0; part.From < s.To; part.From = part.To {
		if b.skipsIdleTime {
			part.From = min(b.nextRow(s.To), s.To-1)
		}
		i := b.find(part.From)
		if b.restsInRuns && part.From == b.edges[i] {
			i = b.rest(cell{buckets: b.last, i: i, assumed: assumed}, min(b.nextRow(s.To), b.spec.Stop))
			part.From = b.edges[i]
		}
		part.To = min(s.To, b.edges[i+1])
		opens := part.From == b.edges[i] || part.From == b.spec.Start
		if err := b.meters.add(b.usage, part, cell{buckets: b.last, i: i, assumed: assumed}, opens); err != nil {
			return err
		}
		if visited++; visited%b.spec.ChunkRows == 0 && b.usage.Err() != nil {
			return b.usage.Err()
		}
	}
	return nil
}

// rest lets the counters pass the buckets from one on, in which no row comes before end. It returns the bucket of the
// instant before end, which is left to be visited.
func (b *Bucketer) rest(first cell, end int64) int {
	last := b.find(max(b.edges[first.i], end-1))
	for k := 0; k < len(b.meters) && last > first.i; k++ {
		if c := b.meters[k].counter; c != nil {
			c.rest(first, b.edges[first.i:last+1])
		}
	}
	return last
}

func (b *Bucketer) begin(s start) {
	if b.spec.Episodes.MinDuration == 0 {
		b.count(s)
	} else {
		b.starts = append(b.starts, s)
	}
}

// nextRow returns the time of the meters' next row, or end if that is earlier.
func (b *Bucketer) nextRow(end int64) int64 {
	for k := range b.meters {
		m := &b.meters[k]
		if m.row < m.track.Len() {
			end = min(end, m.track.Times[m.row])
		}
		if c := m.counter; c != nil && c.row < c.track.Len() {
			end = min(end, c.track.Times[c.row])
		}
	}
	return end
}

// find returns the bucket of a time. Times only go forward.
func (b *Bucketer) find(t int64) int {
	if t >= b.edges[b.bucket+1] {
		if b.bucket++; t >= b.edges[b.bucket+1] {
			b.bucket = b.edges.Find(t)
		}
	}
	return b.bucket
}

func (b *Bucketer) bucketsOf(value string) (buckets []*aggregate.Buckets, err error) {
	if buckets = b.groups[value]; buckets != nil {
		return buckets, nil
	}
	if len(b.groups) == MaxValues {
		return nil, errTooManyValues
	}
	buckets, err = b.meters.newBuckets(b.usage, b.edges.Len(), b.measuring.Options)
	b.groups[value] = buckets
	return buckets, err
}

func (b *Bucketer) takeSummary(summary *Summary, cells calendar.Run) {
	b.summary, b.cells = summary, append(b.cells, cells)
}

// addCells gives the current group the cells that start before a time. Those of neighbouring buckets go at once.
func (b *Bucketer) addCells(end int64) {
	start := func(cell int) int64 { return b.spec.ticks(b.summary.Cells[cell]) }
	for len(b.cells) > 0 && start(b.cells[0].From) < end {
		left := &b.cells[0]
		run, first := calendar.Run{From: left.From, To: left.From + 1}, b.edges.Find(start(left.From))
		for run.To < left.To && start(run.To) < end && start(run.To) == b.edges[first+run.Len()] {
			run.To++
		}
		for k := 0; k < len(b.meters) && b.last != nil; k++ {
			if own := b.summary.Signals[b.meters[k].Signal]; own != nil {
				b.last[k].Append(first, own, run)
			}
		}
		if left.From = run.To; left.Len() == 0 {
			b.cells = b.cells[1:]
		}
	}
}

// Finish returns the buckets of each measure, by the group's value. A series that is not split has its buckets even if
// the conditions were never true.
func (b *Bucketer) Finish() (map[string][]*aggregate.Buckets, error) {
	var err error
	if b.spec.SplitBy == nil {
		_, err = b.bucketsOf("")
	} else if b.measuring.AddsEmptyGroup {
		b.groups[EmptyGroup], err = b.meters.newBuckets(b.usage, b.edges.Len(), b.measuring.Options)
	}
	if err != nil {
		return nil, err
	}
	for _, s := range b.starts {
		b.count(s)
	}
	for k := range b.meters {
		m := &b.meters[k]
		for _, buckets := range b.groups {
			m.addShared(buckets[k])
		}
		if m.final.buckets != nil && !math.IsNaN(m.final.value) {
			m.final.buckets[k].Add(aggregate.FinalValue, m.final.i, m.final.value)
			m.final.buckets[k].Add(aggregate.Finals, m.final.i, 1)
		}
		if b.first != nil && m.before.Len() > 0 && b.measuring.CarryIn {
			b.first[k].Before = b.first[k].Outside(&m.before)
		}
		if b.last != nil && m.after.Len() > 0 && b.measuring.CarryIn {
			b.last[k].After = b.last[k].Outside(&m.after)
		}
	}
	return b.groups, nil
}

// addShared gives one group's buckets what is the same for all groups.
func (m *meter) addShared(own *aggregate.Buckets) {
	own.Life = m.life
	for i, length := range m.outages {
		own.Add(aggregate.Outage, i, length)
	}
	for i, isValued := range m.valued {
		if isValued {
			own.Add(aggregate.Valued, i, 1)
		}
	}
	for i := 0; m.counter != nil && i < len(m.counter.heldFrom); i++ {
		if m.counter.isHeld(m.counter.heldFrom[i]) {
			own.Add(aggregate.Held, i, 1)
		}
	}
}
