package official

import (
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
	// plainTable matches a statement with no clause after its condition, and captures the table and the condition.
	plainTable = regexp.MustCompile(`(?is)^\S+(?:\s+where\s+(.+))?$`)
)

// builderFields returns the builder's fields that give the same values, or nil if it has none.
func (t *Tree) builderFields(traits iotdb.Traits) map[string]any {
	clauses := []string{t.Condition, t.Control, t.FillClauses, t.GroupBy.SamplingInterval, t.GroupBy.GroupByLevel}
	if len(nonBlank(clauses)) > 0 {
		return nil
	}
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
		before := code.At(i - 1)
		isValue := before.Is("=", "<", ">", "like", ",") || (before.Is("(") && code.At(i-2).Is("in"))
		isSubject := code.At(i+1).Is("=", "<", ">", "!", "in", "not", "like")
		if token.Is("or") || (strings.HasPrefix(condition[token.Start:], "${") && !isValue && !isSubject) {
			return true
		}
	}
	return err != nil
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
