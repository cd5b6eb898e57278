package official

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// Describe returns the columns of a table. The database is empty for the default one.
type Describe func(database, table string) (catalog.Table, error)

var (
	// builderAggregates holds the tree model's functions that the builder has too.
	builderAggregates = map[string]string{
		"avg": "avg", "sum": "sum", "count": "count", "min_value": "min", "max_value": "max", "first_value": "first",
		"last_value": "last",
	}
	// inRange matches a condition that starts with the dashboard's range, and captures the rest of it.
	inRange = regexp.MustCompile(`(?is)^(?:\$__timeFilter(?:\(\s*time\s*\))?|` +
		`time\s*>=\s*\$__timeFrom(?:\(\))?\s+and\s+time\s*<=\s*\$__timeTo(?:\(\))?)(?:\s+and\s+(.+))?$`)
	orderByTime = regexp.MustCompile(`(?i)^\s*order\s+by\s+time(?:\s+(asc|desc))?\s*$`)
	// plainTable matches a statement with no clause after its condition, and captures the table and the condition.
	plainTable = regexp.MustCompile(`(?is)^\S+(?:\s+where\s+(.+))?$`)
)

// builderFields returns the builder's fields that give the same values, or nil if it has none.
func (t *Tree) builderFields(traits iotdb.Traits) map[string]any {
	// The buckets of a sampling interval start with the range, and the builder's on the clock.
	if len(nonBlank([]string{t.FillClauses, t.GroupBy.SamplingInterval, t.GroupBy.GroupByLevel})) > 0 {
		return nil
	}
	fields := t.selection(traits)
	if fields == nil {
		return nil
	}
	if !blank(t.Control) {
		order := orderByTime.FindStringSubmatch(t.Control)
		if order == nil || fields["read"] != "raw" {
			return nil
		}
		fields["order"] = cmp.Or(strings.ToLower(order[1]), "asc")
	}
	if !blank(t.Condition) {
		condition, fits := t.builderCondition(traits.TreeDialect)
		if !fits || fields["read"] == "latest" {
			return nil
		}
		fields["expr"] = condition
	}
	return fields
}

// builderCondition reports false if the condition has a clause or could get one from a variable, or if there may be
// several devices. SQL takes a row only if all devices meet the condition, and the builder tests each device alone.
func (t *Tree) builderCondition(d sqltext.Dialect) (condition string, fits bool) {
	if !t.readsOneDevice() {
		return "", false
	}
	condition, err := sqltext.CheckCondition(d, t.Condition)
	if err == nil {
		condition, err = interpolate.FromOfficial(d, condition)
	}
	tokens, lexErr := sqltext.Lex(d, interpolate.Masked(condition))
	code := tokens.Code()
	for i, token := range code {
		_, clauseWords := outline.TrailingClause(code, i)
		if clauseWords > 0 || token.Is("root") || mayBringSQL(condition, code, i) {
			return "", false
		}
	}
	return condition, err == nil && lexErr == nil && !code.At(0).Is("and", "or")
}

func (t *Tree) readsOneDevice() bool {
	devices, below := t.patterns(), strings.Join(t.Expression, ",")
	if last := len(t.Paths) - 1; t.dropDown {
		devices, below = []string{strings.Join(t.Paths[:last], ".")}, t.Paths[last]
	}
	return len(devices) == 1 && !strings.ContainsAny(devices[0], "*$[{") && !strings.ContainsAny(below, ".$[{") && !strings.Contains(below, "**")
}

