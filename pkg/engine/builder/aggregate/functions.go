package aggregate

import (
	"fmt"
	"regexp"
	"strconv"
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
	// IsTotal says that the values of neighbouring buckets add up to the value of their whole time.
	IsTotal bool
	Unit    Unit
	// Percentile is set, from 0 to 100, for the functions that need Samples.
	Percentile float64

	result func(b *Buckets, timeline Timeline) column.Column
}

// The functions that the builder treats apart.
const (
	// Age is one value for a series, not for a bucket: the builder takes it from the series' last point.
	Age    = "age"
	Starts = "starts"
)

const neighbours = First | Last

// Functions lists them all, but for percentiles such as p95.
var Functions = []Function{
	{Name: "avg", Needs: Sum, IsLevel: true, result: perBucket(mean)},
	{Name: "min", Needs: Min, IsLevel: true, result: picked(func(b *Buckets) Picks { return b.Min })},
	{Name: "max", Needs: Max, IsLevel: true, result: picked(func(b *Buckets) Picks { return b.Max })},
	{Name: "sum", Needs: Sum, IsTotal: true, result: perBucket(sum)},
	{Name: "count", Needs: Count, AnyType: true, IsTotal: true, Unit: NoUnit, result: count},
	{Name: "first", Needs: First, AnyType: true, IsLevel: true, result: picked(func(b *Buckets) Picks { return b.First })},
	{Name: "last", Needs: Last, AnyType: true, IsLevel: true, result: picked(func(b *Buckets) Picks { return b.Last })},
	{Name: "increase", Needs: Rise | neighbours, IsTotal: true, result: perBucket(increase)},
	{Name: "rate", Needs: Rise | neighbours, Unit: NoUnit, result: perBucket(rate)},
	{Name: "timeAvg", Needs: Held | neighbours, result: perBucket(timeAvg)},
	{Name: "timeOn", Needs: Held | neighbours, IsTotal: true, Unit: Seconds, result: perBucket(timeOn)},
	{Name: Age, AnyType: true, Unit: Seconds},
	{Name: "range", Needs: Min | Max, result: perBucket(valueRange)},
	{Name: "stddev", Needs: Spread | Sum, result: perBucket(stddev)},
	{Name: "variance", Needs: Spread | Sum, Unit: NoUnit, result: perBucket(variance)},
	{Name: "changes", Needs: Changes | neighbours, AnyType: true, IsTotal: true, Unit: NoUnit, result: perBucket(changes)},
	{Name: "duration", Needs: Spans, AnyType: true, IsTotal: true, Unit: Seconds, result: perBucket(duration)},
	{Name: "share", Needs: Spans, AnyType: true, Unit: Fraction, result: perBucket(share)},
	{Name: Starts, Needs: Spans, AnyType: true, IsTotal: true, Unit: NoUnit, result: perBucket(starts)},
	{Name: "integral", Needs: Spans, IsTotal: true, Unit: UnitTimesTime, result: perBucket(integral)},
	{Name: "delta", Needs: neighbours, result: perBucket(delta)},
	percentileFunction("median", 50),
}

var percentileName = regexp.MustCompile(`^[pP](\d{1,3}(\.\d{1,6})?)$`)

// Find looks an aggregate up by its name, in any letter case.
func Find(name string) (Function, error) {
	if match := percentileName.FindStringSubmatch(name); match != nil {
		if percent, _ := strconv.ParseFloat(match[1], 64); percent <= 100 {
			return percentileFunction(strings.ToLower(name), percent), nil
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

// Of returns the function's value for each of the linked buckets. It may share their memory.
func (f Function) Of(b *Buckets, timeline Timeline) column.Column { return f.result(b, timeline) }

// Suits reports whether the function works on a type.
func (f Function) Suits(t column.Type) bool { return f.AnyType || t.Countable() }

func picked(picks func(*Buckets) Picks) func(*Buckets, Timeline) column.Column {
	return func(b *Buckets, _ Timeline) column.Column { return picks(b).Values }
}

func count(b *Buckets, _ Timeline) column.Column {
	return column.Column{Type: column.Int64, Int64s: b.Count}
}

// perBucket takes a function that gives the value of bucket i, and whether it has one.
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
