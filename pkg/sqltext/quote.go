package sqltext

import (
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// QuoteString returns s as a string literal. It fails only on 0.12, which has
// no way to write some texts.
func QuoteString(d Dialect, s string) (string, error) {
	literal, err := Enclose(d, s, '\'')
	if err != nil && d == Tree012 {
		return Enclose(d, s, '"')
	}
	return literal, err
}

// QuoteName returns a table-model name in double quotes.
func QuoteName(name string) string {
	return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
}

// Enclose returns s between two of the given quote, escaped so that the server
// reads one token whose value is s.
func Enclose(d Dialect, s string, quote byte) (string, error) {
	mark, inner := string(quote), s
	if d == Tree013 {
		inner = strings.NewReplacer(`\`, `\\`, mark, `\`+mark).Replace(inner)
	} else if d != Tree012 {
		inner = strings.ReplaceAll(inner, mark, mark+mark)
	}
	if text := mark + inner + mark; oneToken(d, text) {
		return text, nil
	}
	return "", messages.CannotQuoteValue.With(Excerpt(s))
}

func oneToken(d Dialect, text string) bool {
	token, err := Next(d, text, 0)
	return err == nil && token.Text == text
}

// Excerpt shortens a user's text for a message.
func Excerpt(text string) string {
	const most = 60
	if end := Offset(text, 1, most); end < len(text) {
		return text[:end] + "…"
	}
	return text
}
