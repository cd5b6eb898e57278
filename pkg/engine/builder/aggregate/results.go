package aggregate

import (
	"math"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// Each of these gives the value of bucket i, and whether it has one.

func mean(b *Buckets, i int, _ Timeline) (float64, bool) {
	return b.asWritten(i, b.Sum[i]/float64(b.Count[i])), b.Count[i] > 0
}

func sum(b *Buckets, i int, _ Timeline) (float64, bool) {
	if b.Count[i] == 1 {
		return b.asWritten(i, b.Sum[i]), true
	}
	return RoundedSum(b.Sum[i], b.Count[i]), b.Count[i] > 0
}

func increase(b *Buckets, i int, _ Timeline) (float64, bool) { return b.increase(i), b.hasRise[i] }

func rate(b *Buckets, i int, timeline Timeline) (float64, bool) {
	if b.spans != nil && b.spans.rates != nil {
		return b.spans.rates[i], b.hasRise[i] && b.spans.active[i] > 0
	}
	start, stop := timeline.bounds(i, b.end)
	return b.increase(i) / (elapsed(start, stop) / timeline.Per), b.hasRise[i] && stop > start
}

func timeAvg(b *Buckets, i int, _ Timeline) (float64, bool) {
	return b.asWritten(i, b.held.area[i]/b.held.length[i]), b.held.length[i] > 0
}

func timeOn(b *Buckets, i int, timeline Timeline) (float64, bool) {
	return b.held.on[i] / timeline.Second, b.held.started[i]
}

func valueRange(b *Buckets, i int, _ Timeline) (float64, bool) {
	return difference(&b.Min.Values, &b.Max.Values, i), b.Count[i] > 0
}

func delta(b *Buckets, i int, _ Timeline) (float64, bool) {
	return difference(&b.First.Values, &b.Last.Values, i), b.Count[i] > 0
}

func difference(from, to *column.Column, i int) float64 {
	if from.Type == column.Int64 {
		return elapsed(from.Int64s[i], to.Int64s[i])
	}
	a, b := from.Decimal(i), to.Decimal(i)
	return withoutRoundingError(b-a, 2*epsilon*(math.Abs(a)+math.Abs(b)))
}

func stddev(b *Buckets, i int, _ Timeline) (float64, bool) {
	return math.Sqrt(b.variance(i)), b.Count[i] > 1
}

func variance(b *Buckets, i int, _ Timeline) (float64, bool) { return b.variance(i), b.Count[i] > 1 }

func changes(b *Buckets, i int, _ Timeline) (float64, bool) { return b.changes[i], b.Count[i] > 0 }

func duration(b *Buckets, i int, timeline Timeline) (float64, bool) {
	return b.spans.duration[i] / timeline.Second, b.hasBegun(i, timeline)
}

func share(b *Buckets, i int, timeline Timeline) (float64, bool) {
	start, stop := timeline.bounds(i, b.end)
	return b.spans.duration[i] / elapsed(start, stop), stop > start && b.hasBegun(i, timeline)
}

func starts(b *Buckets, i int, timeline Timeline) (float64, bool) {
	return b.spans.starts[i], b.hasBegun(i, timeline)
}

func integral(b *Buckets, i int, timeline Timeline) (float64, bool) {
	return RoundedSum(b.spans.area[i]/timeline.Per, b.Count[i]), b.spans.hasValue[i]
}

func (b *Buckets) hasBegun(i int, timeline Timeline) bool {
	return max(timeline.Edges[i], timeline.Start) <= b.end
}
