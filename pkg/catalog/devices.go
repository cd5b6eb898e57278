package catalog

import (
	"context"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Devices returns the devices that a pattern matches, sorted.
func (c Catalog) Devices(ctx context.Context, pattern sqltext.Path, limit int) (List[Node], error) {
	if len(pattern) < 2 {
		return List[Node]{}, nil
	}
	var devices []Node
	err := c.list(pattern, limit+1, func(asked sqltext.Path, rows int, visible func(sqltext.Path) bool) error {
		sql, _, err := show(c.traits, "DEVICES", pattern, asked, rows)
		if err != nil {
			return err
		}
		devices, err = collect(ctx, c.source, treeStatement(sql), limit+1, func(r row) (Node, bool, error) {
			path, err := printedPath(c.traits, r.at(0))
			device := Node{Series: Series{Path: path}, Kind: DeviceNode, Details: detailsOf(r)}
			return device, err == nil && visible(path) && pattern.Match(path), err
		})
		return err
	})
	if iotdb.KindOf(err) == iotdb.Rejected {
		// On 2.0.1 one device named root fails the whole statement, yet its series can be listed.
		return c.devicesFromSeries(ctx, pattern, limit)
	}
	return first(sortedNodes(devices), limit), err
}

func (c Catalog) devicesFromSeries(ctx context.Context, pattern sqltext.Path, limit int) (List[Node], error) {
	all, err := c.MatchAll(ctx, []sqltext.Path{below(pattern, sqltext.AnyNode)}, maxScanned)
	devices := make([]Node, len(all.Items))
	for i, series := range all.Items {
		devices[i] = Node{Series: Series{Path: series.Device()}, Kind: DeviceNode}
	}
	list := first(sortedNodes(merged(devices, nil)), limit)
	list.Partial = list.Partial || all.Partial
	return list, err
}
