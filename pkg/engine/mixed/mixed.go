// Package mixed finds series that hold the points of several devices, for the builder and for SQL.
package mixed

import (
	"errors"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

var errMixed = errors.New("mixed devices")

// Detect reports whether some series has the points of several devices. Each row holds the
// labels of a series, then the tags of a device, and then that device's count of points for each field.
func Detect(rows *iotdb.Rows, labels, tags int) (bool, error) {
	type series struct {
		labels string
		field  int
	}
	deviceOf := map[series]string{}
	err := rows.EachBlock(func(block *iotdb.Block) error {
		for row := range block.Len {
			var key []byte
			for i := range labels {
				key = block.Columns[i].AppendKey(key, row)
			}
			labelKey := string(key)
			for i := range tags {
				key = block.Columns[labels+i].AppendKey(key, row)
			}
			for field, counts := range block.Columns[labels+tags:] {
				if counts.Number(row) == 0 {
					continue
				}
				one := series{labelKey, field}
				if first, seen := deviceOf[one]; seen && first != string(key) {
					return errMixed
				}
				deviceOf[one] = string(key)
			}
		}
		return limits.CheckSeries(len(deviceOf))
	})
	if errors.Is(err, errMixed) {
		return true, nil
	}
	return false, err
}
