package catalog

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Devices returns the devices that a pattern matches, sorted.
func Devices(ctx context.Context, source Source, traits iotdb.Traits, pattern sqltext.Path, limit int) (List[sqltext.Path], error) {
	if len(pattern) < 2 {
		return List[sqltext.Path]{}, nil
	}
	sql, _, err := show(traits, "DEVICES", pattern, limit+1)
	if err != nil {
		return List[sqltext.Path]{}, err
	}
	devices, err := collect(ctx, source, treeStatement(sql), limit+1, func(r row) (sqltext.Path, bool, error) {
		path, err := printedPath(traits, r.at(0))
		return path, err == nil && pattern.Match(path), err
	})
	slices.SortFunc(devices, comparePaths)
	return first(devices, limit), err
}
