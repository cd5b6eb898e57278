package reduce

import (
	"fmt"
	"math"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// Aggregate is one way to make a value of a bucket.
type Aggregate struct {
	Name  string
	Needs Needs
	// AnyType says that it works on text too, and not only on numbers and booleans.
	AnyType bool
	// Level says that its value is one that the series could have, so a carried point can stand in for it.
	Level bool
	Unit  Unit

	result func(b *Buckets, line Timeline) column.Column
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

// Aggregates lists them all.
var Aggregates = []Aggregate{
	{Name: "avg", Needs: Sum, Level: true, result: each(func(b *Buckets, i int, _ Timeline) (float64, bool) {
		return b.asWritten(i, b.Sum[i]/float64(b.Count[i])), b.Count[i] > 0
	})},
	{Name: "min", Needs: Min, Level: true, result: func(b *Buckets, _ Timeline) column.Column { return b.Min.Values }},
	{Name: "max", Needs: Max, Level: true, result: func(b *Buckets, _ Timeline) column.Column { return b.Max.Values }},
	{Name: "sum", Needs: Sum, result: each(func(b *Buckets, i int, _ Timeline) (float64, bool) {
		if b.Count[i] == 1 {
			return b.asWritten(i, b.Sum[i]), true
		}
		return withoutRoundingError(b.Sum[i], errorOfSum(b.Sum[i], b.Count[i])), b.Count[i] > 0
	})},
	{Name: "count", Needs: Count, AnyType: true, Unit: NoUnit, result: func(b *Buckets, _ Timeline) column.Column {
		return column.Column{Type: column.Int64, Int64s: b.Count}
	}},
	{Name: "first", Needs: First, AnyType: true, Level: true, result: func(b *Buckets, _ Timeline) column.Column { return b.First.Values }},
	{Name: "last", Needs: Last, AnyType: true, Level: true, result: func(b *Buckets, _ Timeline) column.Column { return b.Last.Values }},
	{Name: "increase", Needs: Rise | neighbours, result: each(func(b *Buckets, i int, _ Timeline) (float64, bool) {
		return b.increase(i), b.hasRise[i]
	})},
	{Name: "rate", Needs: Rise | neighbours, Unit: NoUnit, result: each(func(b *Buckets, i int, line Timeline) (float64, bool) {
		start, stop := line.bounds(i, b.end)
		return b.increase(i) / (elapsed(start, stop) / line.Second), b.hasRise[i] && stop > start
	})},
	{Name: "timeAvg", Needs: Held | neighbours, result: each(func(b *Buckets, i int, _ Timeline) (float64, bool) {
		return b.asWritten(i, b.held.area[i]/b.held.length[i]), b.held.length[i] > 0
	})},
	{Name: "timeOn", Needs: Held | neighbours, Unit: Seconds, result: each(func(b *Buckets, i int, line Timeline) (float64, bool) {
		return b.held.on[i] / line.Second, b.held.started[i]
	})},
	{Name: Age, AnyType: true, Unit: Seconds},
	{Name: "range", Needs: Min | Max, result: each(func(b *Buckets, i int, _ Timeline) (float64, bool) {
		if b.Type == column.Int64 {
			return distance(b.Min.Values.Int64s[i], b.Max.Values.Int64s[i]), b.Count[i] > 0
		}
		low, high := b.Min.Values.Decimal(i), b.Max.Values.Decimal(i)
		return withoutRoundingError(high-low, 2*epsilon*(math.Abs(low)+math.Abs(high))), b.Count[i] > 0
	})},
	{Name: "stddev", Needs: Spread | Sum, result: each(func(b *Buckets, i int, _ Timeline) (float64, bool) {
		return math.Sqrt(b.variance(i)), b.Count[i] > 1
	})},
	{Name: "variance", Needs: Spread | Sum, Unit: NoUnit, result: each(func(b *Buckets, i int, _ Timeline) (float64, bool) {
		return b.variance(i), b.Count[i] > 1
	})},
	{Name: "changes", Needs: Changes | neighbours, AnyType: true, Unit: NoUnit, result: each(func(b *Buckets, i int, _ Timeline) (float64, bool) {
		return b.changes[i], b.Count[i] > 0
	})},
}

// Find looks an aggregate up by its name, in any letter case.
func Find(name string) (Aggregate, error) {
	names := make([]string, len(Aggregates))
	for i, aggregate := range Aggregates {
		if strings.EqualFold(name, aggregate.Name) {
			return aggregate, nil
		}
		names[i] = aggregate.Name
	}
	return Aggregate{}, fmt.Errorf("%q is not an aggregate. Pick from %s.", name, strings.Join(names, ", "))
}

// Of returns the aggregate's value for each of the linked buckets. It may share their memory.
func (a Aggregate) Of(b *Buckets, line Timeline) column.Column { return a.result(b, line) }

func each(value func(b *Buckets, i int, line Timeline) (float64, bool)) func(*Buckets, Timeline) column.Column {
	return func(b *Buckets, line Timeline) column.Column {
		out := column.Nulls(column.Double, b.Len())
		for i := range b.Len() {
			if number, ok := value(b, i, line); ok {
				out.Float64s[i], out.Nulls[i] = number, false
			}
		}
		return out
	}
}
