package interpolate

import (
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// rawWriter writes a text with its raw variables put in.
type rawWriter struct {
	Scope
	text     string
	operands map[int]operand
	uses     *Uses
	out      *rewrite
}

// pasteRaw puts in the variables that are raw text. It comes first, so that
// what they bring is read like the rest of the statement.
func (s Scope) pasteRaw(text, clause string, uses *Uses) (*rewrite, error) {
	var as atoms
	if _, _, found := s.nextRaw(text, 0); found {
		// A text that can be read only once the values are in has no operands or items here.
		as, _ = s.scan(text)
	}
	p := rawWriter{Scope: s, text: text, operands: operandsOf(as), uses: uses, out: &rewrite{}}
	start, spent := 0, &budget{}
	for _, item := range s.repeatedItems(as, clause) {
		if err := p.paste(start, item.start, nil); err != nil {
			return nil, err
		}
		if err := p.repeat(item, spent); err != nil {
			return nil, err
		}
		start = item.end
	}
	return p.out, p.paste(start, len(text), nil)
}

// nextRaw finds the first raw variable from an offset on.
func (s Scope) nextRaw(text string, from int) (r reference, at int, found bool) {
	for at = from; at < len(text); at++ {
		if r, found = s.variable(text[at:]); (found && s.isRaw(r)) || r.format == "auto" {
			return r, at, true
		}
	}
	return reference{}, at, false
}

func (s Scope) isRaw(r reference) bool {
	return !r.builtIn() && (r.format == "raw" || r.format == "auto" || s.official || s.isCustomSQL(r))
}

// isAuto reports whether a raw variable gets quotes where it needs them, as it does in a query of the official plugin.
func (s Scope) isAuto(r reference) bool { return r.format == "auto" || (s.official && r.format == "") }

// isCustomSQL reports whether :sqlstring meets a custom All value, which is SQL already.
// A bare pattern for LIKE cannot be SQL, and gets its quotes.
func (s Scope) isCustomSQL(r reference) bool {
	if r.format != "sqlstring" || !s.isCustomAll(r) {
		return false
	}
	all := s.query.Variables[r.name][0]
	return !strings.HasPrefix(all, "%") && !strings.HasSuffix(all, "%")
}

// repeat writes a select item once for each combination of its variables.
func (p rawWriter) repeat(item selectItem, spent *budget) error {
	templates := make([]template, len(item.variables))
	for i, r := range item.variables {
		variable, err := p.varying(r)
		if err != nil {
			return err
		}
		templates[i] = template{variable}
	}
	separator := ""
	return spent.combine(templates, func(chosen []template) (int, error) {
		values := map[reference]string{}
		for i, r := range item.variables {
			values[r.unspelled()] = chosen[i].text()
		}
		if err := p.out.put(separator, item.start, false); err != nil {
			return 0, err
		}
		separator = ", "
		return item.end - item.start, p.paste(item.start, item.end, values)
	})
}

// unspelled drops how a variable was written, so that $v, ${v} and [[v]] are equal as keys of a map.
func (r reference) unspelled() reference { return reference{name: r.name, format: r.format} }

// paste copies a section of the text and puts in its raw variables. A variable in chosen gets only that value.
func (p rawWriter) paste(start, end int, chosen map[reference]string) error {
	for {
		r, at, found := p.nextRaw(p.text[:end], start)
		if err := p.out.put(p.text[start:at], start, true); err != nil || !found {
			return err
		}
		pasted, isChosen := chosen[r.unspelled()]
		if !isChosen {
			var err error
			if pasted, err = p.allValues(r, at); err != nil {
				return err
			}
		}
		if err := p.out.put(pasted, at, false); err != nil {
			return err
		}
		start = at + len(r.text)
	}
}

// allValues returns the text that replaces the raw variable at an offset, with all of its values.
func (p rawWriter) allValues(r reference, at int) (string, error) {
	values, known := p.query.Variables[r.name]
	if !known {
		return r.unconverted(), nil
	}
	if p.isCustomSQL(r) {
		return values[0], nil
	}
	after := p.text[at+len(r.text):]
	_, quotedOperand := p.operands[at-1]
	if quotedOperand && p.text[at-1] == '\'' && strings.HasPrefix(after, "'") && p.isAuto(r) && len(values) > 1 {
		return "", severalInString(r.text)
	}
	o := p.operands[at]
	if standsAlone := after == "" || strings.IndexByte(" \t\r\n,);", after[0]) >= 0; !standsAlone {
		return p.joined(r)
	}
	if err := p.checkOperand(r, o); err != nil {
		return "", err
	}
	if !p.isAuto(r) {
		return p.joined(r)
	}
	compared := p.comparedType(o, p.uses)
	if compared.Textual() && !slices.ContainsFunc(values, p.isSQL) {
		r.format = "sqlstring"
		return p.joined(r)
	}
	texts := slices.Clone(values)
	for i, value := range values {
		if typed, fits := p.typedLiteral(value, compared); fits {
			texts[i] = typed
		}
	}
	return strings.Join(texts, ","), nil
}

// isSQL reports whether a raw value can stand beside a text column as it is.
func (s Scope) isSQL(value string) bool {
	tokens, err := sqltext.Lex(s.dialect, value)
	code := tokens.Code()
	if err != nil || len(code) == 0 {
		return false
	}
	namesColumn := s.columns[strings.ToLower(code[len(code)-1].Text)].Textual() && (len(code) == 1 || code.At(1).Is("."))
	return namesColumn || slices.ContainsFunc(code, func(t sqltext.Token) bool {
		return t.Kind == sqltext.String || t.Kind == sqltext.QuotedName || t.Is("(", ",", "select", "null")
	})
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
