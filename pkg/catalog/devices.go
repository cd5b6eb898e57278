package catalog

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Devices returns the devices that a pattern matches, sorted.
func (c Catalog) Devices(ctx context.Context, pattern sqltext.Path, limit int) (List[sqltext.Path], error) {
	if len(pattern) < 2 {
		return List[sqltext.Path]{}, nil
	}
	sql, _, err := show(c.traits, "DEVICES", pattern, limit+1)
	if err != nil {
		return List[sqltext.Path]{}, err
	}
	devices, err := collect(ctx, c.source, treeStatement(sql), limit+1, func(r row) (sqltext.Path, bool, error) {
		path, err := printedPath(c.traits, r.at(0))
		return path, err == nil && pattern.Match(path), err
	})
	if iotdb.KindOf(err) == iotdb.Rejected {
		// On 2.0.1 one device named root fails the whole statement, yet its series can be listed.
		return c.devicesFromSeries(ctx, pattern, limit)
	}
	slices.SortFunc(devices, comparePaths)
	return first(devices, limit), err
}

func (c Catalog) devicesFromSeries(ctx context.Context, pattern sqltext.Path, limit int) (List[sqltext.Path], error) {
	all, err := c.MatchAll(ctx, []sqltext.Path{below(pattern, anyNode)}, maxScanned)
	devices := make([]sqltext.Path, len(all.Items))
	for i, series := range all.Items {
		devices[i] = series.Device()
	}
	slices.SortFunc(devices, comparePaths)
	list := first(slices.CompactFunc(devices, slices.Equal), limit)
	list.Partial = list.Partial || all.Partial
	return list, err
}
