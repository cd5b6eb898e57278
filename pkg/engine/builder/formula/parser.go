package formula

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// The limits of one expression.
const (
	MaxLength = 4000
	MaxDepth  = 50
)

// Error is a fault at one place of an expression.
type Error struct {
	// At is a byte offset.
	At     int
	Reason error
}

func (e *Error) Error() string { return e.Reason.Error() }
func (e *Error) Unwrap() error { return e.Reason }

// Node is one part of an expression.
type Node struct {
	kind nodeKind
	// text is an operator, a function, a name, a number as it was written, or a text itself.
	text   string
	number float64
	args   []*Node
	at     int
	// input is the index of a name or an aggregate call among its Expression's Inputs.
	input int
}

type nodeKind int

const (
	numberNode nodeKind = iota
	booleanNode
	textNode
	// nameNode is a name, or with arguments a call of diff or attribute.
	nameNode
	// callNode is an operator or one of the functions.
	callNode
	aggregateNode
)

// Parse reads an expression. expand puts variables into a text, and arguments says how many an aggregate can take,
// or gives 0 for any other name.
func Parse(source string, expand func(string) (string, error), arguments func(string) int) (*Expression, error) {
	if len(source) > MaxLength {
		return nil, &Error{At: MaxLength, Reason: messages.FormulaTooLong.With(MaxLength)}
	}
	tokens, err := lex(source, expand)
	if err != nil {
		return nil, err
	}
	p := &parser{tokens: tokens, arguments: arguments}
	root, err := p.binary(0)
	if err != nil {
		return nil, err
	}
	if next := p.take(); next.kind != endToken {
		return nil, unexpected(next, messages.AnOperator)
	}
	return newExpression(root), nil
}

type parser struct {
	tokens    []token
	depth     int
	arguments func(string) int
}

func (p *parser) peek() token { return p.tokens[0] }

func (p *parser) take() token {
	next := p.tokens[0]
	if next.kind != endToken {
		p.tokens = p.tokens[1:]
	}
	return next
}

func unexpected(found token, wanted *messages.Message) error {
	if found.kind == endToken {
		return &Error{At: found.at, Reason: messages.FormulaEndsEarly.With(wanted)}
	}
	return &Error{At: found.at, Reason: messages.UnexpectedToken.With(sqltext.Excerpt(found.text), wanted)}
}

// precedence lists the operators, from those that bind least. The empty level is that of not.
var precedence = [][]string{{"or"}, {"and"}, nil, comparisons, {"+", "-"}, {"*", "/", "%"}}

const (
	notLevel        = 2
	comparisonLevel = 3
)

func (p *parser) binary(level int) (*Node, error) {
	if level == len(precedence) {
		return p.operand()
	}
	if level == notLevel && p.peek().is("not") {
		return p.prefix(p.take(), "not", func() (*Node, error) { return p.binary(level) })
	}
	left, err := p.binary(level + 1)
	for count := 0; err == nil && p.peek().is(precedence[level]...); count++ {
		operator := p.take()
		if level == comparisonLevel && count > 0 {
			return nil, &Error{At: operator.at, Reason: messages.ChainedComparison}
		}
		var right *Node
		right, err = p.binary(level + 1)
		left = &Node{kind: callNode, text: strings.ToLower(operator.text), args: []*Node{left, right}, at: operator.at}
	}
	return left, err
}

// nested parses something that stands inside another, at a token.
func (p *parser) nested(at token, parse func() (*Node, error)) (*Node, error) {
	if p.depth == MaxDepth {
		return nil, &Error{At: at.at, Reason: messages.FormulaTooDeep.With(MaxDepth)}
	}
	p.depth++
	defer func() { p.depth-- }()
	return parse()
}

func (p *parser) prefix(operator token, name string, operand func() (*Node, error)) (*Node, error) {
	inner, err := p.nested(operator, operand)
	return &Node{kind: callNode, text: name, args: []*Node{inner}, at: operator.at}, err
}

func (p *parser) whole() (*Node, error) { return p.binary(0) }

