package aggregate

import (
	"math/bits"
	"slices"
)

// inWindows returns a function that gives the percentile of bucket i and the earlier ones. Its calls must go forward.
func (s *samples) inWindows(percent float64, earlier int) func(i int) between {
	if s.sketched {
		return func(i int) between {
			window := samples{buckets: make([]sample, 1)}
			for j := max(0, i-earlier); j <= i; j++ {
				window.merge(0, &s.buckets[j])
			}
			return window.buckets[0].percentile(percent)
		}
	}
	window, first, next := newRanks(s.buckets), 0, 0
	return func(i int) between {
		for ; next <= i; next++ {
			window.change(s.buckets[next].values, 1)
		}
		for ; first < i-earlier; first++ {
			window.change(s.buckets[first].values, -1)
		}
		return atRanks(percent, window.size, window.valueAt)
	}
}

// ranks finds values by their rank while a window moves, in a time that does not grow with its length.
type ranks struct {
	// distinct holds every value that can come, sorted. counts is a Fenwick tree of how often each is in the window.
	distinct []float64
	counts   []int
	size     int
}

func newRanks(buckets []sample) *ranks {
	var all []float64
	for _, bucket := range buckets {
		all = append(all, bucket.values...)
	}
	slices.Sort(all)
	all = slices.Compact(all)
	return &ranks{distinct: all, counts: make([]int, len(all)+1)}
}

func (r *ranks) change(values []float64, by int) {
	for _, value := range values {
		place, _ := slices.BinarySearch(r.distinct, value)
		for node := place + 1; node < len(r.counts); node += node & -node {
			r.counts[node] += by
		}
	}
	r.size += by * len(values)
}

func (r *ranks) valueAt(rank int) float64 {
	place := 0
	for step := 1 << bits.Len(uint(len(r.distinct))); step > 0; step /= 2 {
		if node := place + step; node < len(r.counts) && r.counts[node] <= rank {
			place, rank = node, rank-r.counts[node]
		}
	}
	return r.distinct[place]
}
