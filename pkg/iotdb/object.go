package iotdb

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// objectSizes replaces each OBJECT value by a text such as "(Object) 1.50 KB", as IoTDB's own clients do.
// A value starts with its size in 8 bytes.
func objectSizes(objects column.Column) column.Column {
	texts := column.Column{Type: column.String, Nulls: objects.Nulls, Strings: slices.Clone(objects.Strings)}
	for row, value := range objects.Strings {
		// Some releases send the text themselves. No size is large enough to start with anything but 0.
		if len(value) >= 8 && value[0] == 0 {
			texts.Strings[row] = "(Object) " + byteSize(binary.BigEndian.Uint64([]byte(value[:8])))
		}
	}
	return texts
}

func byteSize(bytes uint64) string {
	if bytes < 1024 {
		return fmt.Sprintf("%d B", bytes)
	}
	size, units := float64(bytes)/1024, []string{"KB", "MB", "GB", "TB"}
	for size >= 1024 && len(units) > 1 {
		size, units = size/1024, units[1:]
	}
	return fmt.Sprintf("%.2f %s", size, units[0])
}
