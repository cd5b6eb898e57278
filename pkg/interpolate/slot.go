package interpolate

import (
	"regexp"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// slot is a path, name or value that still has variables in it, such as root.$site.temp, with its place.
type slot struct {
	parts   template
	place   place
	operand operand
	// compared is the type of the column beside a value. Beside text, even a number, a duration or a boolean is a string.
	compared column.Type
}

var (
	constant = regexp.MustCompile(`^(?i:true|false|(\d+(y|mo|w|d|h|ms|us|ns|m|s))+)$`)
	padded   = regexp.MustCompile(`^0\d`)
	simple   = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_]*$`)
	// Before a parenthesis, these words would be read as syntax and not as a function.
	syntax = strings.Fields(`select from where and or not in into as by on using join distinct all any some exists
		case when then else like between values having limit offset fill union intersect except is with table`)
)

// newSlot makes a slot. Its own shape can overrule the place: a.$b is a path wherever it stands.
func (s Scope) newSlot(text string, at place, o operand) (slot, error) {
	parts, err := s.splitPath(text)
	isName := slices.ContainsFunc(parts, func(p part) bool { return p.role == quoted || strings.HasPrefix(p.key, "{") })
	dotted := slices.ContainsFunc(parts, func(p part) bool { return p.role == dot })
	if at != rootPlace && (isName || (dotted && (text[0] < '0' || text[0] > '9'))) {
		at = namePlace
	}
	if err == nil && at == literalPlace {
		// As a literal, a value that lists paths is one string.
		parts, err = s.split(text)
	}
	return slot{parts: parts, place: at, operand: o, compared: column.Unknown}, err
}

// check refuses a variable that has too few or too many values for the slot. A name may
// have several where its group is repeated.
func (p slot) check(repeated bool) error {
	if p.place != literalPlace {
		return p.parts.check(repeated)
	}
	if p.operand.listed {
		return nil
	}
	for _, one := range p.parts {
		if one.key == "" {
			continue
		}
		if err := p.operand.check(one); err != nil {
			return err
		}
	}
	return p.parts.check(true)
}

// render writes a slot whose variables have their values, quoted as its place needs.
func (s Scope) render(at place, parts template) (string, error) {
	text := parts.text()
	// A pasted value often has white space around it, which matters only in a string or a name.
	word := strings.TrimSpace(text)
	asItIs := sqltext.IsNumber(word) || constant.MatchString(word)
	switch {
	case at == literalPlace && asItIs, at == operandPlace && asItIs && !padded.MatchString(word):
		return word, nil
	case at == literalPlace:
		return sqltext.QuoteString(s.dialect, text)
	case at == functionPlace && simple.MatchString(word) && !slices.Contains(syntax, strings.ToLower(word)):
		return word, nil
	case at == functionPlace:
		return "", messages.NotAFunctionName.With(sqltext.Excerpt(text))
	case s.dialect != sqltext.Table && strings.EqualFold(text, "time"):
		return text, nil // No series can have this name.
	}
	path, full, err := s.path(parts)
	switch {
	case err != nil:
		return "", err
	case s.dialect == sqltext.Table:
		names := make([]string, len(path))
		for i, node := range path {
			names[i] = sqltext.QuoteName(node.Name)
		}
		return strings.Join(names, "."), nil
	case full && (len(path) > 1 || at == rootPlace):
		return path.SQL(s.dialect)
	}
	// With no dot before it, a pattern such as or* would be read as a keyword.
	if slices.Contains(syntax, strings.ToLower(strings.Trim(path[0].Name, "*"))) {
		path[0].Wild = false
	}
	return path.Suffix(s.dialect)
}

// renderString puts variables into a string literal.
func (s Scope) renderString(token sqltext.Token) (string, error) {
	parts, err := s.splitQuoted(token)
	if err != nil || len(parts) == 1 {
		return token.Text, err
	}
	quote := token.Text[:1]
	var inner strings.Builder
	for _, p := range parts {
		if p.key == "" {
			inner.WriteString(p.text)
			continue
		}
		if len(p.options) > 1 && !strings.HasSuffix(p.key, ":csv") {
			return "", severalInString(p.text)
		}
		for i, option := range p.options {
			literal, err := sqltext.Enclose(s.dialect, option.text(), quote[0])
			if err != nil {
				return "", err
			}
			if inner.Len()+len(literal) > sqltext.MaxBytes {
				return "", sqltext.ErrTooLong
			}
			inner.WriteString(strings.Repeat(",", min(i, 1)) + literal[1:len(literal)-1])
		}
		if p.key == searchFilter+":" {
			inner.WriteString("%")
		}
	}
	// On the old servers, a backslash typed before a variable could escape what the value starts with.
	text := quote + inner.String() + quote
	if whole, err := sqltext.Next(s.dialect, text, 0); err != nil || whole.Text != text {
		return "", messages.CannotQuoteVariables.With(sqltext.Excerpt(token.Text))
	}
	return text, nil
}

func severalInString(variable string) error {
	return messages.SeveralValuesInString.With(variable)
}
