package builder

import (
	"context"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// keyOf returns the key of a row's device.
func keyOf(columns []column.Column, row int) string {
	var key []byte
	for i := range columns {
		key = columns[i].AppendKey(key, row)
	}
	return string(key)
}

// isOneOf returns the condition, if one is needed, that keeps just these devices.
func isOneOf(keys, devices []string) []string {
	if len(keys) == 0 {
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

// tableDevices lists the devices that pass the conditions on tags and
// attributes, or none if the schema cannot tell which those are.
func (j *job) tableDevices(ctx context.Context, t *table) ([]string, error) {
	if len(t.tags) == 0 {
		return []string{""}, nil
	}
	if !t.devicesKnown {
		return nil, nil
	}
	var found map[string]bool
	var devices []string
	err := j.reader.Stream(ctx, j.statement(t.source.Devices(), len(t.columns)), func(rows *iotdb.Rows, _ *read.Tally) error {
		found, devices = map[string]bool{}, nil
		return read.EachBlock(rows, func(block *iotdb.Block) error {
			keys := make([]column.Column, len(t.keys))
			for k, key := range t.keys {
				i := slices.Index(rows.Names, key.Name)
				if i < 0 {
					return errSchemaChanged
				}
				keys[k] = block.Columns[i]
			}
			for row := range block.Len {
				if key := keyOf(keys, row); !found[key] {
					found[key], devices = true, append(devices, key)
				}
			}
			return read.CheckSeries(len(devices))
		})
	})
	return devices, err
}