// selection returns the builder's fields for what the query selects, or nil.
func (t *Tree) selection(traits iotdb.Traits) map[string]any {
	series, function, last := t.convertedPatterns(), strings.ToLower(strings.TrimSpace(t.AggregateFun)), false
	if !t.dropDown {
		list := strings.Join(t.Expression, ", ")
		shape := outline.Of(traits.TreeDialect, "select "+list+" from root")
		if strings.ContainsAny(list, "$[") || len(shape.Items) == 0 {
			return nil
		}
		series, function, last = nil, shape.Items[0].Function, shape.Last
		for _, prefix := range t.convertedPatterns() {
			for _, item := range shape.Items {
				if item.Path == nil || item.Alias != "" || item.Function != function || strings.Contains(item.Text(0), ",") {
					return nil
				}
				series = append(series, prefix+"."+item.Path.String())
			}
		}
	}
	switch {
	case last && !traits.BoundedLast:
		return nil // The query has given the very latest values, and the builder would stop at the range's end.
	case last && function == "":
		return map[string]any{"series": series, "read": "latest"}
	case function == "":
		return map[string]any{"series": series, "read": "raw"}
	case builderAggregates[function] != "":
		return map[string]any{"series": series, "read": "aggregate",
			"aggregates": []string{builderAggregates[function]}, "interval": "range"}
	}
	return nil
}

// builderFields returns the builder's fields that give the same values as a table query, or nil if it has none. sql is
// the statement by this plugin's rules.
func (t *Table) builderFields(sql string, describe Describe) map[string]any {
	sql, _, err := sqltext.Clean(sqltext.Table, sql)
	masked := interpolate.Masked(sql)
	shape := outline.Of(sqltext.Table, masked)
	parts := plainTable.FindStringSubmatch(sql[len(sql)-len(shape.Source):])
	distinct := strings.HasPrefix(strings.ToLower(sql), "select distinct")
	if err != nil || parts == nil || distinct || !strings.HasSuffix(masked, shape.Source) || len(shape.Tables) != 1 ||
		(t.Instant && t.Range) {
		return nil
	}
	table, where := shape.Tables[0], parts[1]
	fields := map[string]any{"table": table.Name, "read": "latest"}
	if table.Database != "" {
		fields["database"] = table.Database
	} else {
		table.Database = t.Database
	}
	if !t.Instant {
		rest := inRange.FindStringSubmatch(where)
		if rest == nil || mayEscapeRange(rest[1]) {
			return nil
		}
		fields["read"], where = "raw", rest[1]
	}
	if where != "" {
		fields["expr"] = where
	}
	described, err := describe(table.Database, table.Name)
	if err != nil {
		return nil
	}
	values, splitBy := selectedColumns(shape.Items, described)
	if len(values) == 0 {
		return nil
	}
	fields["columns"], fields["splitBy"] = values, splitBy
	return fields
}

// mayEscapeRange reports whether what follows the range in a condition has an OR, or a variable that could bring
// one. Rows outside the range would then pass, which they cannot in the builder.
func mayEscapeRange(condition string) bool {
	tokens, err := sqltext.Lex(sqltext.Table, interpolate.Masked(condition))
	code := tokens.Code()
	for i, token := range code {
		if token.Is("or") || mayBringSQL(condition, code, i) {
			return true
		}
	}
	return err != nil
}

// mayBringSQL reports whether token i of a masked condition is a variable that stands for more than a name or a value.
func mayBringSQL(condition string, code sqltext.Tokens, i int) bool {
	before := code.At(i - 1)
	isValue := before.Is("=", "<", ">", "like", ",") || (before.Is("(") && code.At(i-2).Is("in"))
	isSubject := code.At(i+1).Is("=", "<", ">", "!", "in", "not", "like")
	return strings.HasPrefix(condition[code[i].Start:], "${") && !isValue && !isSubject
}

// selectedColumns gives no values unless the items are the time, tags, attributes and fields of numbers, all as they are.
func selectedColumns(items []outline.Item, table catalog.Table) (values, splitBy []string) {
	splitBy = []string{}
	hasTime := false
	for _, item := range items {
		c, err := table.Find(item.Operand(0))
		if err != nil || item.Path == nil || item.Function != "" || item.Alias != "" {
			return nil, nil
		}
		switch {
		case c.Category == catalog.Time:
			hasTime = true
		case c.Category != catalog.Field:
			splitBy = append(splitBy, c.Name)
		case c.Type.Countable():
			values = append(values, c.Name)
		default:
			return nil, nil // The official plugin made a label of a text field.
		}
	}
	if !hasTime {
		return nil, nil
	}
	return values, splitBy
}
