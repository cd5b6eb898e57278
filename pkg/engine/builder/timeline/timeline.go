package timeline

import (
	"cmp"
	"context"
	"iter"
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
)

// Timeline follows the signals of one device through time.
type Timeline struct {
	// Assumptions holds the outages and the glitches that touch the range. Of glitches it keeps one in an hour.
	Assumptions []aggregate.Assumption

	spec     *Spec
	device   string
	consumer Consumer
	// No point comes before known any more. until is the time up to which the consumer has had everything.
	known, until int64
	// Each signal has an entry in either holders or merges.
	holders []*holder
	merges  []merge
	// summarized holds the starts and ends of the times whose rows are the ends of summaries, as far as they lie ahead.
	// isSummarized says that the next chunk lies in one.
	summarized   []int64
	isSummarized bool
	grouper      grouper
	chunk        Chunk
	// err is what went wrong in queueing.
	err error
}

// New returns a timeline that has had no points.
func New(spec *Spec, device string, consumer Consumer) *Timeline {
	n := len(spec.Signals)
	t := &Timeline{
		spec: spec, device: device, consumer: consumer, known: math.MinInt64, until: math.MinInt64,
		holders: make([]*holder, n), merges: make([]merge, n), grouper: newGrouper(spec),
	}
	t.chunk = Chunk{Tracks: make([]Track, n), Assume: t.assume}
	for i := range spec.Signals {
		signal, track := &spec.Signals[i], &t.chunk.Tracks[i]
		if !signal.IsDerived() {
			t.holders[i] = newHolder(spec, signal, func(o outage) { t.assume(aggregate.Assumption{Signal: i, From: o.from, To: o.to}) })
			track.holders = t.holders[i : i+1 : i+1]
			continue
		}
		t.merges[i] = newMerge(spec, signal.Inputs)
		for _, input := range signal.Inputs {
			track.holders = column.Distinct(slices.Concat(track.holders, t.chunk.Tracks[input].holders))
		}
	}
	return t
}

func (t *Timeline) assume(a aggregate.Assumption) {
	last := len(t.Assumptions) - 1
	isRepeat := a.IsGlitch && last >= 0 && t.Assumptions[last].IsGlitch && a.To-t.Assumptions[last].To < t.spec.ticks(ShortestOutage)
	if !isRepeat && a.From < t.spec.Stop && a.To > t.spec.Start {
		t.Assumptions = append(t.Assumptions, a)
	}
}

// Queue takes the next points of a signal that is read. A null ends the holding of the value before it. The points must
// stay as they are until Advance has passed them, or until keepQueued.
func (t *Timeline) Queue(signal int, points column.Points) { t.queue(signal, points, false) }

func (t *Timeline) queue(signal int, points column.Points, areEnds bool) {
	if points.Len() == 0 {
		return
	}
	for h := range t.holdersOf(signal) {
		// An outage that was open has just found its end.
		for i := len(t.Assumptions) - 1; i >= 0 && len(h.outages) > 0; i-- {
			if a := &t.Assumptions[i]; a.To == never && t.holders[a.Signal] == h {
				a.To = points.Times[0]
			}
		}
		t.err = cmp.Or(t.err, h.queue(points, areEnds))
	}
}

// holdersOf yields the holders that take the points of a signal that is read.
func (t *Timeline) holdersOf(signal int) iter.Seq[*holder] {
	return func(yield func(*holder) bool) {
		for i, h := range t.holders {
			if (i == signal || (h != nil && h.IsEndStamped && h.Inputs[0] == signal)) && !yield(h) {
				return
			}
		}
	}
}

// keepQueued lets go of the source's memory, and returns how many points Advance has not passed yet.
func (t *Timeline) keepQueued(signals []int) (points int) {
	for _, signal := range signals {
		for h := range t.holdersOf(signal) {
			if h.isBorrowed && h.queued.Len() > 0 {
				h.queued, h.isBorrowed = h.queued.Take(column.AllRows(h.queued.Len())), false
				h.queued.Values.CloneText(0, h.queued.Len())
			}
			points += h.queued.Len()
		}
	}
	return points
}

// Advance hands the consumer all that is settled, given that no point before known will be queued any more.
func (t *Timeline) Advance(ctx context.Context, known int64) error {
	t.known = max(t.known, known)
	until := t.known
	for _, h := range t.holders {
		if h != nil && t.err == nil {
			var own int64
			own, t.err = h.horizon(t.known)
			until = min(until, own)
		}
	}
	for t.until < until && t.err == nil {
		if err := ctx.Err(); err != nil {
			return err
		}
		end := t.chunkEnd(until)
		t.fillChunk(end)
		t.err, t.until = t.consumer.Consume(&t.chunk), end
	}
	return t.err
}

func (t *Timeline) chunkEnd(end int64) int64 {
	for ; len(t.summarized) > 0 && t.summarized[0] <= t.until; t.summarized = t.summarized[1:] {
		t.isSummarized = !t.isSummarized
	}
	if len(t.summarized) > 0 {
		end = min(end, t.summarized[0])
	}
	for _, h := range t.holders {
		if h == nil {
			continue
		}
		if end = min(end, h.nextCut(t.until)); h.queued.Len() > t.spec.ChunkRows {
			end = min(end, h.queued.Times[t.spec.ChunkRows-1]+1)
		}
	}
	return end
}

func (t *Timeline) fillChunk(end int64) {
	tracks := t.chunk.Tracks
	for i, signal := range t.spec.Signals {
		holders := tracks[i].holders
		if !signal.IsDerived() {
			tracks[i] = t.holders[i].track(t.until, end)
			tracks[i].IsSummarized = t.isSummarized && t.holders[i].hasSummary
		} else {
			tracks[i] = t.derive(i, end)
		}
		tracks[i].holders = holders
	}
	t.chunk.IsLast = end == never
	t.grouper.cut(&t.chunk, t.until, end)
}
