package interpolate

import "github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"

// selectItem is an item of a select list, and its raw variables that have several values.
// Pasted as a list they would cut the item in two: $m * 2 would become v, w * 2.
type selectItem struct {
	start, end int
	variables  []reference
}

// listFunctions take a list of values in their parentheses, so a variable there does not repeat its select item.
var listFunctions = []string{"in", "coalesce", "concat", "greatest", "least"}

// repeatedItems finds the select items to write once for each value of a raw variable.
func (s Scope) repeatedItems(as atoms, clause string) []selectItem {
	code := as.withoutBlanks()
	var items []selectItem
	for i := 0; i < len(code); {
		opensList := code[i].Is("select") && !code.at(i-1).Is(".")
		if !opensList && (i > 0 || clause != "select") {
			i++
			continue
		}
		if opensList {
			i++
		}
		if next := code.at(i + 1); code.at(i).Is("last", "distinct") && (next.Kind != sqltext.Symbol || next.Is("*")) {
			i++
		}
		for more := true; more; {
			var item selectItem
			item, i = s.readItem(code, i)
			if len(item.variables) > 0 {
				items = append(items, item)
			}
			if more = code.at(i).Is(","); more {
				i++
			}
		}
		i = max(i, 1)
	}
	return items
}

// readItem reads the item that starts at code[i], and returns the index after it.
// An item with a subquery ends at that SELECT, and is not repeated.
func (s Scope) readItem(code atoms, i int) (selectItem, int) {
	item := selectItem{start: code.at(i).Start}
	// takesList has an entry for each open parenthesis.
	var takesList []bool
	for ; i < len(code); i++ {
		a, next := code[i], code.at(i+1)
		opensFrom := a.Is("from") && (s.dialect == sqltext.Table || next.class != plain || next.Is("root"))
		switch {
		case len(takesList) == 0 && (opensFrom || a.Is(",", ")", ";")):
			return item, i
		case a.Is("select") && s.dialect == sqltext.Table:
			return selectItem{}, i
		case a.Is("("):
			// In max_by($m) the values are the two arguments, and in max_by(time, $m) each is the second.
			bothArguments := code.at(i-1).Is(twoColumnFunctions...) && code.at(i+2).Is(")")
			takesList = append(takesList, bothArguments || code.at(i-1).Is(listFunctions...))
		case a.Is(")"):
			takesList = takesList[:len(takesList)-1]
		case len(takesList) > 0 && takesList[len(takesList)-1] && code[i-1].Is("(", ",") && next.Is(")", ","):
		case s.repeatsItem(a):
			item.variables = append(item.variables, a.ref)
		}
		item.end = a.End()
	}
	return item, i
}

func (s Scope) repeatsItem(a atom) bool {
	if a.class != varies || a.call == nil || !s.isRaw(a.ref) {
		return false
	}
	return (s.isAuto(a.ref) || a.ref.format == "raw") && len(s.query.Variables[a.ref.name]) > 1
}
