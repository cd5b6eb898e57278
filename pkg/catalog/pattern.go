package catalog

import (
	"fmt"
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

var root = sqltext.Path{{Name: "root"}}

// Everything returns the pattern that matches every series.
func Everything() sqltext.Path { return below(root, sqltext.AnyDepth) }

// below returns a new path: parent, then nodes.
func below(parent sqltext.Path, nodes ...sqltext.Node) sqltext.Path {
	return append(slices.Clone(parent), nodes...)
}

// supportedPattern returns the narrowest pattern that covers the given one and that the
// server can parse: 0.12 has no **, and no version takes a node such as pump-* or *time*.
func supportedPattern(traits iotdb.Traits, pattern sqltext.Path) sqltext.Path {
	var asked sqltext.Path
	for _, node := range pattern {
		if node == sqltext.AnyDepth && traits.PrefixPaths {
			break
		}
		_, err := node.SQL(traits.TreeDialect)
		if node.Wild && (err != nil || traits.PrefixPaths || node.MayBeKeyword(traits.TreeDialect)) {
			node = sqltext.AnyNode
		}
		asked = append(asked, node)
	}
	return asked
}

// list calls read with a pattern and a limit for the server, and with the test that keeps hidden paths out.
func (c Catalog) list(
	pattern sqltext.Path, limit int, read func(asked sqltext.Path, limit int, visible func(sqltext.Path) bool) error,
) error {
	return c.withPattern(pattern, func(asked sqltext.Path) error {
		return withoutHidden(pattern, limit, func(limit int, visible func(sqltext.Path) bool) error {
			return read(asked, limit, visible)
		})
	})
}

// withPattern calls list with a pattern for the server. If that is refused, it tries one whose wildcards are all
// plain: a release that we do not know may reserve the name in a node such as *loaded*.
func (c Catalog) withPattern(pattern sqltext.Path, list func(asked sqltext.Path) error) error {
	asked := supportedPattern(c.traits, pattern)
	widened := slices.Clone(asked)
	for i, node := range widened {
		if node.Wild && node != sqltext.AnyDepth {
			widened[i] = sqltext.AnyNode
		}
	}
	if slices.Equal(asked, widened) {
		return list(asked)
	}
	return c.source.WithFallback(iotdb.Optimization{Form: "the pattern " + asked.String()},
		func() error { return list(asked) }, func() error { return list(widened) })
}

// show writes a SHOW statement that asks for a pattern. Unless it is exact it lists more
// than the pattern matches: then the caller filters, and the server sets no limit.
func show(traits iotdb.Traits, what string, pattern, asked sqltext.Path, limit int) (sql string, exact bool, err error) {
	path, err := asked.QuotedSQL(traits.TreeDialect)
	sql = fmt.Sprintf("SHOW %s %s", what, path)
	exact = !traits.PrefixPaths && slices.Equal(asked, pattern)
	if exact && limit < math.MaxInt32 {
		return fmt.Sprintf("%s LIMIT %d", sql, limit), exact, err
	}
	return sql + allRows(traits), exact, err
}

// allRows ends a SHOW statement that must not be cut short. The number is what the last releases of 0.13 list by default.
func allRows(traits iotdb.Traits) string {
	if traits.PagedSchema {
		return " LIMIT 10000000"
	}
	return ""
}
