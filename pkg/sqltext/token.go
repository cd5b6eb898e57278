package sqltext

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Kind is a token's class.
type Kind uint8

// The kinds of token.
const (
	Space Kind = iota
	Comment
	// Word is a run of name characters: a keyword, a bare name, or digits.
	Word
	// String is a string literal. On 0.12 a double-quoted one is also a node.
	String
	// QuotedName is a name in backticks, or in the table model's double quotes.
	QuotedName
	// Symbol is any other single character.
	Symbol
)

// Token is a piece of a statement. The tokens of a text add up to that text.
type Token struct {
	Kind Kind
	Text string
	// Start is the byte offset of the token in the text.
	Start int
}

// End returns the offset just after the token.
func (t Token) End() int { return t.Start + len(t.Text) }

// Blank reports whether the token is white space or a comment.
func (t Token) Blank() bool { return t.Kind == Space || t.Kind == Comment }

// Is reports whether the token is one of the given symbols or bare words, in any letter case.
func (t Token) Is(texts ...string) bool {
	return (t.Kind == Word || t.Kind == Symbol) && slices.ContainsFunc(texts, func(text string) bool {
		return len(text) == len(t.Text) && strings.EqualFold(text, t.Text)
	})
}

// Name returns the token's text without its quotes.
func (t Token) Name() string {
	if t.Kind != String && t.Kind != QuotedName {
		return t.Text
	}
	quote := t.Text[:1]
	return strings.ReplaceAll(t.Text[1:len(t.Text)-1], quote+quote, quote)
}

// Tokens is a run of tokens that is safe to look past the ends of.
type Tokens []Token

// At returns token i, or an empty Space token where there is none.
func (ts Tokens) At(i int) Token {
	if i < 0 || i >= len(ts) {
		return Token{}
	}
	return ts[i]
}

// Code returns the tokens that are not blank.
func (ts Tokens) Code() Tokens {
	return slices.DeleteFunc(slices.Clone(ts), Token.Blank)
}

// Position names a byte offset as the server does: "line 1:8", with lines
// counted from 1 and characters from 0.
func Position(text string, offset int) messages.Place {
	before := text[:min(offset, len(text))]
	column := utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
	return messages.Place{Line: strings.Count(before, "\n") + 1, Column: column}
}

// Offset is the inverse of Position. It stops at the end of the text.
func Offset(text string, line, column int) int {
	offset := 0
	for ; line > 1; line-- {
		end := strings.IndexByte(text[offset:], '\n')
		if end < 0 {
			return len(text)
		}
		offset += end + 1
	}
	for ; column > 0 && offset < len(text); column-- {
		_, size := utf8.DecodeRuneInString(text[offset:])
		offset += size
	}
	return offset
}
