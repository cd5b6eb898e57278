package formula

import (
	"fmt"
	"slices"
	"strings"
)

// Expression is a parsed expression, and the inputs that it needs.
type Expression struct {
	root   *Node
	Inputs []Input
}

// Reference names a signal or a constant. With Attribute, it is that tag or attribute of the signal.
type Reference struct{ Name, Attribute string }

// String returns it as it is written.
func (r Reference) String() string {
	if r.Attribute == "" {
		return r.Name
	}
	return fmt.Sprintf("attribute(%s, '%s')", r.Name, r.Attribute)
}

// Input is a name, or a call of an aggregate or of a fleet function.
type Input struct {
	Reference
	// IsDifference asks for the change of the signal since its point before.
	IsDifference bool
	// IsOptional says that the expression can have a value while the input has none.
	IsOptional bool
	// Argument is set for an aggregate. Name is then the aggregate's.
	Argument *Expression
	// Weight is the aggregate's second argument, or nil.
	Weight *Expression
	// At is a byte offset in the source.
	At int
	// isRepeated says that the input stands in more places after that one.
	isRepeated bool
}

const fleetPrefix = "fleet"

// Fleet returns how a fleet function combines the devices, such as "sum". It is empty for any other input.
func (in Input) Fleet() string {
	if how, isFleet := strings.CutPrefix(in.Name, fleetPrefix); isFleet && in.Argument != nil {
		return strings.ToLower(how)
	}
	return ""
}

func newExpression(root *Node) *Expression {
	e := &Expression{root: root}
	e.collect(root, false)
	return e
}

func (e *Expression) collect(node *Node, isOptional bool) {
	switch node.kind {
	case nameNode:
		own := Input{Reference: Reference{Name: node.text}, IsOptional: isOptional, At: node.at}
		if node.args != nil {
			own.Name, own.IsDifference = node.args[0].text, len(node.args) == 1
		}
		if len(node.args) > 1 {
			own.Attribute = node.args[1].text
		}
		node.input = e.add(own)
	case aggregateNode:
		own := Input{Reference: Reference{Name: node.text}, Argument: newExpression(node.args[0]), At: node.at}
		if len(node.args) > 1 {
			own.Weight = newExpression(node.args[1])
		}
		node.input = e.add(own)
	default:
		for _, arg := range node.args {
			e.collect(arg, isOptional || node.text == "isnull" || node.text == "coalesce")
		}
	}
}

// add returns the index of an input. One that stands in several places is listed once, with the first of them.
func (e *Expression) add(own Input) int {
	i := slices.IndexFunc(e.Inputs, func(in Input) bool {
		return in.Reference == own.Reference && in.IsDifference == own.IsDifference &&
			in.Argument.Equal(own.Argument) && in.Weight.Equal(own.Weight)
	})
	if i < 0 {
		e.Inputs = append(e.Inputs, own)
		return len(e.Inputs) - 1
	}
	e.Inputs[i].isRepeated, e.Inputs[i].IsOptional = true, e.Inputs[i].IsOptional && own.IsOptional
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

// Name returns the name that is all of the expression, or "".
func (e *Expression) Name() string {
	if e.root.kind == nameNode && e.root.args == nil {
		return e.root.text
	}
	return ""
}

// IsArithmetic reports whether the expression makes no test.
func (e *Expression) IsArithmetic() bool { return !e.root.hasTest() }

func (n *Node) hasTest() bool {
	return n.isTest() || (n.kind == callNode && (n.text == "if" || n.text == "bit")) || slices.ContainsFunc(n.args, (*Node).hasTest)
}

// MultipliesInputs reports whether the expression's value holds a product or a quotient of two inputs that vary.
func (e *Expression) MultipliesInputs(varies func(Input) bool) bool {
	var hasInput, multiplies func(*Node) bool
	hasInput = func(n *Node) bool {
		if n.kind == nameNode {
			return varies(e.Inputs[n.input])
		}
		return slices.ContainsFunc(n.args, hasInput)
	}
	multiplies = func(n *Node) bool {
		switch {
		case n.isTest() || n.kind != callNode:
			return false
		case n.text == "if":
			return multiplies(n.args[1]) || multiplies(n.args[2])
		case (n.text == "*" || n.text == "/") && hasInput(n.args[0]) && hasInput(n.args[1]):
			return !n.args[0].isTest() || !n.args[1].isTest() // A product of two tests is a test.
		}
		return slices.ContainsFunc(n.args, multiplies)
	}
	return multiplies(e.root)
}

// isTest reports whether a node is a comparison, or logic.
func (n *Node) isTest() bool {
	return n.kind == callNode && (slices.Contains(comparisons, n.text) || slices.Contains([]string{"and", "or", "not", "isnull"}, n.text))
}
