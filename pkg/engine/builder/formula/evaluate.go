package formula

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// vector is the values of one node. A NaN is a null, also for text.
type vector struct {
	numbers []float64
	texts   []string
	// integers, if set, holds the numbers exactly. A double rounds those above 2⁵³.
	integers []int64
	// isShared marks an input that stands in several places. Its numbers must not be written over.
	isShared bool
}

// Evaluate works out the expression for each row of its inputs, whose types have passed Check and gave result.
func (e *Expression) Evaluate(inputs []column.Column, rows int, result column.Type) column.Column {
	if e.IsInput() {
		return inputs[0]
	}
	vectors := make([]vector, len(inputs))
	for i := range inputs {
		vectors[i] = vectorOf(&inputs[i], rows)
		vectors[i].isShared = e.Inputs[i].isRepeated
	}
	values, out := evaluate(e.root, vectors, rows), column.Nulls(result, rows)
	for row, number := range values.numbers {
		if math.IsNaN(number) || math.IsInf(number, 0) {
			continue
		}
		out.Nulls[row] = false
		switch result {
		case column.Boolean:
			out.Bools[row] = number != 0
		case column.Text:
			out.Strings[row] = values.texts[row]
		default:
			out.Float64s[row] = number + 0 // A zero has no sign, or it would split a series.
		}
	}
	return out
}

// EvaluateLong is Evaluate for any number of rows. It works on a few at a time, and stops with its context.
func (e *Expression) EvaluateLong(ctx context.Context, inputs []column.Column, rows int, result column.Type) (column.Column, error) {
	const rowsAtOnce = 4096
	out, some := column.Column{Type: result}, make([]column.Column, len(inputs))
	for from := 0; from < rows && ctx.Err() == nil; from += rowsAtOnce {
		to := min(from+rowsAtOnce, rows)
		for i := range inputs {
			some[i] = inputs[i].Slice(from, to)
		}
		values := e.Evaluate(some, to-from, result)
		out.Append(&values, 0, to-from)
	}
	return out, ctx.Err()
}

func evaluate(node *Node, inputs []vector, rows int) vector {
	switch node.kind {
	case numberNode, booleanNode:
		constant := vector{numbers: slices.Repeat([]float64{node.number}, rows)}
		if whole, err := strconv.ParseInt(node.text, 10, 64); err == nil {
			constant.integers = slices.Repeat([]int64{whole}, rows)
		}
		return constant
	case textNode:
		return vector{numbers: make([]float64, rows), texts: slices.Repeat([]string{node.text}, rows)}
	case nameNode, aggregateNode:
		return inputs[node.input]
	}
	args := make([]vector, len(node.args))
	for i, arg := range node.args {
		args[i] = evaluate(arg, inputs, rows)
	}
	// A result takes the memory of the first argument.
	if args[0].isShared {
		args[0].numbers = slices.Clone(args[0].numbers)
	}
	switch {
	case node.text == "if":
		return choose(args[0], args[1], args[2])
	case node.text == "bit":
		return bit(args[0], args[1])
	case node.text == "coalesce":
		return coalesce(args)
	case node.text == "isnull":
		return isNull(args[0])
	case node.text == "number":
		return asNumber(args[0])
	case slices.Contains(comparisons, node.text):
		return compare(node.text, args[0], args[1])
	}
	if exact, isExact := onIntegers(node.text, args); isExact {
		return exact
	}
	apply := operators[node.text]
	if apply == nil {
		apply = Functions[node.text].apply
	}
	return applyToRows(apply, args)
}

func vectorOf(values *column.Column, rows int) vector {
	v := vector{numbers: make([]float64, rows), integers: values.Int64s}
	isText := typeInFormula(values.Type) == column.Text
	if isText {
		v.texts = make([]string, rows)
	}
	for row := range rows {
		switch {
		case values.IsNull(row):
			v.numbers[row] = math.NaN()
		case isText:
			v.texts[row] = values.Text(row)
		default:
			v.numbers[row] = values.Decimal(row)
		}
	}
	return v
}

// applyToRows gives null wherever an argument is null.
func applyToRows(apply func(x []float64) float64, args []vector) vector {
	out, x := args[0].numbers, make([]float64, len(args))
	for row := range out {
		for i := range args {
			x[i] = args[i].numbers[row]
		}
		if slices.ContainsFunc(x, math.IsNaN) {
			out[row] = math.NaN()
		} else {
			out[row] = apply(x)
		}
	}
	return vector{numbers: out}
}

func choose(condition, ifTrue, ifFalse vector) vector {
	out := vector{numbers: condition.numbers}
	if ifTrue.texts != nil || ifFalse.texts != nil {
		out.texts = make([]string, len(out.numbers))
	}
	for row, test := range condition.numbers {
		chosen := &ifTrue
		if test == 0 {
			chosen = &ifFalse
		}
		if math.IsNaN(test) {
			continue
		}
		out.numbers[row] = chosen.numbers[row]
		if chosen.texts != nil {
			out.texts[row] = chosen.texts[row]
		}
	}
	return out
}

func coalesce(args []vector) vector {
	out := vector{numbers: args[0].numbers}
	if slices.ContainsFunc(args, func(v vector) bool { return v.texts != nil }) {
		out.texts = make([]string, len(out.numbers))
	}
	for row := range out.numbers {
		if i := slices.IndexFunc(args, func(v vector) bool { return !math.IsNaN(v.numbers[row]) }); i >= 0 {
			if out.numbers[row] = args[i].numbers[row]; args[i].texts != nil {
				out.texts[row] = args[i].texts[row]
			}
		}
	}
	return out
}

func isNull(x vector) vector {
	for row, number := range x.numbers {
		x.numbers[row] = fromBool(math.IsNaN(number))
	}
	return vector{numbers: x.numbers}
}

func asNumber(x vector) vector {
	for row, text := range x.texts {
		if !math.IsNaN(x.numbers[row]) {
			x.numbers[row] = numberIn(text)
		}
	}
	return vector{numbers: x.numbers, integers: x.integers}
}

func compare(operator string, a, b vector) vector {
	differs := operator == "!=" || operator == "<>"
	// holds is for a first value that is below, equal to and above the second.
	holds := [3]bool{
		differs || operator[0] == '<', !differs && strings.HasSuffix(operator, "="), differs || operator[0] == '>',
	}
	for row, x := range a.numbers {
		switch y := b.numbers[row]; {
		case math.IsNaN(x) || math.IsNaN(y):
			a.numbers[row] = math.NaN()
		case a.texts != nil:
			a.numbers[row] = fromBool(holds[strings.Compare(a.texts[row], b.texts[row])+1])
		case a.integers != nil && b.integers != nil:
			a.numbers[row] = fromBool(holds[cmp.Compare(a.integers[row], b.integers[row])+1])
		default:
			a.numbers[row] = fromBool(holds[cmp.Compare(x, y)+1])
		}
	}
	return vector{numbers: a.numbers}
}

// bit counts from 0, the lowest. It gives null for a number that is not whole.
func bit(x, n vector) vector {
	for row, number := range x.numbers {
		place, word := n.numbers[row], int64(number)
		if x.integers != nil {
			word = x.integers[row]
		}
		if number != math.Trunc(number) || place != math.Trunc(place) || place < 0 || place > 63 {
			x.numbers[row] = math.NaN()
		} else {
			x.numbers[row] = float64(word >> int(place) & 1)
		}
	}
	return vector{numbers: x.numbers}
}
