package memory

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// MatchIf lists the series of the tree model.
func (p *Plant) MatchIf(_ context.Context, pattern sqltext.Path, limit int, keep func(catalog.Series) bool) ([]catalog.Series, error) {
	var found []catalog.Series
	for _, m := range p.machines {
		for _, signal := range slices.Sorted(maps.Keys(m.signals)) {
			var path sqltext.Path
			for name := range strings.SplitSeq(m.path(), ".") {
				path = append(path, sqltext.Node{Name: name})
			}
			path = append(path, sqltext.Node{Name: signal})
			series := catalog.Series{Path: path, Type: m.signals[signal].Values.Type, Attributes: m.attributes[signal]}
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

// Describe gives the table a column for each signal and attribute of any machine.
func (p *Plant) Describe(_ context.Context, database, name string) (catalog.Table, error) {
	if name != Table {
		if p = p.others[name]; p == nil {
			return catalog.Table{}, &iotdb.Error{Message: messages.TheTable.With(name), Kind: iotdb.Rejected}
		}
	}
	others := map[string]catalog.Column{}
	for _, m := range p.machines {
		if strings.Contains(m.name, ".") {
			others["part"] = catalog.Column{Name: "part", Type: column.String, Category: catalog.Tag}
		}
		for signal, points := range m.signals {
			others[signal] = catalog.Column{Name: signal, Type: points.Values.Type, Category: catalog.Field}
			for key := range m.attributes[signal] {
				others[key] = catalog.Column{Name: key, Type: column.String, Category: catalog.Attribute}
			}
		}
	}
	columns := []catalog.Column{
		{Name: "time", Type: column.Timestamp, Category: catalog.Time},
		{Name: "site", Type: column.String, Category: catalog.Tag},
		{Name: "machine", Type: column.String, Category: catalog.Tag},
	}
	for _, name := range slices.Sorted(maps.Keys(others)) {
		columns = append(columns, others[name])
	}
	return catalog.Table{Database: database, Name: name, Columns: columns}, nil
}

// NodeLookup finds no node, as none has a dot in its name.
func (*Plant) NodeLookup(context.Context) func(sqltext.Path) (bool, error) {
	return func(sqltext.Path) (bool, error) { return false, nil }
}

// RefuseHidden has nothing to hide.
func (*Plant) RefuseHidden(context.Context, iotdb.Statement) error { return nil }
