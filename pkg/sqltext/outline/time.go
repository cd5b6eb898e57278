package outline

import (
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// isTime reports whether tokens are the tree model's time, whose two names no series can have.
func isTime(tokens sqltext.Tokens) bool { return len(tokens) == 1 && tokens[0].Is("time", "timestamp") }

// GivesTime reports whether an expression of the tree model gives the time of a point.
func (e Expression) GivesTime() bool {
	call := e.whole
	if !call.At(1).Is("(") || !closes(call[1:]) {
		return false
	}
	arguments := splitList(call[2 : len(call)-1])
	return call[0].Is("min_time", "max_time") || (call[0].Is("min_by", "max_by") && len(arguments) > 0 && isTime(arguments[0]))
}

// SelectsTime reports whether the select list of the tree model names the time, and whether it names nothing else.
func (o Outline) SelectsTime() (named, alone bool) {
	if o.Dialect == sqltext.Table || slices.ContainsFunc(o.Items, func(item Item) bool { return len(item.whole) == 0 }) {
		return false, false
	}
	named = slices.ContainsFunc(o.Items, func(item Item) bool { return isTime(item.whole) })
	return named, named && !slices.ContainsFunc(o.Items, func(item Item) bool { return !isTime(item.whole) })
}

// WithoutTime returns the outline's statement with spaces in place of the items that are the time.
// All else keeps its place, so that an error's position holds.
func (o Outline) WithoutTime(sql string) string {
	out := []byte(sql)
	blank := func(from, to int) {
		for i := from; i < to; i++ {
			if !strings.ContainsRune("\r\n", rune(out[i])) {
				out[i] = ' '
			}
		}
	}
	leads := true
	for i, item := range o.Items {
		switch {
		case !isTime(item.whole):
			leads = false
		case leads:
			blank(item.start, o.Items[i+1].start)
		default:
			blank(o.Items[i-1].end, item.end)
		}
	}
	return string(out)
}
