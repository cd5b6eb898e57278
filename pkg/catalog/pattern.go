package catalog

import (
	"fmt"
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

var (
	anyNode  = sqltext.Node{Name: "*", Wild: true}
	anyDepth = sqltext.Node{Name: "**", Wild: true}
	root     = sqltext.Path{{Name: "root"}}
)

// Everything returns the pattern that matches every series.
func Everything() sqltext.Path { return below(root, anyDepth) }

// below returns a new path: parent, then nodes.
func below(parent sqltext.Path, nodes ...sqltext.Node) sqltext.Path {
	return append(slices.Clone(parent), nodes...)
}

// supportedPattern returns the narrowest pattern that covers the given one and that the
// server can parse: 0.12 has no **, and no version takes a node such as pump-*.
func supportedPattern(traits iotdb.Traits, pattern sqltext.Path) sqltext.Path {
	var asked sqltext.Path
	for _, node := range pattern {
		if node == anyDepth && traits.PrefixPaths {
			break
		}
		if _, err := node.SQL(traits.TreeDialect); node.Wild && (err != nil || traits.PrefixPaths) {
			node = anyNode
		}
		asked = append(asked, node)
	}
	return asked
}

// show writes a SHOW statement for a pattern. Unless it is exact it lists more
// than the pattern matches: then the caller filters, and the server sets no limit.
func show(traits iotdb.Traits, what string, pattern sqltext.Path, limit int) (sql string, exact bool, err error) {
	asked := supportedPattern(traits, pattern)
	path, err := asked.SQL(traits.TreeDialect)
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
