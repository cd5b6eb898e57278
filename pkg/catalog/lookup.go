package catalog

import (
	"context"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// NodeLookup returns Exists as a function that asks the server once for each path.
func (c Catalog) NodeLookup(ctx context.Context) func(sqltext.Path) (bool, error) {
	known := map[string]bool{}
	return func(path sqltext.Path) (bool, error) {
		if exists, asked := known[path.String()]; asked {
			return exists, nil
		}
		exists, err := c.Exists(ctx, path)
		known[path.String()] = exists
		return exists, err
	}
}
