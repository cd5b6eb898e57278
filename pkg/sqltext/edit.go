package sqltext

import (
	"cmp"
	"slices"
)

// Edit is a stretch of a text, and what to write in its place.
type Edit struct {
	Start, End int
	Text       string
}

// SortedEdits returns edits in the order of the text. An insertion comes before the stretch that starts at its place.
func SortedEdits(edits []Edit) []Edit {
	return slices.SortedStableFunc(slices.Values(edits), func(a, b Edit) int { return cmp.Or(a.Start-b.Start, a.End-b.End) })
}

// Insertion is the edit that adds text at an offset.
func Insertion(at int, text string) Edit { return Edit{Start: at, End: at, Text: text} }
