package read

import (
	"errors"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
)

var errMixed = errors.New("mixed devices")

// MixesDevices reports whether some series has the points of several devices. Each row holds the
// labels of a series, then the tags of a device, and then that device's count of points for each field.
func MixesDevices(rows *iotdb.Rows, labels, tags int) (bool, error) {
	type series struct {
		labels string
		field  int
	}
	deviceOf := map[series]string{}
	err := EachBlock(rows, func(block *iotdb.Block) error {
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
		return CheckSeries(len(deviceOf))
	})
	if errors.Is(err, errMixed) {
		return true, nil
	}
	return false, err
}
