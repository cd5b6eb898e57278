package timeline

import (
	"math"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// holder turns the points of one signal into the rows of its track: it says how long each value holds.
type holder struct {
	*Signal
	// queued holds the points that are still needed. isBorrowed says that their memory is the source's.
	queued     column.Points
	isBorrowed bool
	// expiry is the time at which the last value stops holding.
	expiry int64
	// passed is the time of the last end-stamped point that has left the queue, or math.MinInt64.
	passed int64
	gaps   gapJudge
	// hasSummary says that it gets only the ends of a summary in the summarized times.
	hasSummary bool
	// outages holds those that have not been passed.
	outages []outage
}

func newHolder(spec *Spec, signal *Signal, assume func(outage)) *holder {
	h := &holder{Signal: signal, expiry: never, passed: math.MinInt64}
	h.queued.Values.Type = signal.Type
	h.gaps = gapJudge{spec: spec, past: past{since: allTime}, isJudged: true, period: -1, found: func(last, next, period int64) {
		o := outage{last + period, next}
		if h.IsEndStamped {
			o = outage{last, next}
		}
		if h.IsEndStamped && next != never {
			o.to -= period
		}
		h.outages = append(h.outages, o)
		assume(o)
	}}
	return h
}

func (h *holder) queue(points column.Points, areEnds bool) (err error) {
	if last := len(h.outages) - 1; last >= 0 && h.outages[last].to == never {
		if h.outages[last].to = points.Times[0]; h.IsEndStamped {
			h.outages[last].to -= h.gaps.period
		}
	}
	switch {
	case !h.FindsOutages:
	case areEnds:
		err = h.gaps.takeEnds(&points)
	default:
		err = h.gaps.take(&points)
	}
	if h.isBorrowed = h.queued.Len() == 0; h.isBorrowed {
		h.queued = points
	} else {
		known := h.queued.Len()
		h.queued.Append(&points, 0, points.Len())
		h.queued.Values.CloneText(known, h.queued.Len())
	}
	return err
}

// horizon returns the time up to which the track is settled, if no point comes before known.
func (h *holder) horizon(known int64) (until int64, err error) {
	if until = known; h.FindsOutages {
		until, err = h.gaps.horizon(known)
	}
	if !h.IsEndStamped || known == never {
		return until, err
	}
	last := h.passed
	if h.queued.Len() > 0 {
		last = h.queued.Times[h.queued.Len()-1]
	}
	if h.HoldFor > 0 || last == math.MinInt64 {
		last = max(last, known-max(1, h.HoldFor))
	}
	return min(until, last), err
}

// nextCut returns the first time after from at which the track's IsSilent or IsMomentary can change.
func (h *holder) nextCut(from int64) int64 {
	for len(h.outages) > 0 && h.outages[0].to <= from {
		h.outages = h.outages[1:]
	}
	cut := int64(never)
	if len(h.outages) > 0 {
		if cut = h.outages[0].from; cut <= from {
			cut = h.outages[0].to
		}
	}
	if h.isFirstWithoutLength() {
		cut = min(cut, max(h.queued.Times[0]-1, from+1))
	}
	return cut
}

// isFirstWithoutLength reports whether the next point is end-stamped, and has nothing to hold back to.
func (h *holder) isFirstWithoutLength() bool {
	return h.IsEndStamped && h.passed == math.MinInt64 && h.HoldFor == 0 && h.queued.Len() > 0
}

// track takes the rows of the time [from, end) off the queue.
func (h *holder) track(from, end int64) (track Track) {
	isSilent := len(h.outages) > 0 && h.outages[0].from <= from
	isMomentary := h.isFirstWithoutLength() && h.queued.Times[0]-1 == from
	var rows trackRows
	taken := h.queued.Search(0, end)
	switch {
	case h.IsEndStamped:
		rows.reserve(2*taken + 3)
		taken = h.holdBack(&rows, from, end, isSilent)
	case isSilent && h.outages[0].from == from:
		rows.add(from, -1, true)
	case h.HoldFor > 0:
		rows.reserve(taken + 1)
		h.expire(&rows, taken, end)
	}
	if track.Points = h.queued.Slice(0, taken); rows.hasImplied || h.IsEndStamped {
		track = Track{Points: column.Points{Times: rows.times, Values: h.queued.Values.Take(rows.rows)}, Implied: rows.implied}
	}
	if taken > 0 {
		h.queued = h.queued.Slice(taken, h.queued.Len())
	}
	track.IsSilent, track.IsMomentary = isSilent, isMomentary
	return track
}

// trackRows lists the rows of a track by those of the queue. -1 is a null.
type trackRows struct {
	times      []int64
	rows       []int
	implied    []bool
	hasImplied bool
}

func (r *trackRows) reserve(n int) {
	r.times, r.rows, r.implied = make([]int64, 0, n), make([]int, 0, n), make([]bool, 0, n)
}

func (r *trackRows) add(t int64, row int, isImplied bool) {
	r.times, r.rows, r.implied = append(r.times, t), append(r.rows, row), append(r.implied, isImplied)
	r.hasImplied = r.hasImplied || isImplied
}

// expire lists the first n points, and a null wherever a value stops holding before end.
func (h *holder) expire(rows *trackRows, n int, end int64) {
	expireBefore := func(next int64) {
		if h.expiry < next {
			rows.add(h.expiry, -1, true)
			h.expiry = never
		}
	}
	for row, at := range h.queued.Times[:n] {
		expireBefore(at)
		// A counter passes over a point that fails the conditions, so the value before that one has yet to expire.
		if rows.add(at, row, false); !h.queued.Values.IsNull(row) {
			h.expiry = h.Expiry(at)
		}
	}
	expireBefore(end)
}

// holdBack lists the rows of end-stamped points: each one's value from where it begins to hold, and the point itself in
// the instant before its stamp. It returns how many points have been passed.
func (h *holder) holdBack(rows *trackRows, from, end int64, isSilent bool) (passed int) {
	add := func(t int64, row int, isImplied bool) {
		if from <= t && t < end && t != math.MinInt64 {
			rows.add(t, row, isImplied)
		}
	}
	for row, stamp := range h.queued.Times {
		start := h.passed
		switch {
		case h.HoldFor > 0:
			start = max(start, stamp-h.HoldFor)
		case start == math.MinInt64:
			start = stamp - 1
		case isSilent:
			start = max(start, h.outages[0].to)
		case row == 0:
			start = max(start, from) // An outage may just have ended. If not, the row only repeats the value.
		}
		if start > h.passed {
			add(h.passed, -1, true)
		}
		if start < stamp-1 {
			add(start, row, true)
		}
		if add(stamp-1, row, false); stamp > end {
			return row
		}
		h.passed = stamp
	}
	add(h.passed, -1, true)
	return h.queued.Len()
}
