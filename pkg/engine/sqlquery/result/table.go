package result

import (
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// planTable also serves SHOW and COUNT, whose results are tables in either model.
func (p *Plan) planTable(fields map[string]bool) {
	if !p.HasTime {
		if i := integerTime(p.Header); i >= 0 {
			p.Types = slices.Clone(p.Types)
			p.Types[i] = column.Timestamp
		}
		p.time = p.timeColumn(fields)
	}
	items, spelledOut := p.itemsByColumn()
	var valueItems []outline.Item
	var columns []int
	for i, item := range items {
		isValue := item.Aggregates() || (!p.shape.Grouped && p.HasTimes() && item.Mentions(func(name string) bool {
			return fields[name]
		}))
		switch {
		case i == p.time:
		case p.time >= 0 && isWindowBound(item):
			// As a label, it would make a series of each window.
		case item.Key, isText(p.Types[i]) && !isValue:
			p.keys = append(p.keys, key{column: i, label: nameOf(item), item: item})
		default:
			valueItems, columns = append(valueItems, item), append(columns, i)
		}
	}
	if n := len(p.keys); len(columns) == 0 && n > 0 && p.HasTimes() && len(fields) == 0 {
		// Nothing says which text is a value, as in a subquery's result: take the last.
		columns, valueItems, p.keys = []int{p.keys[n-1].column}, []outline.Item{items[p.keys[n-1].column]}, p.keys[:n-1]
	}
	p.naming = namingOf(valueItems)
	p.naming.measurement = p.naming.measurement || (!spelledOut && p.shape.Select)
	for k, item := range valueItems {
		computed := item.Path == nil || item.Function != ""
		p.values = append(p.values, value{
			column:     columns[k],
			item:       item,
			series:     p.naming.series(item.Expression, item.Alias, nil),
			keepsNulls: p.shape.Grouped || (computed && len(columns) == 1),
		})
	}
}

// itemsByColumn returns each column's select item. Where a * hides which is
// which, spelledOut is false and the columns are known by their names.
func (p Plan) itemsByColumn() (items []outline.Item, spelledOut bool) {
	written := p.shape.Items
	star := slices.IndexFunc(written, func(item outline.Item) bool { return item.Wild() })
	if star < 0 && len(written) == len(p.Names) {
		return written, true
	}
	after := 0
	for star >= 0 && !written[len(written)-1-after].Wild() {
		after++
	}
	for i, name := range p.Names {
		if fromEnd := len(p.Names) - i; i < star {
			items = append(items, written[i])
		} else if fromEnd <= after {
			items = append(items, written[len(written)-fromEnd])
		} else {
			items = append(items, outline.Item{Expression: outline.Parse(sqltext.Table, sqltext.QuoteName(name)),
				Alias: name})
		}
	}
	return items, false
}

func nameOf(item outline.Item) string {
	switch {
	case item.Alias != "":
		return item.Alias
	case item.Path != nil && item.Function == "":
		return item.Operand(0)
	}
	return item.Text(0)
}

// isWindowBound reports whether an item is one of the columns that TUMBLE, HOP, SESSION and CUMULATE add.
func isWindowBound(item outline.Item) bool {
	return item.Path != nil && item.Function == "" && (item.Operand(0) == "window_start" || item.Operand(0) == "window_end")
}

// timeColumn picks among the TIMESTAMP columns: the one named time, a window's bound, one that is no FIELD, or the first.
// From 2.0.8 on, a table's time column can have any name and place.
func (p Plan) timeColumn(fields map[string]bool) int {
	bound := "window_start"
	if p.shape.Cumulates {
		bound = "window_end"
	}
	for _, suits := range []func(name string) bool{
		func(name string) bool { return name == "time" && !fields[name] },
		func(name string) bool { return name == bound },
		func(name string) bool { return !fields[name] },
	} {
		for i, name := range p.Names {
			if p.Types[i] == column.Timestamp && suits(strings.ToLower(name)) {
				return i
			}
		}
	}
	return slices.Index(p.Types, column.Timestamp)
}
