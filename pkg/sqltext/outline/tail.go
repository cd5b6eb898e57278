package outline

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Tail holds the clauses that work on a query's whole result. If the query is run in parts, they apply once the
// parts are joined.
type Tail struct {
	Order         []SortKey
	Offset, Limit int
	// Fill is previous, linear or empty, and FillFor the longest time that previous bridges.
	Fill, FillFor string
	// Removal takes the limit, the offset and the fill out of the statement.
	Removal []sqltext.Edit
}

// SortKey is one key of ORDER BY.
type SortKey struct {
	// Item is an index into the select list, or else TimeKey or DeviceKey.
	Item                   int
	Descending, NullsFirst bool
}

// The keys that the tree model has without selecting them.
const (
	TimeKey = -1 - iota
	DeviceKey
)

// Tail reports false if a clause needs more than the result's own columns.
func (o Outline) Tail() (tail Tail, ok bool) {
	tail.Limit = math.MaxInt
	for name, count := range map[string]*int{"limit": &tail.Limit, "offset": &tail.Offset} {
		if clause := o.clauses[name]; clause != nil {
			var err error
			if *count, err = strconv.Atoi(text(clause)); err != nil {
				return tail, false
			}
			tail.Removal = append(tail.Removal, o.removal(clause))
		}
	}
	// Before 1.0, a fill reads the points outside the buckets too, and so is right in each part.
	if fill := o.clauses["fill"]; o.Dialect == sqltext.Tree && fill.At(1).Is("previous", "linear") {
		tail.Fill, tail.Removal = strings.ToLower(fill[1].Text), append(tail.Removal, o.removal(fill))
		if fill.At(2).Is(",") {
			tail.FillFor = fill.At(3).Text
		}
	}
	for _, tokens := range splitList(o.clauses["order"]) {
		key, found := o.sortKey(tokens)
		if !found {
			return tail, false
		}
		tail.Order = append(tail.Order, key)
	}
	return tail, o.clauses["fetch"] == nil && (o.Dialect != sqltext.Table || !o.Filled)
}

// removal takes out a clause and the keyword before it.
func (o Outline) removal(clause sqltext.Tokens) sqltext.Edit {
	first := slices.Index(o.code, clause[0])
	return replacing(o.code[first-1:first+len(clause)], "")
}

func (o Outline) sortKey(tokens sqltext.Tokens) (key SortKey, found bool) {
	if n := len(tokens); tokens.At(n - 2).Is("nulls") {
		key.NullsFirst, tokens = tokens[n-1].Is("first"), tokens[:n-2]
	}
	if n := len(tokens); tokens.At(n-1).Is("asc", "desc") {
		key.Descending, tokens = tokens[n-1].Is("desc"), tokens[:n-1]
	}
	isTable, isWord := o.Dialect == sqltext.Table, len(tokens) == 1
	switch position, err := strconv.Atoi(text(tokens)); {
	case isTable && err == nil:
		key.Item = position - 1
		return key, position >= 1 && position <= len(o.Items)
	case !isTable && isWord && tokens[0].Is("time"):
		key.Item = TimeKey
		return key, true
	case !isTable && isWord && tokens[0].Is("device"):
		key.Item = DeviceKey
		return key, o.ByDevice
	}
	key.Item = slices.IndexFunc(o.Items, func(item Item) bool { return isWord && strings.EqualFold(item.Alias, tokens[0].Name()) })
	if key.Item < 0 {
		key.Item = slices.IndexFunc(o.Items, func(item Item) bool { return strings.EqualFold(text(item.whole), text(tokens)) })
	}
	return key, key.Item >= 0
}

// GroupsOnceBy reports whether a query of the table model reads one table directly, and gives one row for each group
// of a GROUP BY that has the given key. Each such row then depends on the rows of its own group only.
func (o Outline) GroupsOnceBy(key string) bool {
	wanted := text(Parse(o.Dialect, key).whole)
	isKey := func(item Item) bool { return item.Key && text(item.whole) == wanted }
	readsOtherRows := func(t sqltext.Token) bool { return t.Is("select", "table", "over", "diff", "date_bin_gapfill") }
	return o.Source != "" && o.SelectsGroups && slices.ContainsFunc(o.Items, isKey) &&
		!slices.ContainsFunc(o.code[1:], readsOtherRows)
}
