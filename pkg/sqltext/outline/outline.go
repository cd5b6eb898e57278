package outline

import (
	"slices"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Outline is the shape of one statement.
type Outline struct {
	Dialect sqltext.Dialect
	// Select is set for a query of data, and Count for COUNT TIMESERIES and its kin.
	Select, Count bool
	// Items is the select list. It is empty where the statement has none.
	Items []Item
	// Grouped, Ordered and Filled tell of a GROUP BY, an ORDER BY and a FILL.
	Grouped, Ordered, Filled bool
	// Limited tells of a LIMIT, an OFFSET or one of their kin, in a subquery too.
	Limited bool

	// Last and ByDevice tell of the tree model's SELECT LAST and ALIGN BY DEVICE.
	Last, ByDevice bool
	// Level tells of GROUP BY LEVEL.
	Level bool
	// Tags counts the keys of GROUP BY TAGS, which lead the result's columns.
	Tags int
	// Prefixes holds the paths after FROM.
	Prefixes []sqltext.Path

	// Tables holds the tables that the statement names, in subqueries too.
	Tables []Table
	// Cumulates tells of the table function CUMULATE, whose windows share their start.
	Cumulates bool
	// Source is what follows FROM, up to the end of WHERE, in a query that reads one table directly.
	Source string
	// SelectsGroups says that each key of a table's GROUP BY is selected, so no two rows should agree in all of them.
	SelectsGroups bool

	sql     string
	code    sqltext.Tokens
	clauses map[string]sqltext.Tokens
}

// Item is one entry of a select list.
type Item struct {
	Expression
	Alias string
	// Key says that the table model groups by this item.
	Key bool
	// start and end are the item's offsets in the statement.
	start, end int
}

// Table names a table. Database is empty for the session's.
type Table struct{ Database, Name string }

// Of outlines a statement that has passed the read-only check.
func Of(d sqltext.Dialect, sql string) Outline {
	tokens, _ := sqltext.Lex(d, sql) // The check has lexed it.
	code := tokens.Code()
	o := Outline{Dialect: d, Count: code.At(0).Is("count"), Limited: isLimited(code)}
	for code.At(0).Is("debug", "tracing") {
		code = code[1:]
	}
	o.Select = code.At(0).Is("select", "with", "table", "values", "from", "(")
	if !o.Select {
		return o
	}
	clauses := clausesOf(d, code)
	o.sql, o.code, o.clauses = sql, code, clauses
	o.Grouped, o.Ordered, o.Filled = clauses["group"] != nil, clauses["order"] != nil, clauses["fill"] != nil
	list := clauses["select"]
	if d == sqltext.Table {
		o.Tables = tablesOf(code)
		o.Cumulates = clauses["from"].At(0).Is("cumulate")
		if list.At(0).Is("distinct", "all") {
			list = list[1:]
		}
	} else {
		if o.Last = list.At(0).Is("last") && len(list) > 1 && !list[1].Is(",", ".", "as", "+", "-", "/", "("); o.Last {
			list = list[1:]
		}
		o.readTree(clauses)
	}
	for _, tokens := range splitList(list) {
		item := itemOf(d, tokens)
		item.start, item.end = tokens.At(0).Start, tokens.At(len(tokens)-1).End()
		o.Items = append(o.Items, item)
	}
	if d == sqltext.Table {
		o.markKeys(clauses["group"])
		o.SelectsGroups = o.SelectsGroups && clauses["combined"] == nil
		o.Source = sourceOf(sql, code, clauses)
	}
	return o
}

// Pools reports whether the tree model aggregates several series into one.
func (o Outline) Pools() bool { return o.Level || o.Tags > 0 }

func (o *Outline) readTree(clauses map[string]sqltext.Tokens) {
	group := clauses["group"]
	o.ByDevice = clauses["align"].At(0).Is("device") || group.At(0).Is("device")
	o.Grouped = o.Grouped && !group.At(0).Is("device")
	for _, by := range splitList(group) {
		o.Level = o.Level || by.At(0).Is("level")
		if by.At(0).Is("tags") && len(by) > 3 {
			o.Tags = len(splitList(by[2 : len(by)-1]))
		}
	}
	for _, prefix := range splitList(clauses["from"]) {
		if path, err := sqltext.ParsePath(o.Dialect, text(prefix)); err == nil {
			o.Prefixes = append(o.Prefixes, path)
		}
	}
}

// markKeys finds the items that GROUP BY names by number, by alias or in the same words.
func (o *Outline) markKeys(group sqltext.Tokens) {
	keys, selected := map[string]bool{}, map[string]bool{}
	for _, key := range splitList(group) {
		keys[expressionOf(o.Dialect, key).identity()] = true
	}
	for i := range o.Items {
		item := &o.Items[i]
		names := []string{strconv.Itoa(i + 1), item.identity()}
		if !item.Aggregates() {
			names = append(names, strings.ToLower(item.Alias))
		}
		for _, name := range names {
			if keys[name] {
				item.Key, selected[name] = true, true
			}
		}
	}
	o.SelectsGroups = len(keys) > 0 && len(selected) == len(keys) && !slices.ContainsFunc(o.Items, Item.Wild)
}

func sourceOf(sql string, code sqltext.Tokens, clauses map[string]sqltext.Tokens) string {
	from := clauses["from"]
	joins := slices.ContainsFunc(from, func(t sqltext.Token) bool { return t.Is("(", ",", "join") })
	if len(from) == 0 || joins || !code.At(0).Is("select") || clauses["combined"] != nil {
		return ""
	}
	last := from[len(from)-1]
	if where := clauses["where"]; len(where) > 0 {
		last = where[len(where)-1]
	}
	return sql[from[0].Start:last.End()]
}

// clausesOf cuts the outermost query into its clauses, without their keywords.
func clausesOf(d sqltext.Dialect, code sqltext.Tokens) map[string]sqltext.Tokens {
	if code.At(0).Is("(") {
		return clausesOfFirstPart(d, code)
	}
	clauses := map[string]sqltext.Tokens{}
	current, depth, startsWithFrom := "", 0, code.At(0).Is("from")
	for i := 0; i < len(code); i++ {
		name, words := "", 0
		switch {
		case depth > 0:
		case (current == "" || startsWithFrom) && code[i].Is("select"):
			name, words = "select", 1
		case startsWithFrom && i == 0:
			name, words = "from", 1
		case current == "select" && code[i].Is("from") && (d == sqltext.Table || code.At(i+1).Is("root")):
			name, words = "from", 1
		case current == "" || (current == "select" && d != sqltext.Table):
		case code[i].Is("union", "intersect", "except") && d == sqltext.Table:
			clauses["combined"] = code[i:]
			return clauses
		case d == sqltext.Table && code[i].Is("window") && code.At(i+2).Is("as") && code.At(i+3).Is("("):
			name, words = "window", 1
		case code[i].Is("where") && !code[i-1].Is("."):
			name, words = "where", 1
		default:
			name, words = TrailingClause(code, i)
		}
		if words > 0 {
			current, clauses[name] = name, sqltext.Tokens{}
			i += words - 1
			continue
		}
		depth += nesting(code[i])
		clauses[current] = append(clauses[current], code[i])
	}
	return clauses
}

// clausesOfFirstPart is clausesOf for a query in parentheses, which names the columns of a UNION.
func clausesOfFirstPart(d sqltext.Dialect, code sqltext.Tokens) map[string]sqltext.Tokens {
	end := 1
	for depth := 1; end < len(code); end++ {
		depth += nesting(code[end])
		if depth == 0 {
			break
		}
	}
	clauses := clausesOf(d, code[1:end])
	if end+1 < len(code) {
		clauses["combined"] = code[end+1:]
	}
	return clauses
}

// TrailingClause returns the clause after WHERE that opens at code[i], and how
// many words open it: none if there is no such clause. The same words can be nodes.
func TrailingClause(code sqltext.Tokens, i int) (name string, words int) {
	word, next := code[i], code.At(i+1)
	name = strings.ToLower(word.Text)
	switch {
	case code.At(i - 1).Is("."):
		return "", 0
	case word.Is("group", "order", "align") && next.Is("by"), word.Is("disable") &&
		next.Is("align"), word.Is("without") && next.Is("null"):
		return name, 2
	case word.Is("limit", "offset", "slimit", "soffset") && next.Kind == sqltext.Word && next.Text[0] <= '9',
		word.Is("limit") && next.Is("all"), word.Is("fetch") && next.Is("first", "next"),
		word.Is("fill") && next.Is("(", "method"),
		word.Is("having") && (next.Kind != sqltext.Symbol || next.Is("(")):
		return name, 1
	}
	return "", 0
}

func isLimited(code sqltext.Tokens) bool {
	for i := range code {
		if _, words := TrailingClause(code, i); words > 0 && code[i].Is("limit", "offset", "slimit", "soffset", "fetch") {
			return true
		}
	}
	return false
}

func tablesOf(code sqltext.Tokens) []Table {
	var tables []Table
	listing := false
	for i, token := range code {
		opens := token.Is("from", "join") || (i == 0 && token.Is("table"))
		listing = opens || (listing && !token.Is("where", "on", "group", "order", "select", "(", ")"))
		if code.At(i+1).Kind == sqltext.Word && code.At(i+2).Is("(") && opens {
			i = tableArgument(code, i+2) - 1
		}
		name := code.At(i + 1)
		if (!opens && (!listing || !token.Is(","))) || (name.Kind != sqltext.Word && name.Kind != sqltext.QuotedName) {
			continue
		}
		table, _ := tableAt(code, i+1)
		// Each costs a look-up, and no sensible statement joins more.
		if len(tables) < 16 && !slices.Contains(tables, table) {
			tables = append(tables, table)
		}
	}
	return tables
}

// tableAt reads the name of a table, and returns the index after it.
func tableAt(code sqltext.Tokens, i int) (table Table, end int) {
	name := strings.ToLower(code.At(i).Name())
	if code.At(i + 1).Is(".") {
		return Table{Database: name, Name: strings.ToLower(code.At(i + 2).Name())}, i + 3
	}
	return Table{Name: name}, i + 1
}

// tableArgument returns the index of the table's name in the call of a table function, such as TUMBLE(DATA => t, …).
func tableArgument(code sqltext.Tokens, open int) int {
	at := open + 1
	for i := open + 1; i < len(code) && !code[i].Is(")"); i++ {
		if code[i].Is("data") && code.At(i+1).Is("=") && code.At(i+2).Is(">") {
			at = i + 3
			break
		}
	}
	if code.At(at).Is("table") && code.At(at+1).Is("(") {
		return at + 2
	}
	return at
}
