package aggregate

import (
	"context"
	"math"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// bucketValue gives the value of bucket i, and whether it has one.
type bucketValue func(b *Buckets, i int, axis *Axis) (float64, bool)

func each(value bucketValue) func(context.Context, *Buckets, *Axis) column.Column {
	return func(_ context.Context, b *Buckets, axis *Axis) column.Column {
		out := column.Nulls(column.Double, b.Len())
		for i := range b.Len() {
			if number, ok := value(b, i, axis); ok {
				out.Float64s[i], out.Nulls[i] = number, false
			}
		}
		return out
	}
}

func picked(part Parts) func(context.Context, *Buckets, *Axis) column.Column {
	return func(_ context.Context, b *Buckets, _ *Axis) column.Column { return b.Picks(part).Values }
}

func count(_ context.Context, b *Buckets, _ *Axis) column.Column {
	return column.Column{Type: column.Int64, Int64s: b.Count}
}

// age is one value for the series, whatever its buckets.
func age(_ context.Context, b *Buckets, axis *Axis) column.Column {
	if b.Newest == NoLife.Newest {
		return column.Nulls(column.Double, 1)
	}
	return column.Column{Type: column.Double, Float64s: []float64{max(0, column.Distance(b.Newest, axis.Present)/axis.Second)}}
}

func avg(b *Buckets, i int, _ *Axis) (float64, bool) {
	if b.Count[i] == 0 {
		return 0, false
	}
	return b.asWritten(i, b.Of(Sum)[i]/float64(b.Count[i])), true
}

// asWritten gives a mean the precision of the series' type, so that the mean of values written as 0.1 is 0.1.
func (b *Buckets) asWritten(i int, mean float64) float64 {
	if b.Type == column.Float {
		return column.Widen(float32(mean))
	}
	return column.RoundedSum(mean, 2*b.Count[i])
}

func sum(b *Buckets, i int, axis *Axis) (float64, bool) {
	if b.Count[i] <= 1 {
		return avg(b, i, axis)
	}
	return column.RoundedSum(b.Of(Sum)[i], b.Count[i]), true
}

// ofCounter is as exact as the readings that it is a difference of. A counter that stands still has counted 0.
func ofCounter(sum, readings Parts) bucketValue {
	return func(b *Buckets, i int, _ *Axis) (float64, bool) {
		rise := b.Of(sum)[i]
		bound := column.ErrorOfSum(rise, b.Count[i]) + 4*column.Epsilon*b.largest
		return column.WithoutRoundingError(rise, bound), b.has(readings, i) || b.has(Held, i)
	}
}

func rate(b *Buckets, i int, axis *Axis) (float64, bool) {
	rise, known := ofCounter(EvenRise, EvenReadings)(b, i, axis)
	active := b.Of(Active)[i] + b.Of(ExtraTime)[i]
	return column.RoundedSum(rise/(active/axis.Per), 1), known && active > 0
}

func timeAvg(b *Buckets, i int, axis *Axis) (float64, bool) {
	if ticks := b.Of(CountedTime)[i]; ticks > 0 {
		return b.asWritten(i, b.Of(CountedArea)[i]/ticks), true
	}
	return b.asWritten(i, b.Of(FinalValue)[i]/b.Of(Finals)[i]), b.Of(Finals)[i] > 0
}

func timeOn(b *Buckets, i int, axis *Axis) (float64, bool) {
	return b.Of(OnTime)[i] / axis.Second, b.CountedSince < axis.Edges[i+1] && b.hasBegun(i, axis) && !b.isAllOutage(i, axis)
}

func difference(from, to Parts) bucketValue {
	return func(b *Buckets, i int, _ *Axis) (float64, bool) {
		if b.Count[i] == 0 {
			return 0, false
		}
		return b.Picks(to).Values.Minus(i, &b.Picks(from).Values, i), true
	}
}

// variance is exactly 0 for a bucket whose values are all the same.
func variance(b *Buckets, i int, _ *Axis) (float64, bool) {
	count := float64(b.Count[i])
	variance := b.Of(Spread)[i] / (count - 1)
	if math.Sqrt(variance) <= column.ErrorOfSum(b.Of(Sum)[i]/count, b.Count[i]) && b.Type.Floating() {
		variance = 0
	}
	return variance, count > 1
}

func stddev(b *Buckets, i int, axis *Axis) (float64, bool) {
	variance, known := variance(b, i, axis)
	return math.Sqrt(variance), known
}

func changes(b *Buckets, i int, _ *Axis) (float64, bool) { return b.Of(Changes)[i], b.Count[i] > 0 }

func duration(b *Buckets, i int, axis *Axis) (float64, bool) {
	return b.Of(Duration)[i] / axis.Second, b.hasBegun(i, axis)
}

func share(b *Buckets, i int, axis *Axis) (float64, bool) {
	length := b.knownTime(i, axis)
	return b.Of(Duration)[i] / length, length > 0 && b.hasBegun(i, axis)
}

func coverage(b *Buckets, i int, _ *Axis) (float64, bool) {
	return b.Of(Duration)[i] / b.Of(Active)[i], b.has(Active, i)
}

func starts(b *Buckets, i int, axis *Axis) (float64, bool) {
	return b.Of(Starts)[i], b.hasBegun(i, axis)
}

func integral(b *Buckets, i int, axis *Axis) (float64, bool) {
	isKnown := b.Since < axis.Edges[i+1] && b.hasBegun(i, axis) && !b.isAllOutage(i, axis)
	return column.RoundedSum(b.Of(Area)[i]/axis.Per, b.Count[i]), isKnown
}
