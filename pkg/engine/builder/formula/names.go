package formula

import (
	"regexp"
	"strings"
)

const (
	dot        = `[.．。]`
	quotedName = "`([^`]|``)+`"
	// nodeText is what a path's node is made of, but for a *.
	nodeText = `(` + quotedName + `|` + variable + `|\{[^{}]+\}|[\pL\pN_])`
	// namePart is a table, a signal or a field.
	namePart = `(` + quotedName + `|[\pL_][\pL\pN_]*)`
)

var (
	nodeForm = regexp.MustCompile(`^` + dot + `([*＊]` + nodeText + `*|` + nodeText + `+)`)
	// starInNode is the rest of a node that another one follows.
	starInNode = regexp.MustCompile(`^([*＊](` + nodeText + `*))` + dot + `[^\d\s]`)
	dottedForm = regexp.MustCompile(`^` + namePart + `(` + dot + namePart + `)+`)
	quotedPart = regexp.MustCompile(quotedName)
)

// leadingPath returns the path that a text starts with, or "". A * belongs to it at a node's start, and inside any node
// but the last. Elsewhere it multiplies, as in root.a.b*2 and root.a.b*root.a.c.
func leadingPath(text string) string {
	const root = "root"
	if !strings.HasPrefix(text, root) {
		return ""
	}
	end := len(root)
	for node := nodeForm.FindString(text[end:]); node != ""; node = nodeForm.FindString(text[end:]) {
		end += len(node)
		if star := starInNode.FindStringSubmatch(text[end:]); star != nil && star[2] != root {
			end += len(star[1])
		}
	}
	if end == len(root) {
		return ""
	}
	return text[:end]
}

func unquote(name string) string { return strings.ReplaceAll(name[1:len(name)-1], "``", "`") }
