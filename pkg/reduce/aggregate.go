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
		return b.asWritten(b.Sum[i] / float64(b.Count[i])), b.Count[i] > 0
	})},
	{Name: "min", Needs: Min, Level: true, result: func(b *Buckets, _ Timeline) column.Column { return b.Min.Values }},
	{Name: "max", Needs: Max, Level: true, result: func(b *Buckets, _ Timeline) column.Column { return b.Max.Values }},
	{Name: "sum", Needs: Sum, result: each(func(b *Buckets, i int, _ Timeline) (float64, bool) {
		if b.Count[i] == 1 {
			return b.asWritten(b.Sum[i]), true
		}
		return b.Sum[i], b.Count[i] > 0
	})},
	{Name: "count", Needs: Count, AnyType: true, Unit: NoUnit, result: func(b *Buckets, _ Timeline) column.Column {
		return column.Column{Type: column.Int64, Int64s: b.Count}
	}},
	{Name: "first", Needs: First, AnyType: true, Level: true, result: func(b *Buckets, _ Timeline) column.Column { return b.First.Values }},
	{Name: "last", Needs: Last, AnyType: true, Level: true, result: func(b *Buckets, _ Timeline) column.Column { return b.Last.Values }},
	{Name: "increase", Needs: Rise | neighbours, result: each(func(b *Buckets, i int, _ Timeline) (float64, bool) {
		return b.rise[i], b.Count[i] > 0
	})},
	{Name: "rate", Needs: Rise | neighbours, Unit: NoUnit, result: each(func(b *Buckets, i int, line Timeline) (float64, bool) {
		start, stop := line.bounds(i)
		return b.rise[i] / (float64(stop-start) / line.Second), b.Count[i] > 0 && stop > start
	})},
	{Name: "timeAvg", Needs: Held | neighbours, result: each(func(b *Buckets, i int, _ Timeline) (float64, bool) {
		return b.asWritten(b.area[i] / b.held[i]), b.held[i] > 0
	})},
	{Name: "timeOn", Needs: Held | neighbours, Unit: Seconds, result: each(func(b *Buckets, i int, line Timeline) (float64, bool) {
		return b.on[i] / line.Second, b.holding[i]
	})},
	{Name: Age, AnyType: true, Unit: Seconds},
	{Name: "range", Needs: Min | Max, result: each(func(b *Buckets, i int, _ Timeline) (float64, bool) {
		if b.Type == column.Int64 {
			return distance(b.Min.Values.Int64s[i], b.Max.Values.Int64s[i]), b.Count[i] > 0
		}
		return b.Max.Values.Decimal(i) - b.Min.Values.Decimal(i), b.Count[i] > 0
	})},
	{Name: "stddev", Needs: Spread | Sum, result: each(func(b *Buckets, i int, _ Timeline) (float64, bool) {
		return math.Sqrt(b.Spread[i] / float64(b.Count[i]-1)), b.Count[i] > 1
	})},
	{Name: "variance", Needs: Spread | Sum, Unit: NoUnit, result: each(func(b *Buckets, i int, _ Timeline) (float64, bool) {
		return b.Spread[i] / float64(b.Count[i]-1), b.Count[i] > 1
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

// asWritten makes the mean of FLOATs that were all written as 0.1 come out as 0.1.
func (b *Buckets) asWritten(number float64) float64 {
	if b.Type == column.Float && float64(float32(number)) == number {
		return column.Widen(float32(number))
	}
	return number
}
