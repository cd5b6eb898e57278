package timeline

import (
	"context"
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// Timeline follows the signals of one device through time.
type Timeline struct {
	spec     *Spec
	consumer Consumer
	// until is the time up to which the consumer has had everything.
	until int64
	// queued holds each signal's points from until on, and expiries the time at which its last value stops holding.
	queued   []column.Points
	expiries []int64
	merges   []merge
	grouper  grouper
	chunk    Chunk
}

// New returns a timeline that has had no points.
func New(spec *Spec, consumer Consumer) *Timeline {
	t := &Timeline{
		spec: spec, consumer: consumer, until: math.MinInt64,
		queued: make([]column.Points, len(spec.Types)), expiries: slices.Repeat([]int64{never}, len(spec.Types)),
		grouper: newGrouper(spec), chunk: Chunk{Tracks: make([]Track, len(spec.Types)+len(spec.Derived))},
	}
	for signal, listed := range spec.Types {
		t.queued[signal].Values.Type = listed
	}
	for _, derived := range spec.Derived {
		t.merges = append(t.merges, newMerge(spec, derived.Inputs))
	}
	return t
}

// Queue takes the next points of a signal. A null ends the holding of the value before it. The points must stay as they
// are until Advance has passed them.
func (t *Timeline) Queue(signal int, points column.Points) {
	switch queued := &t.queued[signal]; {
	case points.Len() == 0:
	case queued.Len() == 0:
		*queued = points
	default:
		queued.Append(&points, 0, points.Len())
	}
}

// copyQueued lets go of the memory of the points that Advance has not passed yet.
func (t *Timeline) copyQueued() {
	for i := range t.queued {
		t.queued[i] = t.queued[i].Take(column.AllRows(t.queued[i].Len()))
	}
}

// Advance hands the consumer everything before a time. No earlier point may be queued afterwards.
func (t *Timeline) Advance(ctx context.Context, until int64) error {
	for t.until < until {
		if err := ctx.Err(); err != nil {
			return err
		}
		end := until
		for i := range t.queued {
			if times := t.queued[i].Times; len(times) > t.spec.ChunkRows {
				end = min(end, times[t.spec.ChunkRows-1]+1)
			}
		}
		t.fillChunk(end)
		if err := t.consumer.Consume(&t.chunk); err != nil {
			return err
		}
		t.until = end
	}
	return nil
}

func (t *Timeline) fillChunk(end int64) {
	tracks := t.chunk.Tracks
	for signal := range t.queued {
		queued := &t.queued[signal]
		rows := queued.Search(0, end)
		tracks[signal] = t.withExpiries(signal, queued.Slice(0, rows), end)
		*queued = queued.Slice(rows, queued.Len())
	}
	for i, derived := range t.spec.Derived {
		times, values, implied := t.merges[i].rows(tracks)
		if len(derived.Inputs) == 0 && t.until == math.MinInt64 {
			times, implied = []int64{min(end, t.spec.Start) - 1}, []bool{true} // A constant has always held.
		}
		tracks[len(t.queued)+i] = Track{column.Points{Times: times, Values: derived.Evaluate(values, len(times))}, implied, true}
	}
	t.grouper.cut(&t.chunk, t.until, end)
}

// withExpiries adds a null wherever a value stops holding before end.
func (t *Timeline) withExpiries(signal int, points column.Points, end int64) Track {
	if t.spec.HoldFor == 0 {
		return Track{Points: points}
	}
	expiry, times, rows := t.expiries[signal], []int64(nil), []int(nil)
	expireBefore := func(next int64) {
		if expiry < next {
			times, rows, expiry = append(times, expiry), append(rows, -1), never
		}
	}
	for row, at := range points.Times {
		expireBefore(at)
		// A counter passes over a point that fails the conditions, so the value before that one has yet to expire.
		if times, rows = append(times, at), append(rows, row); !points.Values.IsNull(row) {
			expiry = t.spec.Expiry(at)
		}
	}
	expireBefore(end)
	if t.expiries[signal] = expiry; len(rows) == points.Len() {
		return Track{Points: points}
	}
	track := Track{Points: column.Points{Times: times, Values: points.Values.Take(rows)}, Implied: make([]bool, len(rows))}
	for i, row := range rows {
		track.Implied[i] = row < 0
	}
	return track
}
