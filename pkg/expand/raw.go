package expand

import (
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// pasteRaw puts in the variables that are raw text. It comes first, so that
// what they bring is read like the rest of the statement.
func (s Scope) pasteRaw(text string) (*rewrite, error) {
	w, start := &rewrite{}, 0
	for at := 0; at < len(text); at++ {
		r, ok := s.variable(text[at:])
		if !ok || r.builtIn() || (r.format != "raw" && !s.official) {
			continue
		}
		pasted, err := s.joined(r)
		if err == nil {
			err = w.put(text[start:at], start, true)
		}
		if err == nil {
			err = w.put(pasted, at, false)
		}
		if err != nil {
			return nil, err
		}
		start = at + len(r.text)
		at = start - 1
	}
	return w, w.put(text[start:], start, true)
}

// joined returns a variable's values with commas between, in quotes if its format asks for them.
func (s Scope) joined(r reference) (string, error) {
	values, err := s.values(r)
	texts := make([]string, len(values))
	for i := 0; i < len(values) && err == nil; i++ {
		switch texts[i] = values[i]; r.format {
		case "sqlstring", "singlequote":
			texts[i], err = sqltext.QuoteString(s.dialect, values[i])
		case "doublequote":
			texts[i], err = sqltext.Enclose(s.dialect, values[i], '"')
		}
	}
	return strings.Join(texts, ","), err
}

// bringsQuotes reports whether the variable's format quotes each value.
func (r reference) bringsQuotes() bool {
	return !r.builtIn() && (r.format == "sqlstring" || r.format == "singlequote" || r.format == "doublequote")
}
