package fetch

import (
	"context"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/mixed"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// isOneOf returns the condition, if one is needed, that keeps just these devices.
func isOneOf(keys, devices []string) []string {
	if len(keys) == 0 || devices[0] == "" {
		return nil
	}
	choices := make([]string, len(devices))
	for i, device := range devices {
		var tests []string
		values := column.SplitKey(device)
		for k, text := range values.Strings {
			literal, _ := sqltext.QuoteString(sqltext.Table, text) // The table model can write any text.
			test := keys[k] + " = " + literal
			if values.IsNull(k) {
				test = keys[k] + " IS NULL"
			}
			tests = append(tests, test)
		}
		choices[i] = strings.Join(tests, " AND ")
	}
	return []string{"(" + strings.Join(choices, " OR ") + ")"}
}

// TableDevices lists the devices that pass a table's conditions on tags and attributes, with or without points.
// keys holds the names of the batch's key columns.
func (f Fetcher) TableDevices(ctx context.Context, b *Batch, keys []string) (devices []string, err error) {
	err = f.Reader.Stream(ctx, f.statement(b, b.devicesSQL(), 0), func(rows *iotdb.Rows, _ *limits.Usage) error {
		found := map[string]bool{}
		devices = nil
		return rows.EachBlock(func(block *iotdb.Block) error {
			columns := make([]column.Column, len(keys))
			for k, name := range keys {
				i := slices.Index(rows.Names, name)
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
			return limits.CheckSeries(len(devices))
		})
	})
	return devices, err
}

// MixesDevices reports whether one of a table's series has points of several devices. tags holds all tag columns, as SQL.
func (f Fetcher) MixesDevices(ctx context.Context, b *Batch, tags []string, w Window) (isMixed bool, err error) {
	if f.DryRun {
		return false, nil
	}
	byDevice := *b
	byDevice.Keys = slices.Concat(b.Keys, tags)
	sql := byDevice.totalsSQL([]partial{partCount}, f.spanOf(w))
	statement := f.statement(b, sql, len(byDevice.Keys)+len(b.Types))
	err = f.Reader.Stream(ctx, statement, func(rows *iotdb.Rows, _ *limits.Usage) (err error) {
		isMixed, err = mixed.Detect(rows, len(b.Keys), len(tags))
		return err
	})
	if iotdb.IsExecutionFailure(err) || iotdb.IsRefusal(err) {
		return false, nil
	}
	return isMixed, err
}
