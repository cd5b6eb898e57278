package fetch

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/mixed"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Devices asks the schema.
func (s Server) Devices(ctx context.Context, b *source.Batch) (devices []string, err error) {
	err = s.run(ctx, b, devicesSQL(b), 0, func(rows *iotdb.Rows) error {
		found := map[string]bool{}
		devices = nil
		return rows.EachBlock(func(block *iotdb.Block) error {
			columns := make([]column.Column, len(b.Keys))
			for k, key := range b.Keys {
				i := slices.IndexFunc(rows.Names, func(name string) bool { return sqltext.QuoteName(name) == key })
				if i < 0 {
					return errSchemaChanged
				}
				columns[k] = block.Columns[i]
			}
			for row := range block.Len {
				if key := column.RowKey(columns, row); !found[key] {
					found[key] = true
					devices = append(devices, key)
				}
			}
			return limits.CheckMergedSeries(len(devices))
		})
	})
	return devices, err
}

// MixesDevices says no if the server cannot tell.
func (s Server) MixesDevices(ctx context.Context, b *source.Batch, tags []string, r calendar.Range) (isMixed bool, err error) {
	each := *b
	each.Keys = slices.Concat(b.Keys, tags)
	sql := totalsSQL(&each, []partial{partCount}, s.spanOf(r))
	err = s.run(ctx, b, sql, len(each.Keys)+len(b.Types), func(rows *iotdb.Rows) (err error) {
		isMixed, err = mixed.Detect(rows, len(b.Keys), len(tags))
		return err
	})
	if iotdb.IsExecutionFailure(err) || iotdb.IsRefusal(err) {
		return false, nil
	}
	return isMixed, err
}
