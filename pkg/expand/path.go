package expand

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// listForm matches {a,b}. Commas and braces inside backticks or ${…} do not count.
var listForm = regexp.MustCompile(`^\{` + listItem + `(?:,` + listItem + `)+\}`)

var leadingItem = regexp.MustCompile(`^` + listItem)

const listItem = "(?:`[^`]*`|\\$\\{[^{}]*\\}|[^{},`'();\n])+"

// splitPath cuts a path, or the table model's db.table, into nodes, variables and {a,b} lists.
func (s Scope) splitPath(text string) (template, error) {
	if len(text) > sqltext.MaxBytes {
		return nil, sqltext.ErrTooLong
	}
	var parts template
	for at := 0; at < len(text); {
		more, size, err := s.pathParts(text[at:], at == 0 || text[at-1] == '.')
		if err != nil {
			return nil, err
		}
		parts, at = append(parts, more...), at+size
	}
	return parts, nil
}

// pathParts reads the parts that text starts with, and says how many bytes they take.
func (s Scope) pathParts(text string, startsNode bool) (template, int, error) {
	if r, ok := s.variable(text); ok {
		p, err := s.varying(r)
		if err == nil && r.format == "raw" {
			p, err = s.rawPaths(p)
		}
		return template{p}, len(r.text), err
	}
	if r, ok := leadingReference(text); ok && startsNode && !s.dollarNames() {
		return nil, 0, noValue(r, "")
	}
	if list := s.leadingList(text); list != "" {
		p, err := s.list(list)
		return template{p}, len(list), err
	}
	if text[0] == '.' {
		return template{{text: ".", role: dot}}, 1, nil
	}
	if text[0] != '`' && text[0] != '"' || !startsNode {
		size := 1 + strings.IndexAny(text[1:]+".", ".${[")
		return template{{text: text[:size]}}, size, nil
	}
	// Backticks may be typed on any server. On the old ones, double quotes are part of the name.
	keepsQuotes, rules := text[0] == '"' && s.dialect != sqltext.Tree && s.dialect != sqltext.Table, sqltext.Tree
	if keepsQuotes {
		rules = s.dialect
	}
	token, err := sqltext.Next(rules, text, 0)
	if err != nil {
		return nil, 0, fmt.Errorf("A path has a quote that is never closed: %s", sqltext.Excerpt(text))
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

// rawPaths reads each value of a raw variable as if it had been typed.
func (s Scope) rawPaths(p part) (part, error) {
	s.query.Variables = nil
	values := p.options
	p.options = make([]template, len(values))
	for i, option := range values {
		var err error
		if p.options[i], err = s.splitPath(option.text()); err != nil {
			return part{}, err
		}
	}
	return p, nil
}

// path joins filled-in parts into nodes. Full says that they start at the tree's root.
func (s Scope) path(parts template) (path sqltext.Path, full bool, err error) {
	path = sqltext.Path{{}}
	inQuotes := false
	for i, p := range parts {
		node := &path[len(path)-1]
		switch {
		case p.role == dot:
			path, inQuotes = append(path, sqltext.Node{}), false
		case p.role == typed:
			node.Name, node.Wild = node.Name+p.text, node.Wild || strings.Contains(p.text, "*")
		case p.role == quoted || inQuotes || s.dialect == sqltext.Table:
			node.Name, inQuotes = node.Name+p.text, true
		case i == 0 && strings.HasPrefix(p.text, "root."):
			if path, err = sqltext.ParsePath(s.dialect, p.text); err != nil {
				return nil, false, err
			}
		case strings.HasPrefix(p.text, "`"):
			node.Name += sqltext.ParseNode(s.dialect, p.text).Name
		default:
			node.Name, node.Wild = node.Name+p.text, node.Wild || p.text == "*" || p.text == "**"
		}
	}
	for _, node := range path {
		if node.Name == "" {
			return nil, false, fmt.Errorf("%q has an empty name. Look for a doubled dot, or a variable whose value is empty.", sqltext.Excerpt(parts.text()))
		}
	}
	if full = s.dialect != sqltext.Table && strings.EqualFold(path[0].Name, "root"); full {
		path[0].Name = "root"
	}
	return path, full, nil
}
