package sqltext

import (
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Path is a tree path or pattern. A full path's first node is root.
type Path []Node

// ParsePath reads a full path: a typed pattern, or a path as the server prints
// it. Backticks are needed only around a name that holds a dot or a *.
func ParsePath(d Dialect, text string) (Path, error) {
	path, err := ParseNodes(d, text)
	if err != nil {
		return nil, err
	}
	if !strings.EqualFold(path[0].Name, "root") {
		return nil, messages.PathNotFromRoot.With(Excerpt(text))
	}
	path[0].Name = "root"
	return path, nil
}

// ParseNodes is ParsePath for a run of nodes that need not start at root.
func ParseNodes(d Dialect, text string) (Path, error) {
	path := make(Path, 0, min(strings.Count(text, ".")+1, MaxPathNodes))
	for rest := strings.TrimFunc(text, d.space); ; {
		if len(path) == MaxPathNodes {
			return nil, messages.LongPath.With(Excerpt(text), MaxPathNodes)
		}
		end := strings.IndexByte(rest, '.')
		if end < 0 {
			end = len(rest)
		}
		if quoted := strings.HasPrefix(rest, "`"); quoted || strings.HasPrefix(rest, `"`) {
			rules := d
			if quoted {
				rules = Tree
			}
			if end = rules.quoted(rest); end < 0 || (end < len(rest) && rest[end] != '.') {
				return nil, messages.QuoteInsideNode.With(Excerpt(text))
			}
		}
		if node := rest[:end]; node == "" || node == "``" {
			return nil, messages.EmptyNodeInPath.With(Excerpt(text))
		}
		path = append(path, ParseNode(d, rest[:end]))
		if end == len(rest) {
			return path, nil
		}
		rest = rest[end+1:]
	}
}

// SQL returns the path as it is safe to write in any clause. A first node
// named root is the tree's root; Suffix takes it for a name.
func (p Path) SQL(d Dialect) (string, error) { return p.full(d, Node.SQL) }

// Suffix returns the nodes as they stand in a select list, below a FROM prefix.
func (p Path) Suffix(d Dialect) (string, error) { return p.join(d, Node.SQL) }

// QuotedSQL is SQL by the rules of Node.QuotedSQL.
func (p Path) QuotedSQL(d Dialect) (string, error) { return p.full(d, Node.QuotedSQL) }

// QuotedSuffix is Suffix by the rules of Node.QuotedSQL.
func (p Path) QuotedSuffix(d Dialect) (string, error) { return p.join(d, Node.QuotedSQL) }

func (p Path) full(d Dialect, write func(Node, Dialect) (string, error)) (string, error) {
	if len(p) == 0 || p[0].Name != "root" {
		return p.join(d, write)
	}
	if len(p) == 1 {
		return "root", nil
	}
	rest, err := p[1:].join(d, write)
	return "root." + rest, err
}

func (p Path) join(d Dialect, write func(Node, Dialect) (string, error)) (string, error) {
	nodes := make([]string, len(p))
	for i, node := range p {
		var err error
		if nodes[i], err = write(node, d); err != nil {
			return "", err
		}
	}
	return strings.Join(nodes, "."), nil
}

// String returns the path as a 2.x server prints it.
func (p Path) String() string {
	text := make([]byte, 0, 128)
	for i, node := range p {
		if i > 0 {
			text = append(text, '.')
		}
		text = append(text, node.String()...)
	}
	return string(text)
}

// Wild reports whether the path holds a wildcard.
func (p Path) Wild() bool {
	return slices.ContainsFunc(p, func(n Node) bool { return n.Wild })
}

// Match reports whether the pattern matches a series: * is one node, and ** one or more.
func (p Path) Match(series Path) bool {
	// reached[i] says that the nodes so far can match series[:i].
	reached := make([]bool, len(series)+1)
	reached[0] = true
	for _, node := range p {
		deep := node.Wild && node.Name == "**"
		previous := reached[0]
		reached[0] = false
		for i, name := range series {
			matches := (previous && node.Match(name.Name)) || (deep && reached[i])
			previous, reached[i+1] = reached[i+1], matches
		}
	}
	return reached[len(series)]
}
