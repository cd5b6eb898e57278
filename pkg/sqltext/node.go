package sqltext

import (
	"regexp"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Node is one level of a tree path.
type Node struct {
	// Name has no backticks. On 0.12 and 0.13, double quotes are part of a name.
	Name string
	// Wild is set for *, ** and a bare node that holds a *.
	Wild bool
}

// The two plain wildcards.
var (
	AnyNode  = Node{Name: "*", Wild: true}
	AnyDepth = Node{Name: "**", Wild: true}
)

const nameClass = `[0-9A-Za-z_\x{2E80}-\x{9FFF}]`

var (
	// The server keeps backticks on whatever Java would read as a number.
	javaNumber = regexp.MustCompile(`^\d+([eE]\d+)?[dDfF]?$|^\d+[lL]$`)
	wildNode   = regexp.MustCompile(`^(\*\*?|\*` + nameClass + `+\*?|` + nameClass + `+\*)$`)
	wildNode12 = regexp.MustCompile(`^(` + nameClass + `(` + nameClass + `|-)*)?\*$`)
	reserved12 = regexp.MustCompile(`^(?i:root|and|or|not|in|as|like|order|top|contains?|&&?)$`)
	bareNode12 = regexp.MustCompile(`^-\d+$|^[^-:]`)
)

// ParseNode reads one node as people write it: in backticks, a wildcard, or
// else a name, whatever characters it holds.
func ParseNode(d Dialect, text string) Node {
	if len(text) > 2 && text[0] == '`' && oneToken(Tree, text) {
		return Node{Name: Token{Kind: QuotedName, Text: text}.Name()}
	}
	if len(text) > 2 && text[0] == '"' && oneToken(d, text) {
		if d == Tree {
			text = Token{Kind: String, Text: text}.Name()
		}
		return Node{Name: text}
	}
	return Node{Name: text, Wild: strings.Contains(text, "*")}
}

// IsPattern reports whether some IoTDB can match a node by this text, as by fan*. It cannot by a*b.
func IsPattern(text string) bool { return wildNode.MatchString(text) || wildNode12.MatchString(text) }

// SQL returns the node as it is safe to write in any clause.
func (n Node) SQL(d Dialect) (string, error) {
	switch {
	case n.Name == "":
		return "", messages.EmptyNode
	case n.Wild && d == Tree012 && !wildNode12.MatchString(n.Name):
		return "", messages.WildcardNeedsLaterServer.With(Excerpt(n.Name))
	case n.Wild && d != Tree012 && !wildNode.MatchString(n.Name):
		return "", messages.UnmatchableNode.With(Excerpt(n.Name))
	case n.Wild, d != Tree && n.doubleQuoted(d):
		return n.Name, nil
	case d == Tree012 && span(n.Name, d.nameChar) == len(n.Name) && bareNode12.MatchString(n.Name) &&
		!reserved12.MatchString(n.Name):
		return n.Name, nil
	case d == Tree012:
		return Enclose(d, n.Name, '"')
	case n.plain() && !digit(rune(n.Name[0])) && !d.reserves(n.Name):
		return n.Name, nil
	default:
		return Enclose(d, n.Name, '`')
	}
}

// QuotedSQL is SQL for statements that nobody edits. From 1.0 on it puts every name in backticks, since each
// release reserves more words.
func (n Node) QuotedSQL(d Dialect) (string, error) {
	if d != Tree || n.Wild || n.Name == "" {
		return n.SQL(d)
	}
	return Enclose(d, n.Name, '`')
}

// MayBeKeyword reports whether the node is a pattern, such as *time*, whose name some release reserves.
// Backticks would make its * literal.
func (n Node) MayBeKeyword(d Dialect) bool { return n.Wild && d.reserves(strings.Trim(n.Name, "*")) }

// String returns the node as a 2.x server prints it.
func (n Node) String() string {
	if n.Wild || (n.plain() && (!digit(rune(n.Name[0])) || !javaNumber.MatchString(n.Name))) {
		return n.Name
	}
	return "`" + strings.ReplaceAll(n.Name, "`", "``") + "`"
}

func (n Node) plain() bool { return n.Name != "" && span(n.Name, plainChar) == len(n.Name) }

func (n Node) doubleQuoted(d Dialect) bool {
	return len(n.Name) > 2 && n.Name[0] == '"' && oneToken(d, n.Name)
}

// Match reports whether the node, as a pattern, matches a name.
func (n Node) Match(name string) bool {
	if !n.Wild {
		return n.Name == name
	}
	parts := strings.Split(n.Name, "*")
	rest, found := strings.CutPrefix(name, parts[0])
	if len(parts) == 1 {
		return found && rest == ""
	}
	for _, part := range parts[1 : len(parts)-1] {
		if !found {
			return false
		}
		_, rest, found = strings.Cut(rest, part)
	}
	return found && strings.HasSuffix(rest, parts[len(parts)-1])
}
