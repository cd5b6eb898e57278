package memory

import (
	"context"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// MatchIf lists the series of the tree model.
func (p *Plant) MatchIf(_ context.Context, pattern sqltext.Path, limit int, keep func(catalog.Series) bool) ([]catalog.Series, error) {
	var found []catalog.Series
	for _, m := range p.machines {
		for _, signal := range slices.Sorted(maps.Keys(m.signals)) {
			path := sqltext.Path{{Name: "root"}, {Name: "t"}, {Name: "plant"}, {Name: m.site}, {Name: m.name}, {Name: signal}}
			series := catalog.Series{Path: path, Type: m.signals[signal].Values.Type}
			if len(found) < limit && pattern.Match(path) && (keep == nil || keep(series)) {
				found = append(found, series)
			}
		}
	}
	return found, nil
}

// MatchTogether leaves each pattern to MatchIf.
func (*Plant) MatchTogether(context.Context, []sqltext.Path) (map[string][]catalog.Series, error) {
	return nil, nil
}

// Describe gives the table a field for each signal of any machine.
func (p *Plant) Describe(_ context.Context, database, name string) (catalog.Table, error) {
	types := map[string]column.Type{}
	for _, m := range p.machines {
		for signal, points := range m.signals {
			types[signal] = points.Values.Type
		}
	}
	columns := []catalog.Column{
		{Name: "time", Type: column.Timestamp, Category: catalog.Time},
		{Name: "site", Type: column.String, Category: catalog.Tag},
		{Name: "machine", Type: column.String, Category: catalog.Tag},
	}
	for _, signal := range slices.Sorted(maps.Keys(types)) {
		columns = append(columns, catalog.Column{Name: signal, Type: types[signal], Category: catalog.Field})
	}
	return catalog.Table{Database: database, Name: name, Columns: columns}, nil
}

// NodeLookup finds no node, as none has a dot in its name.
func (*Plant) NodeLookup(context.Context) func(sqltext.Path) (bool, error) {
	return func(sqltext.Path) (bool, error) { return false, nil }
}

// RefuseHidden has nothing to hide.
func (*Plant) RefuseHidden(context.Context, iotdb.Statement) error { return nil }
