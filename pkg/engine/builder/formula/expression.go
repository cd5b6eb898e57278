package formula

import (
	"fmt"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Expression is a parsed expression, and the inputs that it needs.
type Expression struct {
	root   *Node
	Inputs []Input
}

// Input is a name, or a call of an aggregate.
type Input struct {
	Name string
	// Argument is set for an aggregate. Name is then the aggregate's.
	Argument *Expression
	// Weight is the aggregate's second argument, or nil.
	Weight *Expression
	// At is a byte offset in the source.
	At int
	// isRepeated says that the input stands in more places after that one.
	isRepeated bool
}

func newExpression(root *Node) *Expression {
	e := &Expression{root: root}
	e.collect(root)
	return e
}

func (e *Expression) collect(node *Node) {
	switch node.kind {
	case nameNode:
		node.input = e.add(Input{Name: node.text, At: node.at})
	case aggregateNode:
		own := Input{Name: node.text, Argument: newExpression(node.args[0]), At: node.at}
		if len(node.args) > 1 {
			own.Weight = newExpression(node.args[1])
		}
		node.input = e.add(own)
	default:
		for _, arg := range node.args {
			e.collect(arg)
		}
	}
}

// add returns the index of an input. One that stands in several places is listed once, with the first of them.
func (e *Expression) add(own Input) int {
	i := slices.IndexFunc(e.Inputs, func(in Input) bool {
		return in.Name == own.Name && in.Argument.Equal(own.Argument) && in.Weight.Equal(own.Weight)
	})
	if i < 0 {
		e.Inputs = append(e.Inputs, own)
		return len(e.Inputs) - 1
	}
	e.Inputs[i].isRepeated = true
	return i
}

// MarshalText writes the expression in one form, with its variables put in.
func (e *Expression) MarshalText() ([]byte, error) { return e.root.appendText(nil), nil }

func (n *Node) appendText(text []byte) []byte {
	text = fmt.Appendf(text, "%d%q%v(", n.kind, n.text, n.number)
	for _, arg := range n.args {
		text = arg.appendText(text)
	}
	return append(text, ')')
}

// Equal reports whether two expressions differ at most in their spelling. Either may be nil.
func (e *Expression) Equal(other *Expression) bool {
	if e == nil || other == nil {
		return e == other
	}
	return e.root.equal(other.root)
}

func (n *Node) equal(other *Node) bool {
	return n.kind == other.kind && n.text == other.text && n.number == other.number && slices.EqualFunc(n.args, other.args, (*Node).equal)
}

// IsInput reports whether the expression is one of its inputs and nothing more.
func (e *Expression) IsInput() bool { return e.root.kind == nameNode || e.root.kind == aggregateNode }

// IsArithmetic reports whether the expression makes no test.
func (e *Expression) IsArithmetic() bool { return !e.root.hasTest() }

func (n *Node) hasTest() bool {
	return n.isTest() || (n.kind == callNode && (n.text == "if" || n.text == "bit")) || slices.ContainsFunc(n.args, (*Node).hasTest)
}

// MultipliesInputs reports whether the expression's value holds a product or a quotient of two inputs.
func (e *Expression) MultipliesInputs() bool { return e.root.multipliesInputs() }

func (n *Node) multipliesInputs() bool {
	switch {
	case n.isTest():
		return false
	case n.text == "if" && n.kind == callNode:
		return n.args[1].multipliesInputs() || n.args[2].multipliesInputs()
	case (n.text == "*" || n.text == "/") && n.kind == callNode && n.args[0].hasInput() && n.args[1].hasInput():
		return !n.args[0].isTest() || !n.args[1].isTest() // A product of two tests is a test.
	}
	return slices.ContainsFunc(n.args, (*Node).multipliesInputs)
}

func (n *Node) hasInput() bool {
	return n.kind == nameNode || slices.ContainsFunc(n.args, (*Node).hasInput)
}

// isTest reports whether a node is a comparison, or logic.
func (n *Node) isTest() bool {
	return n.kind == callNode && (slices.Contains(comparisons, n.text) || n.text == "and" || n.text == "or" || n.text == "not")
}

// Check returns the type of the expression's values, given those of its inputs.
// column.Unknown is an input that is always null.
func (e *Expression) Check(inputs []column.Type) (column.Type, error) {
	if e.IsInput() {
		return inputs[0], nil
	}
	return check(e.root, inputs)
}

func check(node *Node, inputs []column.Type) (column.Type, error) {
	switch node.kind {
	case numberNode:
		return column.Double, nil
	case booleanNode:
		return column.Boolean, nil
	case textNode:
		return column.Text, nil
	case nameNode, aggregateNode:
		return typeInFormula(inputs[node.input]), nil
	}
	types := make([]column.Type, len(node.args))
	for i, arg := range node.args {
		var err error
		if types[i], err = check(arg, inputs); err != nil {
			return 0, err
		}
	}
	return checkCall(node, types)
}

// typeInFormula takes a TIMESTAMP for its number, and a DATE or a BLOB for its text.
func typeInFormula(t column.Type) column.Type {
	switch {
	case t == column.Boolean || t == column.Unknown:
		return t
	case t.Numeric() || t == column.Timestamp:
		return column.Double
	}
	return column.Text
}

func checkCall(node *Node, types []column.Type) (column.Type, error) {
	// mixes reports whether text stands beside a number.
	mixes := func(a, b column.Type) bool {
		return a != column.Unknown && b != column.Unknown && (a == column.Text) != (b == column.Text)
	}
	switch {
	case slices.Contains(comparisons, node.text) && mixes(types[0], types[1]):
		return 0, &Error{At: node.at, Reason: messages.TextComparedWithNumber}
	case slices.Contains(comparisons, node.text):
		return column.Boolean, nil
	case node.text == "if" && mixes(types[1], types[2]):
		return 0, &Error{At: node.at, Reason: messages.MixedResultsOfIf}
	case node.text == "if" && types[0] != column.Text:
		if types[1] == column.Unknown {
			return types[2], nil
		}
		if types[2] == column.Unknown {
			return types[1], nil
		}
		return column.CommonType(types[1], types[2]), nil
	case slices.Contains(types, column.Text):
		at := node.args[slices.Index(types, column.Text)].at
		return 0, &Error{At: at, Reason: messages.TextInPlaceOfNumber}
	case node.isTest():
		return column.Boolean, nil
	}
	return column.Double, nil
}
