package aggregate

import (
	"math/bits"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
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
	places := make([][]int32, len(s.buckets))
	return func(i int) between {
		for ; next <= i; next++ {
			places[next] = window.placesOf(s.buckets[next].values)
			window.change(places[next], 1)
		}
		for ; first < i-earlier; first++ {
			window.change(places[first], -1)
			places[first] = nil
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
		all = column.Extend(all, bucket.values)
	}
	slices.Sort(all)
	all = slices.Compact(all)
	return &ranks{distinct: all, counts: make([]int, len(all)+1)}
}

// placesOf returns where some values stand in distinct. The search is most of a window's work, so it is done only once.
func (r *ranks) placesOf(values []float64) []int32 {
	places := make([]int32, len(values))
	for i, value := range values {
		place, _ := slices.BinarySearch(r.distinct, value)
		places[i] = int32(place)
	}
	return places
}

func (r *ranks) change(places []int32, by int) {
	for _, place := range places {
		for node := int(place) + 1; node < len(r.counts); node += node & -node {
			r.counts[node] += by
		}
	}
	r.size += by * len(places)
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
