package official

import (
	"encoding/json"
	"maps"
	"regexp"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// keys holds every key that the official plugin stores, and those of ours that a conversion sets.
var keys = strings.Fields(`sqlType expression prefixPath condition control paths aggregateFun groupBy fillClauses options
	isDropDownList limitAll startTime endTime legendFormat instant range database sql format
	rawSql where expr model editor legend`)

// Convert turns a stored query into one for this plugin's builder, or else for its SQL editor. Macros
// and variables stay in it, and so do the keys that Grafana owns.
func Convert(raw json.RawMessage, traits iotdb.Traits, describe Describe) (map[string]any, error) {
	var converted map[string]any
	if json.Unmarshal(raw, &converted) != nil || converted == nil {
		return nil, messages.ConvertNeedsObject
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
	converted["editor"], converted["model"], converted["format"], converted["rawSql"] = "sql", "tree", "timeseries", ""
	if t := stored.Table; t != nil {
		return converted, t.convert(converted, describe)
	}
	if stored.Unfinished() {
		return converted, nil
	}
	sql, err := stored.Tree.convert(traits)
	// These gave rows, which the panel is set up for.
	if shape := outline.Of(traits.TreeDialect, interpolate.Masked(sql)); shape.ByDevice || shape.Last {
		converted["format"] = "table"
	}
	converted["rawSql"] = sql
	if err == nil {
		toBuilder(converted, stored.Tree.builderFields(traits))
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
		return messages.InstantNotConvertible
	}
	if !t.Instant {
		converted["rawSql"] = sql
	}
	toBuilder(converted, fields)
	return nil
}

func (t *Tree) convert(traits iotdb.Traits) (string, error) {
	d := traits.TreeDialect
	rewrite := func(text string) (string, error) {
		clean, _, err := sqltext.Clean(d, text)
		if err != nil {
			return "", err
		}
		return interpolate.FromOfficial(d, clean)
	}
	p := parts{prefixes: t.convertedPatterns()}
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
		p.expressions = []string{quoteNode(d, nodes[len(nodes)-1], bareInSelect)}
		function, err := rewrite(t.AggregateFun)
		if err != nil {
			return "", err
		}
		if !blank(function) {
			p.call(function)
		}
	}
	for i, prefix := range p.prefixes {
		nodes := interpolate.SplitOutside(prefix, '.')
		for k := 1; k < len(nodes); k++ {
			nodes[k] = quoteNode(d, nodes[k], bareInFrom)
		}
		p.prefixes[i] = strings.Join(nodes, ".")
	}
	return p.assemble(d, p.bound(traits))
}

// convertedPatterns returns the stored paths by this plugin's rules.
func (t *Tree) convertedPatterns() []string {
	patterns := t.patterns()
	for i, pattern := range patterns {
		patterns[i] = interpolate.PathFromOfficial(strings.TrimSpace(pattern))
	}
	return patterns
}

// These match a node with a variable that needs no backticks. In a select list, a hyphen would subtract.
var (
	bareInSelect = regexp.MustCompile(`^[\pL\pN_*$]+$`)
	bareInFrom   = regexp.MustCompile(`^[\pL\pN_*$-]+$`)
)

// quoteNode writes a node as SQL needs it. What varies in it is quoted when the query runs.
func quoteNode(d sqltext.Dialect, node string, bare *regexp.Regexp) string {
	masked := interpolate.Masked(node)
	varies := masked != node || strings.Contains(node, "$")
	switch {
	case strings.ContainsAny(masked, "{\"") || strings.Contains(masked, "[["):
		return node
	case varies && (bare.MatchString(masked) || strings.Contains(node, "`") || d == sqltext.Tree012):
		return node // 0.12 has no backticks, and takes a hyphen as part of a name.
	case varies:
		return "`" + node + "`"
	}
	sql, err := sqltext.ParseNode(d, node).SQL(d)
	if err != nil {
		return node
	}
	return sql
}
