package catalog

import (
	"context"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// HiddenDatabases are the server's own. They hold its users' password digests and its audit log as ordinary series,
// and any viewer can send any query.
var HiddenDatabases = []sqltext.Node{{Name: "__system"}, {Name: "__audit"}}

// metrics is the one part of them that a path may name.
var metrics = sqltext.Path{{Name: "root"}, {Name: "__system"}, {Name: "metric"}}

// ErrHidden refuses SQL that could read a hidden database.
var ErrHidden = messages.HiddenDatabases

func namesMetrics(path sqltext.Path) bool {
	return len(path) >= len(metrics) && slices.Equal(path[:len(metrics)], metrics)
}

// Hides reports whether a path is left out of what a pattern matches.
func Hides(pattern, path sqltext.Path) bool {
	return len(path) > 1 && slices.Contains(HiddenDatabases, path[1]) && (!namesMetrics(pattern) || !namesMetrics(path))
}

// MayMatchHidden reports whether a pattern, or a path below it, could match something hidden.
func MayMatchHidden(pattern sqltext.Path) bool {
	return len(pattern) < 2 || (len(Narrow(pattern, HiddenDatabases)) > 0 && !namesMetrics(pattern))
}

// Narrow returns patterns for what a pattern matches in some of the nodes directly below root.
func Narrow(pattern sqltext.Path, tops []sqltext.Node) (narrowed []sqltext.Path) {
	for _, top := range tops {
		if !pattern[1].Match(top.Name) {
			continue
		}
		narrowed = append(narrowed, slices.Concat(below(root, top), pattern[2:]))
		if pattern[1] == sqltext.AnyDepth {
			narrowed = append(narrowed, slices.Concat(below(root, top), pattern[1:]))
		}
	}
	return narrowed
}

// NarrowOverlaps reports whether two of Narrow's patterns could match one path.
func NarrowOverlaps(pattern sqltext.Path) bool {
	return len(pattern) > 2 && pattern[1] == sqltext.AnyDepth && slices.Contains(pattern[2:], sqltext.AnyDepth)
}

// Hidden holds the series of a server's hidden databases.
type Hidden struct {
	listed []Series
	// unlisted holds those that the user may read but not list. They could have any alias.
	unlisted []sqltext.Path
}

// Exist reports whether there are any.
func (h Hidden) Exist() bool { return len(h.listed)+len(h.unlisted) > 0 }

// MatchedBy reports whether one of the patterns matches a series that is hidden from it.
func (h Hidden) MatchedBy(patterns ...sqltext.Path) bool {
	return slices.ContainsFunc(patterns, func(pattern sqltext.Path) bool {
		if len(pattern) < 2 || !MayMatchHidden(pattern) {
			return false
		}
		underAnyAlias := below(pattern[:len(pattern)-1], sqltext.AnyNode)
		return slices.ContainsFunc(h.listed, func(series Series) bool { return series.matches(pattern) }) ||
			slices.ContainsFunc(h.unlisted, pattern.Match) || slices.ContainsFunc(h.unlisted, underAnyAlias.Match)
	})
}

// Hidden looks the hidden series up, if one of the patterns could match any.
func (c Catalog) Hidden(ctx context.Context, patterns ...sqltext.Path) (h Hidden, err error) {
	if !slices.ContainsFunc(patterns, MayMatchHidden) {
		return h, nil
	}
	for _, database := range HiddenDatabases {
		pattern := below(root, database, sqltext.AnyDepth)
		sql, _, err := show(c.traits, "TIMESERIES", pattern, supportedPattern(c.traits, pattern), unlimited)
		if err != nil {
			return h, err
		}
		listed, err := collect(ctx, c.source, treeStatement(sql), unlimited, func(r row) (Series, bool, error) {
			series, err := seriesOf(r, c.traits)
			return series, true, err
		})
		if err != nil && iotdb.KindOf(err) != iotdb.Permission {
			return h, err
		}
		h.listed = append(h.listed, listed...)
	}
	if c.traits.SchemaPrivilege {
		h.unlisted, err = c.unlistedHidden(ctx, h.listed)
	}
	return h, err
}

func (c Catalog) unlistedHidden(ctx context.Context, listed []Series) (unlisted []sqltext.Path, err error) {
	known := make(map[string]bool, len(listed))
	for _, series := range listed {
		known[series.Path.String()] = true
	}
	statement := treeStatement("SELECT ** FROM root.__system, root.__audit WHERE time = 0")
	err = c.source.Read(ctx, statement, func(rows *iotdb.Rows) error {
		unlisted = nil
		for _, name := range rows.Names {
			path, err := printedPath(c.traits, name)
			if err != nil {
				return err
			}
			if !known[path.String()] {
				unlisted = append(unlisted, path)
			}
		}
		return nil
	})
	if iotdb.KindOf(err) == iotdb.Permission {
		return nil, nil
	}
	return unlisted, err
}

// RefuseHidden fails if SQL, or a part of it, could read a hidden database.
func (c Catalog) RefuseHidden(ctx context.Context, statement iotdb.Statement) error {
	if statement.Model == iotdb.Table {
		return refuseHiddenTables(ctx, c.source, statement)
	}
	reach := outline.ReachOf(c.traits.TreeDialect, statement.SQL)
	patterns := reach.OtherPatterns()
	for _, prefix := range reach.From {
		patterns = append(patterns, reach.Patterns(prefix.Path)...)
	}
	hidden, err := c.Hidden(ctx, patterns...)
	if hidden.MatchedBy(patterns...) {
		return ErrHidden
	}
	return err
}

// refuseHiddenTables serves the table model, where a database has to be named to be read.
func refuseHiddenTables(ctx context.Context, source Source, statement iotdb.Statement) error {
	text := strings.ToLower(statement.Database + " " + statement.SQL)
	isNamed := func(database sqltext.Node) bool { return strings.Contains(text, database.Name) }
	if !slices.ContainsFunc(HiddenDatabases, isNamed) {
		return nil
	}
	tokens, err := sqltext.Lex(sqltext.Table, statement.SQL)
	if err != nil {
		return err
	}
	named, err := collect(ctx, source, tableStatement("", "SHOW DATABASES"), 1, func(r row) (string, bool, error) {
		name := r.at(0)
		isName := func(t sqltext.Token) bool { return t.Kind != sqltext.String && strings.EqualFold(t.Name(), name) }
		isUsed := strings.Contains(strings.ToLower(statement.Database), name) || slices.ContainsFunc(tokens, isName)
		return name, IsHiddenDatabase(name) && isUsed, nil
	})
	if len(named) > 0 {
		return ErrHidden
	}
	return err
}

// IsHiddenDatabase reports whether a name is that of a hidden database, without root.
func IsHiddenDatabase(name string) bool {
	return slices.Contains(HiddenDatabases, sqltext.Node{Name: name})
}

// withoutHidden calls list with a limit for the server. If hidden rows have used up some of that, it lists again
// with none. list tests each path with visible.
func withoutHidden(pattern sqltext.Path, limit int, list func(limit int, visible func(sqltext.Path) bool) error) error {
	sawHidden := false
	visible := func(path sqltext.Path) bool {
		hides := Hides(pattern, path)
		sawHidden = sawHidden || hides
		return !hides
	}
	if err := list(limit, visible); err != nil || !sawHidden || limit >= unlimited {
		return err
	}
	return list(unlimited, visible)
}
