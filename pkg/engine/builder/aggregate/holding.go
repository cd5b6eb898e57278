package aggregate

import "math"

// instant is the weight of a value that holds only at the range's very end. It
// gives a bucket its timeAvg, and counts for nothing beside any length of time.
const instant = 0x1p-200

// holding measures, for each bucket, how long its values held. A NaN stands for no value.
type holding struct {
	// area is value × time, on is the time at a value other than zero, and length is the time at any value.
	// Until link, they cover only the time from first to last.
	area, on, length []float64
	// first and last are the times of a bucket's first and last reading, and value is what holds after the last.
	first, last []int64
	value       []float64
	// started marks the buckets with a reading. After link, it marks all from the first reading to the series' end.
	started []bool
}

func newHolding(n int) *holding {
	return &holding{
		area: make([]float64, n), on: make([]float64, n), length: make([]float64, n),
		first: make([]int64, n), last: make([]int64, n), value: make([]float64, n),
		started: make([]bool, n),
	}
}

// add takes the next reading of bucket i.
func (h *holding) add(i int, t int64, value float64) {
	if h.started[i] {
		h.addTime(i, h.value[i], t-h.last[i])
	} else {
		h.started[i], h.first[i] = true, t
	}
	h.last[i], h.value[i] = t, value
}

func (h *holding) addTime(i int, value float64, ticks int64) {
	if ticks <= 0 || math.IsNaN(value) {
		return
	}
	length := float64(ticks)
	h.length[i] += length
	h.area[i] += value * length
	if value != 0 {
		h.on[i] += length
	}
}

// link adds the time before each bucket's first reading and after its last. Nothing
// holds past the present, or past the last reading if that is later.
// value holds at the range's start, and started says that the series began before it.
func (h *holding) link(timeline Timeline, value float64, started bool) {
	end := timeline.Now
	for i, hasReading := range h.started {
		if hasReading {
			end = max(end, h.last[i])
		}
	}
	for i := range h.started {
		start, stop := timeline.bounds(i, end)
		if start > end {
			return
		}
		if h.started[i] {
			h.addTime(i, value, min(h.first[i], stop)-start)
			value, start, started = h.value[i], h.last[i], true
		}
		h.addTime(i, value, stop-start)
		h.started[i] = started
		if h.length[i] == 0 && !math.IsNaN(value) {
			h.area[i], h.length[i] = value*instant, instant
		}
	}
}

// merge adds bucket j of other to bucket i. Before link, bucket i must be empty.
func (h *holding) merge(i int, other *holding, j int) {
	if !other.started[j] {
		return
	}
	h.area[i] += other.area[j]
	h.on[i] += other.on[j]
	h.length[i] += other.length[j]
	h.first[i], h.last[i], h.value[i], h.started[i] = other.first[j], other.last[j], other.value[j], true
}
