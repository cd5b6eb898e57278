package aggregate

import (
	"fmt"
	"math"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// Function is one way to make a value of a bucket.
type Function struct {
	Name  string
	Needs Needs
	// AnyType says that it works on text too, and not only on numbers and booleans.
	AnyType bool
	// IsLevel says that its value is one that the series could have, so a carried point can stand in for it.
	IsLevel bool
	Unit    Unit

	result func(b *Buckets, timeline Timeline) column.Column
}

// Unit is what an aggregate's values are measured in.
type Unit int

// The units.
const (
	SeriesUnit Unit = iota
	NoUnit
	Seconds
)

// Age is one value for a series, not for a bucket: the builder takes it from the series' last point.
const Age = "age"

const neighbours = First | Last

// Functions lists them all.
var Functions = []Function{
	{Name: "avg", Needs: Sum, IsLevel: true, result: perBucket(func(b *Buckets, i int, _ Timeline) (float64, bool) {
		return b.asWritten(i, b.Sum[i]/float64(b.Count[i])), b.Count[i] > 0
	})},
	{Name: "min", Needs: Min, IsLevel: true, result: func(b *Buckets, _ Timeline) column.Column { return b.Min.Values }},
	{Name: "max", Needs: Max, IsLevel: true, result: func(b *Buckets, _ Timeline) column.Column { return b.Max.Values }},
	{Name: "sum", Needs: Sum, result: perBucket(func(b *Buckets, i int, _ Timeline) (float64, bool) {
		if b.Count[i] == 1 {
			return b.asWritten(i, b.Sum[i]), true
		}
		return withoutRoundingError(b.Sum[i], errorOfSum(b.Sum[i], b.Count[i])), b.Count[i] > 0
	})},
	{Name: "count", Needs: Count, AnyType: true, Unit: NoUnit, result: func(b *Buckets, _ Timeline) column.Column {
		return column.Column{Type: column.Int64, Int64s: b.Count}
	}},
	{Name: "first", Needs: First, AnyType: true, IsLevel: true, result: func(b *Buckets, _ Timeline) column.Column {
		return b.First.Values
	}},
	{Name: "last", Needs: Last, AnyType: true, IsLevel: true, result: func(b *Buckets, _ Timeline) column.Column {
		return b.Last.Values
	}},
	{Name: "increase", Needs: Rise | neighbours, result: perBucket(func(b *Buckets, i int, _ Timeline) (float64, bool) {
		return b.increase(i), b.hasRise[i]
	})},
	{Name: "rate", Needs: Rise | neighbours, Unit: NoUnit,
		result: perBucket(func(b *Buckets, i int, timeline Timeline) (float64, bool) {
			start, stop := timeline.bounds(i, b.end)
			return b.increase(i) / (elapsed(start, stop) / timeline.Second), b.hasRise[i] && stop > start
		})},
	{Name: "timeAvg", Needs: Held | neighbours, result: perBucket(func(b *Buckets, i int, _ Timeline) (float64, bool) {
		return b.asWritten(i, b.held.area[i]/b.held.length[i]), b.held.length[i] > 0
	})},
	{Name: "timeOn", Needs: Held | neighbours, Unit: Seconds,
		result: perBucket(func(b *Buckets, i int, timeline Timeline) (float64, bool) {
			return b.held.on[i] / timeline.Second, b.held.started[i]
		})},
	{Name: Age, AnyType: true, Unit: Seconds},
	{Name: "range", Needs: Min | Max, result: perBucket(func(b *Buckets, i int, _ Timeline) (float64, bool) {
		if b.Type == column.Int64 {
			return distance(b.Min.Values.Int64s[i], b.Max.Values.Int64s[i]), b.Count[i] > 0
		}
		low, high := b.Min.Values.Decimal(i), b.Max.Values.Decimal(i)
		return withoutRoundingError(high-low, 2*epsilon*(math.Abs(low)+math.Abs(high))), b.Count[i] > 0
	})},
	{Name: "stddev", Needs: Spread | Sum, result: perBucket(func(b *Buckets, i int, _ Timeline) (float64, bool) {
		return math.Sqrt(b.variance(i)), b.Count[i] > 1
	})},
	{Name: "variance", Needs: Spread | Sum, Unit: NoUnit,
		result: perBucket(func(b *Buckets, i int, _ Timeline) (float64, bool) {
			return b.variance(i), b.Count[i] > 1
		})},
	{Name: "changes", Needs: Changes | neighbours, AnyType: true, Unit: NoUnit,
		result: perBucket(func(b *Buckets, i int, _ Timeline) (float64, bool) {
			return b.changes[i], b.Count[i] > 0
		})},
}

// Find looks an aggregate up by its name, in any letter case.
func Find(name string) (Function, error) {
	names := make([]string, len(Functions))
	for i, function := range Functions {
		if strings.EqualFold(name, function.Name) {
			return function, nil
		}
		names[i] = function.Name
	}
	return Function{}, fmt.Errorf("%q is not an aggregate. Pick from %s.", name, strings.Join(names, ", "))
}

// Of returns the aggregate's value for each of the linked buckets. It may share their memory.
func (a Function) Of(b *Buckets, timeline Timeline) column.Column { return a.result(b, timeline) }

func perBucket(value func(b *Buckets, i int, timeline Timeline) (float64, bool)) func(*Buckets, Timeline) column.Column {
	return func(b *Buckets, timeline Timeline) column.Column {
		out := column.Nulls(column.Double, b.Len())
		for i := range b.Len() {
			if number, ok := value(b, i, timeline); ok {
				out.Float64s[i], out.Nulls[i] = number, false
			}
		}
		return out
	}
}

// UnitOf returns the Grafana unit of the function's values, given that of the series.
func (a Function) UnitOf(seriesUnit string) string {
	switch a.Unit {
	case NoUnit:
		return ""
	case Seconds:
		return "s"
	default:
		return seriesUnit
	}
}
