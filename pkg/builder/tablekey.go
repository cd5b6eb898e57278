package builder

import (
	"context"
	"encoding/binary"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// tagValue is one value in the key of a table's device.
type tagValue struct {
	text string
	null bool
}

// appendTo writes the length first, so that no text can pass for two values or for a null.
func (v tagValue) appendTo(key []byte) []byte {
	if v.null {
		return append(key, 0)
	}
	return append(binary.AppendUvarint(key, uint64(len(v.text))+1), v.text...)
}

func appendKey(key []byte, columns []column.Column, row int) []byte {
	for i := range columns {
		key = tagValue{columns[i].Text(row), columns[i].IsNull(row)}.appendTo(key)
	}
	return key
}

func splitKey(key string) []tagValue {
	var values []tagValue
	for rest := []byte(key); len(rest) > 0; {
		size, used := binary.Uvarint(rest)
		end := used + max(0, int(size)-1)
		values, rest = append(values, tagValue{string(rest[used:end]), size == 0}), rest[end:]
	}
	return values
}

// isOneOf returns the condition, if one is needed, that keeps just these devices.
func isOneOf(keys, devices []string) []string {
	if len(keys) == 0 {
		return nil
	}
	choices := make([]string, len(devices))
	for i, device := range devices {
		var tests []string
		for k, value := range splitKey(device) {
			literal, _ := sqltext.QuoteString(sqltext.Table, value.text) // The table model can write any text.
			test := keys[k] + " = " + literal
			if value.null {
				test = keys[k] + " IS NULL"
			}
			tests = append(tests, test)
		}
		choices[i] = strings.Join(tests, " AND ")
	}
	return []string{"(" + strings.Join(choices, " OR ") + ")"}
}

// tableDevices lists the devices that pass the filters. Under a condition on
// values the server cannot say which devices are meant, and none are listed.
func (j *job) tableDevices(ctx context.Context, t *table) ([]string, error) {
	if len(t.keys) == 0 {
		return []string{""}, nil
	}
	if t.source.OnValues {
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
				if key := string(appendKey(nil, keys, row)); !found[key] {
					found[key], devices = true, append(devices, key)
				}
			}
			return read.CheckSeries(len(devices))
		})
	})
	return devices, err
}
