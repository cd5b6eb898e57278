package interpolate

import (
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// nesting tracks one open parenthesis or CASE, so that replaceEmptyLists can find the left side of an IN.
type nesting struct {
	// opener is the index of the token that opens it, and operand that of the first token of the operand in hand.
	opener, operand int
	isList          bool
	hasItem         bool
}

func (s Scope) hasEmptyVariable() bool {
	for _, values := range s.query.Variables {
		if len(values) == 0 || (len(values) == 1 && strings.TrimSpace(values[0]) == "") {
			return true
		}
	}
	return false
}

// replaceEmptyLists repairs the SQL that a variable without values leaves behind. SQL has no empty list, so x IN ()
// becomes false and x NOT IN () true, a list loses the commas that have no item, and AND () is removed.
func (s Scope) replaceEmptyLists(sql string) (*rewrite, error) {
	tokens, err := sqltext.Lex(s.dialect, sql)
	if err != nil {
		return nil, err
	}
	return applyEdits(sql, s.emptyListEdits(tokens.Code()))
}

func (s Scope) emptyListEdits(code sqltext.Tokens) []sqltext.Edit {
	var all []sqltext.Edit
	levels := []nesting{{opener: -1}}
	for i, token := range code {
		here := &levels[len(levels)-1]
		isKeyword := !code.At(i - 1).Is(".")
		opener := code.At(here.opener)
		switch {
		case token.Is(","):
			if here.isList && (!here.hasItem || code.At(i+1).Is(",", ")")) {
				all = append(all, sqltext.Edit{Start: token.Start, End: token.End()})
			}
			here.operand = i + 1
			continue
		case (token.Is(")", "]") && opener.Is("(", "[")) || (token.Is("end") && isKeyword && opener.Is("case")):
			closed := *here
			levels = levels[:len(levels)-1]
			if before := code.At(closed.opener - 1); closed.opener == i-1 && before.Is("and") {
				all = append(all, sqltext.Edit{Start: before.Start, End: token.End()})
			}
			if first := levels[len(levels)-1].operand; closed.isList && !closed.hasItem && first < closed.opener-1 {
				r := s.constantFor(code, first, closed.opener, i)
				for len(all) > 0 && all[len(all)-1].Start >= r.Start {
					all = all[:len(all)-1]
				}
				all = append(all, r)
			}
			continue
		}
		here.hasItem = true
		switch {
		case token.Is("(", "[") || (token.Is("case") && isKeyword):
			levels = append(levels, nesting{opener: i, operand: i + 1, isList: token.Is("(") && code.At(i-1).Is("in")})
		case isKeyword && s.precedesOperand(token, code.At(i+1)):
			here.operand = i + 1
		}
	}
	return all
}

func (s Scope) precedesOperand(token, next sqltext.Token) bool {
	if token.Is("not") {
		return !next.Is("in")
	}
	if token.Is("and", "or", "where", "having", "when", "then", "else", "select") {
		return true
	}
	if s.dialect == sqltext.Table {
		return token.Is("on", "by", "distinct")
	}
	// The tree model also writes AND, OR and NOT as symbols.
	return token.Is("&", "&&", "|") || (token.Is("!") && !next.Is("="))
}

// constantFor replaces the test from code[first] to code[last], whose empty list opens at code[opener].
func (s Scope) constantFor(code sqltext.Tokens, first, opener, last int) sqltext.Edit {
	holds := code.At(opener - 2).Is("not")
	// IoTDB 1.0 gives no rows for NOT around a condition on time, so a NOT around the test is worked out here.
	for {
		if code.At(first-2).Is("not") && code[first-1].Is("(") && code.At(last+1).Is(")") {
			first, last = first-1, last+1
		}
		if !code.At(first - 1).Is("not") {
			break
		}
		first, holds = first-1, !holds
	}
	r := sqltext.Edit{Start: code[first].Start, End: code[last].End()}
	switch {
	case s.dialect == sqltext.Table && holds:
		r.Text = "(true)"
	case s.dialect == sqltext.Table:
		r.Text = "(false)"
	case holds:
		r.Text = sqltext.AlwaysTrue
	default:
		r.Text = sqltext.AlwaysFalse
	}
	return r
}
