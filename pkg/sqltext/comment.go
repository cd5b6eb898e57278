package sqltext

import (
	"strings"
	"unicode/utf8"
)

// opensComment reports whether the mark, -- or /*, stands at the offset and opens a comment.
//
// In the tree model v--1 is arithmetic, and v/*2 divides by a wildcard. So there a mark
// that follows code on its line opens a comment only before white space.
func (d Dialect) opensComment(text string, at int, mark string) bool {
	rest, found := strings.CutPrefix(text[at:], mark)
	if !found || d == Table {
		return found
	}
	if !d.followsCode(text[:at]) {
		return true
	}
	if mark == "--" {
		// A ruler of dashes is one mark.
		if strings.HasSuffix(text[:at], "-") {
			return false
		}
		rest = strings.TrimLeft(rest, "-")
	}
	next, _ := utf8.DecodeRuneInString(rest)
	return d.space(next) || (rest == "" && mark == "--")
}

// followsCode is false at the start of a line or a statement, and just after a block comment.
func (d Dialect) followsCode(before string) bool {
	before = strings.TrimRightFunc(before, func(r rune) bool { return insideLine(r) && d.space(r) })
	last, _ := utf8.DecodeLastRuneInString(before)
	return before != "" && insideLine(last) && last != ';' && !strings.HasSuffix(before, "*/")
}

func insideLine(r rune) bool { return r != '\n' && r != '\r' }
