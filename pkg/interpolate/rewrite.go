package interpolate

import (
	"sort"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// rewrite builds a text from pieces of another, and remembers where each came from.
type rewrite struct {
	out   strings.Builder
	marks origins
}

// origins maps offsets of a rewritten text to its source.
type origins []origin

type origin struct {
	out, in int
	// copied says that the piece is the source's own text, so that offsets inside it carry over.
	copied bool
}

func (w *rewrite) put(text string, in int, copied bool) error {
	if w.out.Len()+len(text) > sqltext.MaxBytes {
		return sqltext.ErrTooLong
	}
	n := len(w.marks)
	if n == 0 || !copied || !w.marks[n-1].copied || w.marks[n-1].out-w.marks[n-1].in != w.out.Len()-in {
		w.marks = append(w.marks, origin{out: w.out.Len(), in: in, copied: copied})
	}
	w.out.WriteString(text)
	return nil
}

// insert adds a value, and keeps it from forming a comment with the text before it, as -1 would in v-$x.
func (w *rewrite) insert(text string, in int) error {
	so := w.out.String()
	joinsDash := strings.HasPrefix(text, "-") && strings.HasSuffix(so, "-") && !strings.HasSuffix(so, "--")
	if joinsDash || (strings.HasPrefix(text, "*") && strings.HasSuffix(so, "/")) {
		text = " " + text
	}
	return w.put(text, in, false)
}

// applyEdits takes edits that do not overlap, in any order.
func applyEdits(text string, edits []sqltext.Edit) (*rewrite, error) {
	w, start := &rewrite{}, 0
	for _, edit := range sqltext.SortedEdits(edits) {
		if err := w.put(text[start:edit.Start], start, true); err != nil {
			return nil, err
		}
		if err := w.put(edit.Text, edit.Start, false); err != nil {
			return nil, err
		}
		start = edit.End
	}
	return w, w.put(text[start:], start, true)
}

// find returns the index of the piece that holds an offset, or -1.
func (o origins) find(offset int) int {
	return sort.Search(len(o), func(i int) bool { return o[i].out > offset }) - 1
}

// isCopied reports whether an offset lies in the source's own text.
func (o origins) isCopied(offset int) bool {
	i := o.find(offset)
	return i < 0 || o[i].copied
}

func (o origins) source(offset int) int {
	i := o.find(offset)
	if i < 0 {
		return 0
	}
	if o[i].copied {
		return o[i].in + offset - o[i].out
	}
	return o[i].in
}
