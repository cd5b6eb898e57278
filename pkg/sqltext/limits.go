package sqltext

import "github.com/native-iotdb/native-iotdb-datasource/pkg/messages"

// IoTDB parses and plans an expression by recursion. On 2.0.1 its stack overflows from about 400 levels.
const (
	// MaxNesting is the most levels of parentheses, CASE, NOT and signs that may enclose one another.
	MaxNesting = 100
	// MaxCallNesting is the most function calls that may enclose one another in the tree model.
	// On 2.0.1 each further call doubles the time to plan the query.
	MaxCallNesting = 20
	// MaxOperators is the most operators in one chain, such as a + b + c. To the server, each is a level.
	MaxOperators = 1000
	// MaxConnectives is the most ANDs and ORs in one expression of the table model, where each costs less than an
	// operator. On a 2.0.1 that has just started, 4,000 overflow the stack.
	MaxConnectives = 2000
	// MaxPathNodes is the most nodes in a path.
	MaxPathNodes = 1000
)

// level is one open parenthesis, bracket or CASE. Its counts include those of the levels around it.
type level struct {
	isCase                               bool
	depth, calls, operators, connectives int
}

// nesting follows how deep an expression is, token by token.
type nesting struct {
	dialect Dialect
	levels  []level
	// prefixes counts the NOTs and signs just before the current token.
	prefixes int
}

// checkLimits refuses code that is too deep for the server.
func checkLimits(d Dialect, text string, code Tokens) error {
	n := nesting{dialect: d, levels: []level{{}}}
	dots := 0
	for i, token := range code {
		n.advance(code.At(i-1), token)
		if token.Is(".") {
			dots++
		} else if !continuesPath(code.At(i-1), token) {
			dots = 0
		}
		switch top := n.top(); {
		case top.depth+n.prefixes > MaxNesting:
			return messages.NestedTooDeep.With(MaxNesting, Position(text, token.Start))
		case top.calls > MaxCallNesting && d == Tree:
			return messages.CallsTooDeep.With(MaxCallNesting, Position(text, token.Start))
		case top.operators > MaxOperators:
			return messages.TooManyOperators.With(MaxOperators, Position(text, token.Start))
		case top.connectives > MaxConnectives:
			return messages.TooManyConnectives.With(MaxConnectives, Position(text, token.Start))
		case dots >= MaxPathNodes:
			return messages.LongPathInStatement.With(Position(text, token.Start), MaxPathNodes)
		}
	}
	return nil
}

// continuesPath reports whether a token follows a dot, or is a further part of a node such as ** or p*.
func continuesPath(previous, token Token) bool {
	return previous.Is(".") || (previous.End() == token.Start && (token.Kind == Word || token.Is("*")) &&
		(previous.Kind == Word || previous.Is("*", "-")))
}

func (n *nesting) top() *level { return &n.levels[len(n.levels)-1] }

func (n *nesting) advance(previous, token Token) {
	// Keywords are legal nodes in the tree model.
	if previous.Is(".") && token.Kind == Word {
		n.prefixes = 0
		return
	}
	switch {
	case token.Is("(", "[", "case"):
		n.open(previous, token)
	case token.Is(")", "]"):
		n.closeCases()
		n.close()
	case token.Is("end") && n.top().isCase && !awaitsOperand(previous):
		n.close()
	case token.Is(","):
		n.closeCases()
		n.restartChain()
	case token.Is("when", "then", "else") && n.top().isCase:
		n.restartChain()
	case n.chains(previous, token) && n.dialect == Table && token.Is("and", "or"):
		n.top().operators = n.outer().operators
		n.top().connectives++
	case n.chains(previous, token):
		n.top().operators++
	}
	if token.Is("not", "!") || (token.Is("-", "+") && awaitsOperand(previous)) {
		n.prefixes++
	} else {
		n.prefixes = 0
	}
}

func (n *nesting) open(previous, token Token) {
	inner := *n.top()
	inner.isCase = token.Is("case")
	inner.depth += n.prefixes + 1
	named := previous.Kind == Word || previous.Kind == QuotedName
	if token.Is("(") && named && !awaitsOperand(previous) && !previous.Is("in") {
		inner.calls++
	}
	n.levels = append(n.levels, inner)
}

func (n *nesting) close() {
	if len(n.levels) > 1 {
		inner := *n.top()
		n.levels = n.levels[:len(n.levels)-1]
		n.top().operators, n.top().connectives = inner.operators, inner.connectives
	}
}

// closeCases closes each CASE that has no END, and so was a name.
func (n *nesting) closeCases() {
	for n.top().isCase {
		n.close()
	}
}

// outer returns the level around the current one, which is empty at the top.
func (n *nesting) outer() level {
	if len(n.levels) == 1 {
		return level{}
	}
	return n.levels[len(n.levels)-2]
}

func (n *nesting) restartChain() {
	n.top().operators, n.top().connectives = n.outer().operators, n.outer().connectives
}

// chains reports whether a token is an operator between two operands that adds a level on the server.
func (n *nesting) chains(previous, token Token) bool {
	if awaitsOperand(previous) || previous.Is(".") {
		return false
	}
	return token.Is("+", "-", "*", "/", "%", "|", "&", "and", "or")
}

// awaitsOperand reports whether an operand must follow the token. The empty token is the start of the text.
func awaitsOperand(t Token) bool {
	return t.Text == "" || t.Is("(", "[", ",", "+", "-", "*", "/", "%", "=", "<", ">", "!", "|", "&",
		"and", "or", "not", "case", "when", "then", "else", "select", "where", "having")
}
