package interpolate

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// listForm matches {a,b} and {a}. Commas and braces inside backticks or ${…} do not count.
var listForm = regexp.MustCompile(`^\{` + listItem + `(?:,` + listItem + `)*\}`)

var leadingItem = regexp.MustCompile(`^` + listItem)

const listItem = "(?:`[^`]*`|\\$\\{[^{}]*\\}|[^{},`'();\n])+"

// splitPath cuts a path, or the table model's db.table, into nodes, variables and {a,b} lists.
func (s Scope) splitPath(text string) (template, error) {
	if len(text) > sqltext.MaxBytes {
		return nil, sqltext.ErrTooLong
	}
	if err := CheckPathSize(text); err != nil {
		return nil, err
	}
	var parts template
	inBraces := false
	for at := 0; at < len(text); {
		more, size, err := s.pathParts(text[at:], at == 0 || text[at-1] == '.')
		if err != nil {
			return nil, err
		}
		switch first := more[0]; {
		case first.role == typed && first.key == "":
			inBraces = (inBraces || first.text[0] == '{') && !strings.Contains(first.text, "}")
		case inBraces && strings.HasPrefix(first.key, "{"):
			return nil, messages.NestedPathList.With(sqltext.Excerpt(text))
		}
		parts, at = append(parts, more...), at+size
	}
	return parts, nil
}

// pathParts reads the parts that text starts with, and says how many bytes they take.
func (s Scope) pathParts(text string, startsNode bool) (template, int, error) {
	if r, ok := s.variable(text); ok {
		p, err := s.pathVariable(r)
		return template{p}, len(r.text), err
	}
	if r, ok := leadingReference(text); ok && startsNode && !s.dollarNames() {
		return nil, 0, noValue(r, "")
	}
	if r, ok := leadingReference(text); ok && r.format == "nodes" {
		return template{{text: r.unconverted()}}, len(r.text), nil
	}
	if list := s.leadingList(text); list != "" {
		p, err := s.list(list)
		return template{p}, len(list), err
	}
	if text[0] == '.' {
		return template{{text: ".", role: dot}}, 1, nil
	}
	if text[0] != '`' && text[0] != '"' || !startsNode {
		size := len(text)
		if i := strings.IndexAny(text[1:], ".${["); i >= 0 {
			size = 1 + i
		}
		return template{{text: text[:size]}}, size, nil
	}
	// Backticks may be typed on any server. On the old ones, double quotes are part of the name.
	keepsQuotes, rules := text[0] == '"' && s.dialect != sqltext.Tree && s.dialect != sqltext.Table, sqltext.Tree
	if keepsQuotes {
		rules = s.dialect
	}
	token, err := sqltext.Next(rules, text, 0)
	if err != nil {
		return nil, 0, messages.UnclosedPathQuote.With(sqltext.Excerpt(text))
	}
	name := token.Name()
	if keepsQuotes {
		name = token.Text
	}
	parts, err := s.split(name)
	for i := range parts {
		parts[i].role = quoted
	}
	return parts, len(token.Text), err
}

func (s Scope) leadingList(text string) string {
	if s.dialect == sqltext.Table || text[0] != '{' {
		return ""
	}
	return listForm.FindString(text)
}

func (s Scope) list(text string) (part, error) {
	// Two lists that read the same still vary on their own.
	p := part{text: text, key: fmt.Sprintf("{%d", len(s.options))}
	s.options[p.key] = nil
	for rest := text[1:]; rest != ""; {
		item := leadingItem.FindString(rest)
		option, err := s.splitPath(strings.TrimSpace(item))
		if err != nil {
			return part{}, err
		}
		p.options, rest = append(p.options, option), rest[len(item)+1:]
	}
	return p, nil
}

// pathVariable expands a variable inside a path. A value that lists full paths gives each of them, and a raw value is
// read as if it had been typed.
func (s Scope) pathVariable(r reference) (part, error) {
	p, err := s.varying(r)
	if err != nil {
		return part{}, err
	}
	values := p.options
	p.key += ":path"
	if options, known := s.options[p.key]; known {
		p.options = options
		return p, nil
	}
	p.options = make([]template, 0, len(values))
	s.query.Variables = nil
	for _, one := range values {
		texts := []string{one.text()}
		if s.dialect != sqltext.Table && strings.HasPrefix(texts[0], "root.") {
			texts = splitPathList(texts[0])
		}
		for _, text := range texts {
			if r.name == searchFilter {
				text += "*"
			}
			option := template{{text: text, role: value, splits: s.splitsValues || r.format == "nodes"}}
			if r.format == "raw" {
				if option, err = s.splitPath(text); err != nil {
					return part{}, err
				}
			}
			p.options = append(p.options, option)
		}
	}
	s.options[p.key] = p.options
	return p, nil
}
