package sqltext

// Edit is a stretch of a text, and what to write in its place.
type Edit struct {
	Start, End int
	Text       string
}

// Insertion is the edit that adds text at an offset.
func Insertion(at int, text string) Edit { return Edit{Start: at, End: at, Text: text} }
