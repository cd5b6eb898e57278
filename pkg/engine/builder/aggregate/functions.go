package aggregate

import (
	"context"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// Function is one way to make a value of a bucket.
type Function struct {
	Name  string
	Parts Parts
	// AnyType says that it works on text too, and not only on numbers and booleans.
	AnyType bool
	// IsLevel says that its value is one that the series could have, so a carried point can stand in for it.
	IsLevel bool
	// IsTotal says that the values of neighbouring buckets add up to the value of their whole time.
	IsTotal bool
	// ZeroWhenIdle says that a device without any point has a value too.
	ZeroWhenIdle bool
	Pooling      Pooling
	Unit         Unit
	// Percentile is set, from 0 to 100, for the functions that take AllValues.
	Percentile float64

	values func(context.Context, *Buckets, *Axis) column.Column
}

// Functions lists them all, but for percentiles such as p95. The editor's list is generated from it, in this order.
var Functions = []Function{
	{Name: "avg", Parts: Sum, IsLevel: true, values: each(avg)},
	{Name: "min", Parts: Min, IsLevel: true, values: picked(Min)},
	{Name: "max", Parts: Max, IsLevel: true, values: picked(Max)},
	{Name: "sum", Parts: Sum, IsTotal: true, values: each(sum)},
	{Name: "count", Parts: Count, AnyType: true, IsTotal: true, ZeroWhenIdle: true, Unit: NoUnit, values: count},
	{Name: "first", Parts: First, AnyType: true, IsLevel: true, values: picked(First)},
	{Name: "last", Parts: Last, AnyType: true, IsLevel: true, values: picked(Last)},
	{Name: "increase", Parts: Rise | Readings, IsTotal: true, Pooling: SumOfEach, values: each(increase)},
	{Name: "rate", Parts: Rise | Readings | Active, Pooling: SumOfEach, Unit: NoUnit, values: each(rate)},
	{Name: "timeAvg", Parts: CountedTime | CountedArea, values: each(timeAvg)},
	{Name: "timeOn", Parts: OnTime, IsTotal: true, Pooling: SumOfEach, Unit: Seconds, values: each(timeOn)},
	{Name: "age", Parts: Newest, AnyType: true, Unit: Seconds, values: age},
	{Name: "range", Parts: Min | Max, values: each(difference(Min, Max))},
	{Name: "stddev", Parts: Spread | Sum, values: each(stddev)},
	{Name: "variance", Parts: Spread | Sum, Unit: NoUnit, values: each(variance)},
	{Name: "changes", Parts: Changes, AnyType: true, IsTotal: true, Pooling: SumOfEach, Unit: NoUnit, values: each(changes)},
	{Name: "duration", Parts: Duration, AnyType: true, IsTotal: true, ZeroWhenIdle: true, Pooling: SumOfEach, Unit: Seconds,
		values: each(duration)},
	{Name: "share", Parts: Duration, AnyType: true, ZeroWhenIdle: true, Pooling: SumOfEach, Unit: Fraction,
		values: each(share)},
	{Name: "starts", Parts: Starts, AnyType: true, IsTotal: true, ZeroWhenIdle: true, Pooling: SumOfEach, Unit: NoUnit,
		values: each(starts)},
	{Name: "integral", Parts: Area, IsTotal: true, Pooling: SumOfEach, Unit: UnitTimesTime, values: each(integral)},
	{Name: "delta", Parts: First | Last, values: each(difference(First, Last))},
	percentile("median", 50),
}

var percentileName = regexp.MustCompile(`^[pP](\d{1,3}(\.\d{1,6})?)$`)

// Find looks an aggregate up by its name, in any letter case.
func Find(name string) (Function, error) {
	if match := percentileName.FindStringSubmatch(name); match != nil {
		if percent, _ := strconv.ParseFloat(match[1], 64); percent <= 100 {
			return percentile(strings.ToLower(name), percent), nil
		}
	}
	names := make([]string, len(Functions))
	for i, function := range Functions {
		if strings.EqualFold(name, function.Name) {
			return function, nil
		}
		names[i] = function.Name
	}
	return Function{}, fmt.Errorf("%q is not an aggregate. Pick from %s, or a percentile from p0 to p100.",
		name, strings.Join(names, ", "))
}

// Suits reports whether the function works on a type.
func (f Function) Suits(t column.Type) bool { return f.AnyType || t.Countable() }

// PartsOf returns all that the functions take.
func PartsOf(functions []Function) (parts Parts) {
	for _, f := range functions {
		parts |= f.Parts
	}
	return parts
}
