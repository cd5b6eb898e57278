package catalog

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/keyboard"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// List is the whole of a result or, if Partial, some of it.
type List[T any] struct {
	Items   []T
	Partial bool
}

func first[T any](items []T, limit int) List[T] {
	return List[T]{Items: items[:min(limit, len(items))], Partial: len(items) > limit}
}

// sortedNames returns the distinct names in the order of CompareNames.
func sortedNames(names []string) []string {
	slices.SortFunc(names, CompareNames)
	return slices.Compact(names)
}

// CompareNames orders names as people do: pump2 before pump10, and letter case last.
func CompareNames(a, b string) int {
	x, y := a, b
	for x != "" && y != "" {
		var order int
		if m, n := digits(x), digits(y); m > 0 && n > 0 {
			p, q := strings.TrimLeft(x[:m], "0"), strings.TrimLeft(y[:n], "0")
			order, x, y = cmp.Or(cmp.Compare(len(p), len(q)), cmp.Compare(p, q)), x[m:], y[n:]
		} else {
			p, m := utf8.DecodeRuneInString(x)
			q, n := utf8.DecodeRuneInString(y)
			order, x, y = cmp.Compare(unicode.ToLower(p), unicode.ToLower(q)), x[m:], y[n:]
		}
		if order != 0 {
			return order
		}
	}
	return cmp.Or(cmp.Compare(len(x), len(y)), cmp.Compare(a, b))
}

func digits(text string) int {
	n := 0
	for n < len(text) && text[n] >= '0' && text[n] <= '9' {
		n++
	}
	return n
}

func comparePaths(a, b sqltext.Path) int {
	return slices.CompareFunc(a, b, func(x, y sqltext.Node) int {
		if x == y {
			return 0
		}
		return CompareNames(x.Name, y.Name)
	})
}

// ContainsText reports whether a name holds a text, in any letter case.
func ContainsText(name, text string) bool {
	return text == "" || strings.Contains(strings.ToLower(keyboard.Plain(name)), strings.ToLower(keyboard.Plain(text)))
}
