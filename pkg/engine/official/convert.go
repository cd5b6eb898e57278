package official

import (
	"encoding/json"
	"errors"
	"maps"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// keys holds every key that the official plugin stores, and those of ours that a conversion sets.
var keys = strings.Fields(`sqlType expression prefixPath condition control paths aggregateFun groupBy fillClauses options
	isDropDownList limitAll startTime endTime legendFormat instant range database sql format model editor legend`)

// Convert turns a stored query into one for this plugin's builder, or else for its SQL editor. Macros
// and variables stay in it, and so do the keys that Grafana owns.
func Convert(raw json.RawMessage, describe Describe) (map[string]any, error) {
	var converted map[string]any
	if json.Unmarshal(raw, &converted) != nil || converted == nil {
		return nil, errors.New("The query to convert must be a JSON object.")
	}
	if _, isList := converted["expression"].([]any); !isList && converted["sqlType"] == nil {
		return converted, nil
	}
	stored, err := Parse(raw)
	if err != nil {
		return nil, err
	}
	for _, key := range keys {
		delete(converted, key)
	}
	converted["editor"], converted["model"], converted["format"], converted["sql"] = "sql", "tree", "timeseries", ""
	if t := stored.Table; t != nil {
		return converted, t.convert(converted, describe)
	}
	if stored.Unfinished() {
		return converted, nil
	}
	sql, err := stored.Tree.convert()
	// These gave rows, which the panel is set up for.
	if shape := outline.Of(sqltext.Tree, sql); shape.ByDevice || shape.Last {
		converted["format"] = "table"
	}
	converted["sql"] = sql
	if err == nil {
		toBuilder(converted, stored.Tree.builderFields())
	}
	return converted, err
}

func toBuilder(converted, fields map[string]any) {
	if fields != nil {
		maps.Copy(converted, fields)
		converted["editor"] = "builder"
	}
}

func (t *Table) convert(converted map[string]any, describe Describe) error {
	converted["model"], converted["database"] = "table", t.Database
	if t.AsTable() {
		converted["format"] = "table"
	}
	if t.LegendFormat != "" {
		converted["legend"] = t.LegendFormat
	}
	sql, err := interpolate.FromOfficial(sqltext.Table, t.SQL)
	if err != nil {
		return err
	}
	fields := t.builderFields(sql, describe)
	if t.Instant && fields == nil {
		return errors.New("This instant query cannot be converted to the builder, and SQL has no Instant option. " +
			"It still runs as it is.")
	}
	if !t.Instant {
		converted["sql"] = sql
	}
	toBuilder(converted, fields)
	return nil
}

func (t *Tree) convert() (string, error) {
	rewrite := func(text string) (string, error) {
		clean, _, err := sqltext.Clean(sqltext.Tree, text)
		if err != nil {
			return "", err
		}
		return interpolate.FromOfficial(sqltext.Tree, clean)
	}
	p := parts{prefixes: t.patterns()}
	tail, err := t.tail()
	if err != nil {
		return "", err
	}
	if p.tail, err = mapTexts(tail, rewrite); err != nil {
		return "", err
	}
	if p.expressions, err = mapTexts(t.Expression, rewrite); err != nil {
		return "", err
	}
	if t.dropDown {
		nodes := interpolate.SplitOutside(p.prefixes[0], '.')
		p.prefixes = []string{strings.Join(nodes[:len(nodes)-1], ".")}
		p.expressions = []string{quoteNode(nodes[len(nodes)-1])}
		if !blank(t.AggregateFun) {
			p.call(t.AggregateFun)
		}
	}
	for i, prefix := range p.prefixes {
		nodes := interpolate.SplitOutside(strings.TrimSpace(prefix), '.')
		for k := 1; k < len(nodes); k++ {
			nodes[k] = quoteNode(nodes[k])
		}
		p.prefixes[i] = strings.Join(nodes, ".")
	}
	if p.last(sqltext.Tree) {
		return p.assemble(sqltext.Tree, lastBound)
	}
	return p.assemble(sqltext.Tree, rangeBound)
}

// quoteNode writes a node as SQL needs it, unless it varies: those are quoted when the query runs.
func quoteNode(node string) string {
	sql, err := sqltext.ParseNode(sqltext.Tree, node).SQL(sqltext.Tree)
	if err != nil || strings.ContainsAny(node, "${\"") || strings.Contains(node, "[[") {
		return node
	}
	return sql
}
