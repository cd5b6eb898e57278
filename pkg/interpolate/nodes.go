package interpolate

import (
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// path makes a path of a template whose variables have their values. Full says that it starts at root.
func (s Scope) path(parts template) (path sqltext.Path, full bool, err error) {
	for start := 0; start <= len(parts); {
		end := len(parts)
		if i := slices.IndexFunc(parts[start:], func(p part) bool { return p.role == dot }); i >= 0 {
			end = start + i
		}
		if path, err = s.appendNodes(path, parts[start:end]); err != nil {
			return nil, false, err
		}
		if len(path) > sqltext.MaxPathNodes {
			return nil, false, errTooManyNodes
		}
		if path[len(path)-1].Name == "" {
			if slices.ContainsFunc(parts[start:end], func(p part) bool { return p.role == value }) {
				return nil, false, &NoValue{messages.VariableLeavesNameEmpty.With(sqltext.Excerpt(parts.text()))}
			}
			return nil, false, messages.EmptyName.With(sqltext.Excerpt(parts.text()))
		}
		if s.dialect != sqltext.Table && strings.EqualFold(path[0].Name, "root") {
			full, path[0].Name = true, "root"
		}
		start = end + 1
	}
	return path, full, nil
}

// appendNodes adds what stands between two dots. That is one node, unless a value brings dots of its own.
func (s Scope) appendNodes(path sqltext.Path, parts template) (sqltext.Path, error) {
	if len(parts) > 0 && s.mayBeFullPath(path, parts[0]) {
		whole, err := sqltext.ParsePath(s.dialect, parts[0].text)
		if err != nil {
			return nil, err
		}
		if len(path) < len(whole) && path.Match(whole[:len(path)]) {
			last := &whole[len(whole)-1]
			rest, _ := s.node(parts[1:])
			last.Name += rest.Name
			last.Wild = last.Wild || rest.Wild
			return whole, nil
		}
	}
	node, hasBareDot := s.node(parts)
	whole := append(path, node)
	if !hasBareDot {
		return whole, nil
	}
	nodes, err := sqltext.ParseNodes(s.dialect, parts.text())
	if err != nil {
		return whole, nil // A text such as "No." can only be one name.
	}
	if s.nodeExists != nil {
		if exists, err := s.nodeExists(whole); exists || err != nil {
			return whole, err
		}
	}
	return append(path, nodes...), nil
}

// mayBeFullPath reports whether a part is a value that starts at root, in a place where a path can start.
func (s Scope) mayBeFullPath(before sqltext.Path, p part) bool {
	startsAtRoot := s.dialect != sqltext.Table && p.role == value && strings.HasPrefix(p.text, "root.")
	return startsAtRoot && (len(before) == 0 || p.splits)
}

// node joins parts into one node. hasBareDot says that a value with the format nodes has a dot outside quotes, and so
// may mean several nodes.
func (s Scope) node(parts template) (node sqltext.Node, hasBareDot bool) {
	var name strings.Builder
	inQuotes := false
	for _, p := range parts {
		text := p.text
		switch {
		case p.role == typed:
			node.Wild = node.Wild || strings.Contains(text, "*")
		case p.role == quoted || inQuotes || s.dialect == sqltext.Table:
			inQuotes = true
		default:
			parsed := sqltext.ParseNode(s.dialect, text)
			node.Wild = node.Wild || (parsed.Wild && sqltext.IsPattern(text))
			hasBareDot = hasBareDot || (p.splits && parsed.Name == text && strings.Contains(text, "."))
			if strings.HasPrefix(text, "`") {
				text = parsed.Name
			}
		}
		name.WriteString(text)
	}
	node.Name = name.String()
	return node, hasBareDot && !inQuotes
}
