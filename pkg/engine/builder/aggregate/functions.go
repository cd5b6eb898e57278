package aggregate

import (
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Function is one way to make a value of a bucket.
type Function struct {
	Name, Label, Description string
	Parts                    Parts
	// AnyType says that it works on text too, and not only on numbers and booleans.
	AnyType bool
	// IsLevel says that its value is one that the series could have, so a carried point can stand in for it.
	IsLevel bool
	// IsTotal says that the values of neighbouring buckets add up to the value of their whole time.
	IsTotal bool
	// Accrues says that it is an amount that builds up over time, which a fill must not add to.
	Accrues bool
	// ZeroWhenIdle says that a device without any point has a value too.
	ZeroWhenIdle bool
	// StartsFromLast says that it starts from the last value before the range, unless the query turns that off.
	StartsFromLast bool
	// TakesPer says that its value depends on the time unit Per.
	TakesPer bool
	Pooling  Pooling
	Unit     Unit
	// Percentile is set, from 0 to 100, for the functions that take AllValues.
	Percentile float64

	values func(context.Context, *Buckets, *Axis) column.Column
}

// Functions lists them all, but for percentiles such as p95. The editor's lists are generated from it: see pkg/engine/editorlists_test.go.
var Functions = []Function{
	{Name: "avg", Label: "Average of points", Description: "Each point counts the same, however long it held", Parts: Sum, IsLevel: true, values: each(avg)},
	{Name: "min", Label: "Minimum", Description: "The lowest point", Parts: Min, IsLevel: true, values: picked(Min)},
	{Name: "max", Label: "Maximum", Description: "The highest point", Parts: Max, IsLevel: true, values: picked(Max)},
	{Name: "sum", Label: "Sum", Description: "The total of the points", Parts: Sum, IsTotal: true, values: each(sum)},
	{Name: "count", Label: "Count", Description: "The number of points",
		Parts: Count, AnyType: true, IsTotal: true, ZeroWhenIdle: true, Unit: NoUnit, values: count},
	{Name: "first", Label: "First", Description: "The earliest point", Parts: First, AnyType: true, IsLevel: true, values: picked(First)},
	{Name: "last", Label: "Last", Description: "The latest point", Parts: Last, AnyType: true, IsLevel: true, values: picked(Last)},
	{Name: "increase", Label: "Increase", Description: "A counter’s rise, across restarts",
		Parts: Rise | Readings | Held, IsTotal: true, Accrues: true, StartsFromLast: true, Pooling: SumOfEach,
		values: each(ofCounter(Rise, Readings))},
	{Name: "rate", Label: "Counter rate", Description: "A counter’s rise per unit of time",
		Parts: EvenRise | EvenReadings | Held | Active | ExtraTime, StartsFromLast: true, TakesPer: true, Pooling: SumOfEach, Unit: NoUnit, values: each(rate)},
	{Name: "timeAvg", Label: "Time-weighted average", Description: "Each value counts for as long as it held",
		Parts: CountedTime | CountedArea | FinalValue | Finals, StartsFromLast: true, values: each(timeAvg)},
	{Name: "timeOn", Label: "Time on", Description: "Seconds spent true or non-zero",
		Parts: OnTime | Outage, IsTotal: true, Accrues: true, StartsFromLast: true, Pooling: SumOfEach, Unit: Seconds, values: each(timeOn)},
	{Name: "integral", Label: "Integral", Description: "Each value times the time it held: kW to kWh",
		Parts: Area | Outage, IsTotal: true, Accrues: true, TakesPer: true, Pooling: SumOfEach, Unit: UnitTimesTime, values: each(integral)},
	{Name: "duration", Label: "Duration", Description: "Seconds for which While is true",
		Parts: Duration, AnyType: true, IsTotal: true, ZeroWhenIdle: true, Pooling: SumOfEach, Unit: Seconds, values: each(duration)},
	{Name: "share", Label: "Share of time", Description: "The duration as a part of the interval",
		Parts: Duration | Outage, AnyType: true, ZeroWhenIdle: true, Pooling: MeanOfEach, Unit: Fraction, values: each(share)},
	{Name: "coverage", Label: "Coverage", Description: "The part of the time in which the series has a value",
		Parts: Duration | Active, AnyType: true, ZeroWhenIdle: true, Pooling: MeanOfEach, Unit: Fraction, values: each(coverage)},
	{Name: "starts", Label: "Starts", Description: "How often While became true, or a value began",
		Parts: Starts, AnyType: true, IsTotal: true, ZeroWhenIdle: true, Pooling: SumOfEach, Unit: NoUnit, values: each(starts)},
	{Name: "age", Label: "Age", Description: "Seconds since the last point", Parts: Newest, AnyType: true, Unit: Seconds, values: age},
	{Name: "range", Label: "Range", Description: "The highest minus the lowest", Parts: Min | Max, values: each(difference(Min, Max))},
	{Name: "stddev", Label: "Standard deviation", Description: "How far the points spread", Parts: Spread | Sum, values: each(stddev)},
	{Name: "variance", Label: "Variance", Description: "The square of the deviation", Parts: Spread | Sum, Unit: NoUnit, values: each(variance)},
	{Name: "changes", Label: "Changes", Description: "How often the value changed",
		Parts: Changes, AnyType: true, IsTotal: true, StartsFromLast: true, Pooling: SumOfEach, Unit: NoUnit, values: each(changes)},
	{Name: "delta", Label: "Delta", Description: "The value at the end minus that at the start",
		Parts: NetChange | NetReadings | Held, IsTotal: true, Accrues: true, StartsFromLast: true, Pooling: SumOfEach,
		values: each(ofCounter(NetChange, NetReadings))},
	{Name: "median", Label: "Median", Description: "The middle point",
		Parts: AllValues, Percentile: 50, values: percentile("median", 50).values},
}

var percentileName = regexp.MustCompile(`^[pP](\d{1,3}(\.\d{1,6})?)$`)

// Find looks an aggregate up by its name, in any letter case.
func Find(name string) (Function, error) {
	if match := percentileName.FindStringSubmatch(name); match != nil {
		if percent, _ := strconv.ParseFloat(match[1], 64); percent <= 100 {
			return percentile(strings.ToLower(name), percent), nil
		}
	}
	if i := slices.IndexFunc(Functions, func(f Function) bool { return strings.EqualFold(name, f.Name) }); i >= 0 {
		return Functions[i], nil
	}
	return Function{}, messages.UnknownAggregate.With(name, Names(func(Function) bool { return true }))
}

// Names lists the functions that pass a test, for a message.
func Names(test func(Function) bool) string {
	var names []string
	for _, f := range Functions {
		if test(f) {
			names = append(names, f.Name)
		}
	}
	return strings.Join(names, ", ")
}

// WithoutLastValue returns the function as it is with Start from last value turned off.
func (f Function) WithoutLastValue() Function {
	if f.Parts &^= Held; f.Parts.Has(NetChange) {
		f.Parts, f.IsTotal, f.values = First|Last, false, each(difference(First, Last))
	}
	return f
}

// WithStandIn returns the function as it is in a combination, where a held value can stand in for a bucket's points.
func (f Function) WithStandIn() Function {
	if f.IsLevel || f.Parts.Has(AllValues) {
		f.Parts |= StandIn
	}
	return f
}

// Suits reports whether the function works on a type.
func (f Function) Suits(t column.Type) bool { return f.AnyType || t.Countable() }

// Reduce works out a function of single points over some rows. It passes over nulls and NaN.
func (f Function) Reduce(points column.Points) (result float64, isKnown bool) {
	if !points.Values.Type.Countable() {
		return 0, false
	}
	b := newBuckets(f.Parts, points.Values.Type, 1, &Options{})
	b.AddRows(0, &points, 0, points.Len())
	reduced := f.values(context.Background(), b, &Axis{})
	if b.Count[0] == 0 || !reduced.Has(0) {
		return 0, false
	}
	return reduced.Decimal(0), true
}

// PartsOf returns all that the functions take.
func PartsOf(functions []Function) (parts Parts) {
	for _, f := range functions {
		parts |= f.Parts
	}
	return parts
}
