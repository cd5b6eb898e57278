package interpolate

import (
	"iter"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

const maxBraceDepth = 8

var (
	errTooManyNodes = messages.TooManyPathNodes.With(sqltext.MaxPathNodes)
	errDeepBraces   = messages.BracesTooDeep.With(maxBraceDepth)
)

// CheckPathSize refuses a path, as it was typed, that has too many nodes or nests its braces too deep.
func CheckPathSize(text string) error {
	nodes := 1
	// opened holds the count of nodes at each open brace, since each item of a list goes on from there.
	var opened []int
	for _, r := range outsideQuotes(text) {
		switch {
		case r == '.':
			nodes++
		case r == '{':
			opened = append(opened, nodes)
		case r == ',' && len(opened) > 0:
			nodes = opened[len(opened)-1]
		case r == '}' && len(opened) > 0:
			opened = opened[:len(opened)-1]
		}
		if nodes > sqltext.MaxPathNodes {
			return errTooManyNodes
		}
		if len(opened) > maxBraceDepth {
			return errDeepBraces
		}
	}
	return nil
}

// SplitOutside cuts a path pattern at a separator, except in quotes and braces.
func SplitOutside(text string, separator rune) []string {
	var pieces []string
	start, depth := 0, 0
	for i, r := range outsideQuotes(text) {
		switch {
		case r == '{':
			depth++
		case r == '}':
			depth--
		case r == separator && depth == 0:
			pieces, start = append(pieces, text[start:i]), i+1
		}
	}
	return append(pieces, text[start:])
}

// splitPathList cuts root.a.b,root.a.c into its paths. Any other comma is part of a name.
func splitPathList(text string) []string {
	pieces := SplitOutside(text, ',')
	var paths []string
	start := 0
	for i := 1; i <= len(pieces); i++ {
		if i == len(pieces) || strings.HasPrefix(strings.TrimSpace(pieces[i]), "root.") {
			paths = append(paths, strings.TrimSpace(strings.Join(pieces[start:i], ",")))
			start = i
		}
	}
	return paths
}

// outsideQuotes yields the characters that are not in backticks or double quotes, with their offsets.
func outsideQuotes(text string) iter.Seq2[int, rune] {
	return func(yield func(int, rune) bool) {
		quote := rune(0)
		for i, r := range text {
			switch {
			case quote != 0:
				if r == quote {
					quote = 0
				}
			case r == '`' || r == '"':
				quote = r
			case !yield(i, r):
				return
			}
		}
	}
}
