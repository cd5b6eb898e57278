package outline

import (
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// nesting returns the change of depth at a token. The tree model writes a time range as [start, end).
func nesting(t sqltext.Token) int {
	switch {
	case t.Is("(", "["):
		return 1
	case t.Is(")", "]"):
		return -1
	}
	return 0
}

// splitList cuts tokens at the commas outside parentheses.
func splitList(tokens sqltext.Tokens) []sqltext.Tokens {
	if len(tokens) == 0 {
		return nil
	}
	var items []sqltext.Tokens
	depth, start := 0, 0
	for i, token := range tokens {
		if depth += nesting(token); depth == 0 && token.Is(",") {
			items, start = append(items, tokens[start:i]), i+1
		}
	}
	return append(items, tokens[start:])
}

// closes reports whether the parenthesis that opens tokens is closed by their last.
func closes(tokens sqltext.Tokens) bool {
	depth := 0
	for i, token := range tokens {
		if depth += nesting(token); depth == 0 {
			return i == len(tokens)-1
		}
	}
	return false
}

// levelEnd returns the index of the parenthesis that closes the one in which tokens[i] stands, or else the length.
func levelEnd(tokens sqltext.Tokens, i int) int {
	for depth := 0; i < len(tokens); i++ {
		if depth += nesting(tokens[i]); depth < 0 {
			break
		}
	}
	return i
}

// pathEnd returns the end of the path that starts at tokens[i].
func pathEnd(tokens sqltext.Tokens, i int) int {
	for start := i; i < len(tokens); i++ {
		token, before := tokens[i], tokens.At(i-1)
		opensNode := i == start || before.Is(".")
		switch {
		case token.Is("."):
		case opensNode && (isName(token) || token.Is("*", "-") ||
			(token.Kind == sqltext.String && token.Text[0] == '"' && i > start)):
			if token.Is("-") && i == start {
				return i
			}
		case opensNode || token.Start > before.End():
			return i
		case token.Is("*") && (before.Is("*") || !startsOperand(tokens.At(i+1))):
		case token.Kind == sqltext.Word && before.Is("*", "-") && (i-1 == start || tokens[i-2].Is(".")):
		default:
			return i
		}
	}
	return i
}

func startsOperand(t sqltext.Token) bool { return isName(t) || t.Is("(", "-") }

// ends reports whether an operand can end with the token.
func ends(t sqltext.Token) bool { return isName(t) || t.Is(")") }

func isName(t sqltext.Token) bool { return t.Kind == sqltext.Word || t.Kind == sqltext.QuotedName }

func isNumber(t sqltext.Token) bool {
	return t.Kind == sqltext.Word && strings.Trim(t.Text, "0123456789") == ""
}

func text(tokens sqltext.Tokens) string {
	var joined strings.Builder
	for _, token := range tokens {
		joined.WriteString(token.Text)
	}
	return joined.String()
}