func (p *parser) operand() (*Node, error) {
	switch next := p.take(); {
	case next.is("-"):
		return p.prefix(next, "negate", p.operand)
	case next.is("+"):
		return p.nested(next, p.operand)
	case next.is("("):
		inner, err := p.nested(next, p.whole)
		if closing := p.take(); err == nil && !closing.is(")") {
			err = unexpected(closing, messages.AClosingParenthesis)
		}
		return inner, err
	case next.kind == numberToken:
		number, err := strconv.ParseFloat(next.text, 64)
		if err != nil {
			return nil, &Error{At: next.at, Reason: messages.NumberTooLarge}
		}
		return &Node{kind: numberNode, text: next.text, number: number, at: next.at}, nil
	case next.kind == textToken:
		return &Node{kind: textNode, text: next.text, at: next.at}, nil
	case next.is("true", "false"):
		return &Node{kind: booleanNode, number: fromBool(next.is("true")), at: next.at}, nil
	case next.is("and", "or", "not") || next.kind == symbolToken || next.kind == endToken:
		return nil, unexpected(next, messages.AnOperand)
	case p.peek().is("("), next.kind == wordToken && p.isPercentileCall(next):
		return p.call(next)
	default:
		return &Node{kind: nameNode, text: next.text, at: next.at}, nil
	}
}

// isPercentileCall recognises p99.9(x), whose name the lexer has cut at its dot.
func (p *parser) isPercentileCall(name token) bool {
	fraction := p.peek()
	return fraction.kind == numberToken && fraction.at == name.at+len(name.text) && p.tokens[1].is("(")
}

func (p *parser) call(name token) (*Node, error) {
	if !p.peek().is("(") {
		name.text += p.take().text
	}
	p.take()
	node := &Node{kind: callNode, text: strings.ToLower(name.text), at: name.at}
	known, found := Functions[node.text]
	if !found {
		node.kind, known = aggregateNode, Function{least: 1, most: p.arguments(name.text)}
	}
	if !found && known.most == 0 {
		var names []string
		for _, key := range slices.Sorted(maps.Keys(Functions)) {
			names = append(names, Functions[key].name())
		}
		return nil, &Error{At: name.at, Reason: messages.UnknownFunction.With(sqltext.Excerpt(name.text), strings.Join(names, ", "))}
	}
	var err error
	if node.args, err = p.argumentList(name, known); err != nil {
		return nil, err
	}
	switch isCounted := len(node.args) >= known.least && len(node.args) <= known.most; {
	case !isCounted && !found:
		return nil, &Error{At: name.at, Reason: messages.AggregateArgumentCount.With(name.text)}
	case !isCounted:
		return nil, &Error{At: name.at, Reason: messages.WrongArgumentCount.With(name.text, known.Usage)}
	}
	return asOperand(node, known)
}

// argumentList reads up to the closing parenthesis.
func (p *parser) argumentList(name token, of Function) (args []*Node, err error) {
	if of.least == 0 && p.peek().is(")") {
		p.take()
		return nil, nil
	}
	for {
		arg, err := p.nested(name, p.whole)
		if err != nil {
			return nil, err
		}
		args = append(args, arg)
		if next := p.take(); next.is(")") {
			return args, nil
		} else if !next.is(",") {
			return nil, unexpected(next, messages.ACommaOrParenthesis)
		}
	}
}

// asOperand gives its own kind to a call that is not worked out from the values of its arguments.
func asOperand(call *Node, of Function) (*Node, error) {
	switch {
	case call.text == "pi":
		call.kind, call.number = numberNode, math.Pi
	case strings.HasPrefix(call.text, fleetPrefix):
		call.kind, call.text = aggregateNode, of.name()
	case call.text == "diff" || call.text == "attribute":
		signal, last := call.args[0], call.args[len(call.args)-1]
		if signal.kind != nameNode || signal.args != nil || (last != signal && (last.kind != textNode || last.text == "")) {
			return nil, &Error{At: call.at, Reason: messages.NeedsSignalName.With(of.Usage)}
		}
		call.kind = nameNode
	}
	return call, nil
}
