package variables

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

func (l lookup) inTree(ctx context.Context) ([]string, error) {
	everywhere := "root.**"
	if l.Kind == query.Nodes {
		everywhere = "root"
	}
	paths, err := l.scope.Paths(cmp.Or(l.Path, everywhere))
	if err != nil {
		return nil, err
	}
	switch l.Kind {
	case query.Nodes:
		return l.nodes(ctx, paths)
	case query.Devices:
		return l.devices(ctx, paths)
	case query.Measurements:
		return l.labels(ctx, paths, frames.MeasurementLabel)
	case query.TagValues:
		key, err := l.scope.Value(l.Tag)
		if err != nil || key == "" {
			return nil, err
		}
		return l.labels(ctx, paths, key)
	}
	return nil, l.unknownKind(messages.TreeLookups)
}

// narrowed reports whether the list depends on the series below its entries.
func (l lookup) narrowed() bool { return l.InRange || len(l.query.Builder.Filters) > 0 }

func (l lookup) nodes(ctx context.Context, parents []sqltext.Path) ([]string, error) {
	nodes, err := flatMap(parents, func(parent sqltext.Path) ([]catalog.Node, error) {
		return l.catalog.Children(ctx, parent)
	})
	if err != nil {
		return nil, err
	}
	if l.narrowed() {
		// A device's series all keep the same nodes, unless they are listed themselves.
		entryOf := func(series catalog.Series) string {
			if slices.ContainsFunc(parents, func(parent sqltext.Path) bool { return parent.Match(series.Device()) }) {
				return series.Path.String()
			}
			return series.Device().String()
		}
		below, err := l.series(ctx, parents, "**", func(catalog.Series) bool { return true }, entryOf)
		if err != nil {
			return nil, err
		}
		kept := map[string]bool{}
		for _, series := range below {
			for depth := range series.Path {
				kept[series.Path[:depth+1].String()] = true
			}
		}
		nodes = slices.DeleteFunc(nodes, func(node catalog.Node) bool { return !kept[node.Path.String()] })
	}
	names := make([]string, len(nodes))
	for i, node := range nodes {
		names[i] = asValue(node.Path[len(node.Path)-1])
	}
	return names, nil
}

// asValue gives a node's bare name, unless a path would read that as a wildcard or as quoted.
func asValue(node sqltext.Node) string {
	if sqltext.IsPattern(node.Name) || strings.HasPrefix(node.Name, "`") {
		return node.String()
	}
	return node.Name
}

func (l lookup) devices(ctx context.Context, patterns []sqltext.Path) ([]string, error) {
	if l.narrowed() || l.Contains != "" {
		return l.labels(ctx, patterns, frames.DeviceLabel)
	}
	devices, err := flatMap(patterns, func(pattern sqltext.Path) ([]catalog.Node, error) {
		return complete(l.catalog.Devices(ctx, pattern, maxEntries))
	})
	texts := make([]string, len(devices))
	for i, device := range devices {
		texts[i] = device.Path.String()
	}
	return texts, err
}

func (l lookup) labels(ctx context.Context, devices []sqltext.Path, key string) ([]string, error) {
	valueOf := func(series catalog.Series) string {
		value, _ := series.Label(key)
		return value
	}
	wanted := func(series catalog.Series) bool {
		value, has := series.Label(key)
		return has && catalog.ContainsText(value, l.Contains)
	}
	all, err := l.series(ctx, devices, "*", wanted, valueOf)
	var values []string
	for _, series := range all {
		if key == frames.MeasurementLabel {
			values = append(values, asValue(series.Path[len(series.Path)-1]))
		} else {
			values = append(values, valueOf(series))
		}
	}
	return values, err
}
