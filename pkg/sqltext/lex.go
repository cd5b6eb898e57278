package sqltext

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Lex splits text into tokens. It fails on a quote or a comment that is never closed.
func Lex(d Dialect, text string) (Tokens, error) {
	tokens := make(Tokens, 0, len(text)/2)
	for at := 0; at < len(text); {
		token, err := Next(d, text, at)
		if err != nil {
			return nil, err
		}
		tokens = append(tokens, token)
		at = token.End()
	}
	return tokens, nil
}

// Next returns the token that starts at the given offset, which must lie inside text.
func Next(d Dialect, text string, at int) (Token, error) {
	rest := text[at:]
	first, size := utf8.DecodeRuneInString(rest)
	kind := Symbol
	switch {
	case d.space(first):
		kind, size = Space, span(rest, d.space)
	case d.opensComment(text, at, "--"):
		kind, size = Comment, span(rest, insideLine)
	case d.opensComment(text, at, "/*"):
		end := strings.Index(rest[2:], "*/")
		if end < 0 {
			return Token{}, messages.UnclosedComment.With(Position(text, at))
		}
		kind, size = Comment, end+4
	case first == '\'' || first == '"' || (first == '`' && d != Tree012):
		if size = d.quoted(rest); size < 0 {
			return Token{}, messages.UnclosedQuote.With(first, Position(text, at))
		}
		kind = String
		if first == '`' || (first == '"' && d == Table) {
			kind = QuotedName
		}
		// 0.13 keeps some such backslashes in the name, and drops others.
		if d == Tree013 && kind == QuotedName && strings.Contains(rest[:size], `\`) {
			return Token{}, messages.BackslashInName.With(Position(text, at))
		}
	case d.nameChar(first) && first != '-':
		kind, size = Word, span(rest, d.nameChar)
	}
	return Token{Kind: kind, Text: rest[:size], Start: at}, nil
}

func span(text string, inside func(rune) bool) int {
	if end := strings.IndexFunc(text, func(r rune) bool { return !inside(r) }); end >= 0 {
		return end
	}
	return len(text)
}

// quoted returns the length of the quoted token that opens text, or -1 if it is not closed.
func (d Dialect) quoted(text string) int {
	quote := text[0]
	for i := 1; i < len(text); i++ {
		switch {
		case text[i] == '\\' && (d == Tree012 || d == Tree013):
			i++
		case text[i] != quote:
		case d != Tree012 && i+1 < len(text) && text[i+1] == quote:
			i++
		default:
			return i + 1
		}
	}
	return -1
}

// space also takes the invisible characters that come with pasted text. The
// ideographic space is not among them in the tree model, whose names may hold it.
func (d Dialect) space(r rune) bool {
	return (unicode.IsSpace(r) || r == '\uFEFF' || r == '\u200B' || r == '\u2060') && (d == Table || !chinese(r))
}

func (d Dialect) nameChar(r rune) bool {
	switch d {
	case Table:
		return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r)
	case Tree012:
		return plainChar(r) || strings.ContainsRune("-:/@#$%&+", r)
	default:
		return plainChar(r) || strings.ContainsRune(":@#${}", r)
	}
}

// plainChar reports whether every server takes r in a bare node.
func plainChar(r rune) bool {
	return r == '_' || digit(r) || (r >= 'a' && r <= 'z') || (r >= 'A' && r <= 'Z') || chinese(r)
}

func digit(r rune) bool { return r >= '0' && r <= '9' }

func chinese(r rune) bool { return r >= 0x2E80 && r <= 0x9FFF }
