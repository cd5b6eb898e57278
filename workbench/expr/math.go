package expr

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"math"
	"regexp"
	"strconv"
	"strings"
)

var reference = regexp.MustCompile(`\$\{([^}]+)\}|\$(\w+)`)

// calculate evaluates a math expression. With its references written as strings, the language is a part of
// Go's, with the same precedence, so Go's parser reads it.
func calculate(expression string, input func(refID string) ([]Value, error)) ([]Value, error) {
	source := strings.ReplaceAll(reference.ReplaceAllString(expression, `"$1$2"`), "\n", " ")
	tree, err := parser.ParseExpr(source)
	if err != nil {
		return nil, fmt.Errorf("The expression %q cannot be read: %w", expression, err)
	}
	return walk(tree, input)
}

func walk(node ast.Expr, input func(string) ([]Value, error)) ([]Value, error) {
	switch node := node.(type) {
	case *ast.ParenExpr:
		return walk(node.X, input)
	case *ast.BasicLit:
		if node.Kind == token.STRING {
			return input(strings.Trim(node.Value, `"`))
		}
		constant, err := strconv.ParseFloat(node.Value, 64)
		return []Value{number(nil, &constant)}, err
	case *ast.UnaryExpr:
		if operator, known := unary[node.Op]; known {
			values, err := walk(node.X, input)
			return mapPoints(values, operator), err
		}
	case *ast.CallExpr:
		if function, known := functions[types.ExprString(node.Fun)]; known && len(node.Args) == 1 {
			values, err := walk(node.Args[0], input)
			return mapNullable(values, function), err
		}
	case *ast.BinaryExpr:
		if _, known := binary[node.Op]; known {
			left, err := walk(node.X, input)
			if err != nil {
				return nil, err
			}
			right, err := walk(node.Y, input)
			return pair(left, right, node.Op), err
		}
	}
	return nil, fmt.Errorf("The workbench's math does not have %s.", types.ExprString(node))
}

var unary = map[token.Token]func(float64) float64{
	token.SUB: func(a float64) float64 { return -a },
	token.NOT: func(a float64) float64 { return operate(token.EQL, a, 0) },
}

var binary = map[token.Token]func(a, b float64) float64{
	token.ADD:  func(a, b float64) float64 { return a + b },
	token.SUB:  func(a, b float64) float64 { return a - b },
	token.MUL:  func(a, b float64) float64 { return a * b },
	token.QUO:  func(a, b float64) float64 { return a / b },
	token.REM:  math.Mod,
	token.EQL:  func(a, b float64) float64 { return truth(a == b) },
	token.NEQ:  func(a, b float64) float64 { return truth(a != b) },
	token.LSS:  func(a, b float64) float64 { return truth(a < b) },
	token.LEQ:  func(a, b float64) float64 { return truth(a <= b) },
	token.GTR:  func(a, b float64) float64 { return truth(a > b) },
	token.GEQ:  func(a, b float64) float64 { return truth(a >= b) },
	token.LAND: func(a, b float64) float64 { return truth(a != 0 && b != 0) },
	token.LOR:  func(a, b float64) float64 { return truth(a != 0 || b != 0) },
}

// operate lets NaN through comparisons too, which is how a NaN comes to fire a rule.
func operate(op token.Token, a, b float64) float64 {
	decided := op == token.LAND && a == 0 || op == token.LOR && a != 0 && !math.IsNaN(a)
	if !decided && (math.IsNaN(a) || math.IsNaN(b)) {
		return math.NaN()
	}
	return binary[op](a, b)
}

var functions = map[string]func(*float64) *float64{
	"abs":       nullToNaN(math.Abs),
	"log":       nullToNaN(math.Log),
	"round":     nullToNaN(math.Round),
	"ceil":      nullToNaN(math.Ceil),
	"floor":     nullToNaN(math.Floor),
	"is_nan":    nullToNaN(func(a float64) float64 { return truth(math.IsNaN(a)) }),
	"is_null":   func(a *float64) *float64 { return new(truth(a == nil)) },
	"is_number": func(a *float64) *float64 { return new(truth(isNumber(a))) },
}

func nullToNaN(f func(float64) float64) func(*float64) *float64 {
	return func(a *float64) *float64 {
		if a == nil {
			return new(math.NaN())
		}
		return new(f(*a))
	}
}
