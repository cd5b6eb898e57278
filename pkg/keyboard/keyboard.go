// Package keyboard reads the characters that a Chinese input method or a word processor gives in place of ASCII.
package keyboard

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// Plain returns a text with PlainRune for each character. It suits text that holds no names, such as a number.
func Plain(text string) string { return strings.Map(PlainRune, text) }

// PlainRune returns the ASCII character that r stands for, or else r.
func PlainRune(r rune) rune {
	switch {
	case r < utf8.RuneSelf:
		return r
	case r == '。':
		return '.'
	case r == '−':
		return '-'
	}
	if folded := width.LookupRune(r).Folded(); folded != 0 && folded < utf8.RuneSelf {
		return folded
	}
	return r
}

// IsPlain reports whether r stands for no other character.
func IsPlain(r rune) bool { return PlainRune(r) == r }
