package formula

import (
	"math"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// Function is one that a formula can call.
type Function struct {
	least, most int
	Usage       string
	// apply is nil for a function that evaluate handles itself, and for one that is an input.
	apply func(x []float64) float64
}

// Functions holds them by their names in lower case. The editor's list is generated from it.
var Functions = map[string]Function{
	"abs":         {1, 1, "abs(x)", ofOne(math.Abs)},
	"sqrt":        {1, 1, "sqrt(x)", ofOne(math.Sqrt)},
	"pow":         {2, 2, "pow(x, n)", func(x []float64) float64 { return finite(math.Pow(x[0], x[1])) }},
	"exp":         {1, 1, "exp(x)", ofOne(math.Exp)},
	"ln":          {1, 1, "ln(x)", ofOne(math.Log)},
	"log10":       {1, 1, "log10(x)", ofOne(func(x float64) float64 { return asDecimal(math.Log10(x)) })},
	"sin":         {1, 1, "sin(radians)", ofOne(math.Sin)},
	"cos":         {1, 1, "cos(radians)", ofOne(math.Cos)},
	"atan2":       {2, 2, "atan2(y, x)", func(x []float64) float64 { return math.Atan2(x[0], x[1]) }},
	"pi":          {0, 0, "pi()", nil},
	"round":       {1, 2, "round(x) or round(x, places)", round},
	"floor":       {1, 1, "floor(x)", ofOne(math.Floor)},
	"ceil":        {1, 1, "ceil(x)", ofOne(math.Ceil)},
	"least":       {2, MaxDepth, "least(a, b)", slices.Min[[]float64]},
	"greatest":    {2, MaxDepth, "greatest(a, b)", slices.Max[[]float64]},
	"if":          {3, 3, "if(condition, a, b)", nil},
	"bit":         {2, 2, "bit(x, n)", nil},
	"number":      {1, 1, "number(text)", nil},
	"coalesce":    {2, MaxDepth, "coalesce(a, b)", nil},
	"isnull":      {1, 1, "isnull(x)", nil},
	"diff":        {1, 1, "diff(signal)", nil},
	"attribute":   {2, 2, "attribute(signal, 'name')", nil},
	"fleetsum":    {1, 1, "fleetSum(aggregate)", nil},
	"fleetavg":    {1, 1, "fleetAvg(aggregate)", nil},
	"fleetmedian": {1, 1, "fleetMedian(aggregate)", nil},
}

func (f Function) name() string {
	name, _, _ := strings.Cut(f.Usage, "(")
	return name
}

func ofOne(apply func(float64) float64) func(x []float64) float64 {
	return func(x []float64) float64 { return finite(apply(x[0])) }
}

var operators = map[string]func(x []float64) float64{
	"+":      func(x []float64) float64 { return column.Add(x[0], x[1]) },
	"-":      func(x []float64) float64 { return column.Add(x[0], -x[1]) },
	"*":      func(x []float64) float64 { return asDecimal(x[0] * x[1]) },
	"/":      func(x []float64) float64 { return finite(asDecimal(x[0] / x[1])) },
	"%":      func(x []float64) float64 { return math.Mod(x[0], x[1]) },
	"negate": func(x []float64) float64 { return 0 - x[0] },
	"and":    func(x []float64) float64 { return fromBool(x[0] != 0 && x[1] != 0) },
	"or":     func(x []float64) float64 { return fromBool(x[0] != 0 || x[1] != 0) },
	"not":    func(x []float64) float64 { return fromBool(x[0] == 0) },
}

// asDecimal makes a product or a quotient that of the decimals that were written: 0.1 * 3 is 0.3.
func asDecimal(x float64) float64 {
	return column.WithoutRoundingError(x, 3*column.Epsilon*math.Abs(x))
}

// finite makes null of an infinity, which a later step could turn into a plausible number.
func finite(x float64) float64 {
	if math.IsInf(x, 0) {
		return math.NaN()
	}
	return x
}

// round takes halves away from zero.
func round(x []float64) float64 {
	if len(x) == 1 {
		return math.Round(x[0])
	}
	scale := math.Pow(10, math.Trunc(x[1]))
	return math.Round(x[0]*scale) / scale
}

func fromBool(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
