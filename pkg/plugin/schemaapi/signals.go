package schemaapi

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/signals"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// mostCountedTables bounds the tables that one count describes.
const mostCountedTables = 200

// signalCount is how many series, or fields of tables, an entry of the data source's signals matches.
type signalCount struct {
	Count int  `json:"count"`
	More  bool `json:"more"`
}

func (c call) countSignals(ctx context.Context) (signalCount, error) {
	pattern, err := signals.ParsePattern(c.Match)
	switch {
	case err != nil:
		return signalCount{}, err
	case pattern.Model == iotdb.Tree:
		summary, err := c.catalog.Count(ctx, pattern.Paths)
		return signalCount{summary.Count, summary.Partial}, err
	case !c.traits.TableModel:
		return signalCount{}, c.traits.Lacks(messages.TheTableModel, "2.0")
	}
	tables, err := c.tablesBelow(ctx, pattern)
	found := signalCount{More: len(tables) > mostCountedTables}
	for i := 0; i < min(len(tables), mostCountedTables) && err == nil; i++ {
		var table catalog.Table
		table, err = c.catalog.Describe(ctx, tables[i][0], tables[i][1])
		for _, field := range table.OfCategory(catalog.Field) {
			if pattern.Matches(iotdb.Table, signals.FieldPath(table.Database, table.Name, field.Name)) {
				found.Count++
			}
		}
	}
	return found, err
}

// tablesBelow returns the database and the name of each table in which a pattern can match a field.
func (c call) tablesBelow(ctx context.Context, pattern signals.Pattern) (tables [][2]string, err error) {
	mayMatch := func(start sqltext.Path) bool {
		return slices.ContainsFunc(pattern.Paths, func(path sqltext.Path) bool { return path[:min(len(start), len(path))].Match(start) })
	}
	databases, err := c.catalog.Databases(ctx)
	for _, database := range databases {
		if !mayMatch(signals.FieldPath(database, "", "")[:2]) {
			continue
		}
		names, err := c.catalog.Tables(ctx, database)
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			if mayMatch(signals.FieldPath(database, name, "")[:3]) {
				tables = append(tables, [2]string{database, name})
			}
		}
	}
	return tables, err
}
