package sqltext

import (
	"strings"
	"unicode/utf8"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// MaxBytes is the length of the longest statement.
const MaxBytes = 1 << 20

// ErrTooLong refuses a statement of more than MaxBytes.
var ErrTooLong = messages.StatementTooLong

// Clean returns text without its comments, the white space around it and its
// closing semicolons, along with the tokens of text that are left as code.
func Clean(d Dialect, text string) (string, Tokens, error) {
	if len(text) > MaxBytes {
		return "", nil, ErrTooLong
	}
	if !utf8.ValidString(text) {
		return "", nil, messages.InvalidUTF8
	}
	tokens, err := Lex(d, text)
	if err != nil {
		return "", nil, err
	}
	return cleanTokens(text, tokens)
}

// cleanTokens is Clean for a run of the tokens of text.
func cleanTokens(text string, tokens Tokens) (string, Tokens, error) {
	for len(tokens) > 0 && tokens[0].Blank() {
		tokens = tokens[1:]
	}
	for n := len(tokens); n > 0 && (tokens[n-1].Blank() || tokens[n-1].Is(";")); n-- {
		tokens = tokens[:n-1]
	}
	var clean strings.Builder
	for i, token := range tokens {
		switch {
		case token.Blank():
			clean.WriteString(Blank(token))
		case token.Is("‘", "’", "“", "”", "„"):
			return "", nil, messages.TypographicQuote.With(token.Text, Position(text, token.Start))
		case i+1 == len(tokens) || tokens[i+1].Kind == Comment:
			if err := CheckSeam(text, tokens.At(i-1), token); err != nil {
				return "", nil, err
			}
			fallthrough
		default:
			clean.WriteString(token.Text)
		}
	}
	return clean.String(), tokens.Code(), nil
}

// CheckSeam refuses two tokens that would open a comment once the comment or
// the semicolon after them is dropped.
func CheckSeam(text string, first, second Token) error {
	if (first.Is("-") && second.Is("-")) || (first.Is("/") && second.Is("*")) {
		return messages.OperatorWithoutOperand.With(first.Text, second.Text, Position(text, first.Start))
	}
	return nil
}

// Blank returns what stands for a blank token in the text that is sent: only
// the white space that every server knows.
func Blank(token Token) string {
	if token.Kind == Comment {
		return " "
	}
	return strings.Map(func(r rune) rune {
		if r == '\n' || r == '\r' || r == '\t' {
			return r
		}
		return ' '
	}, token.Text)
}
