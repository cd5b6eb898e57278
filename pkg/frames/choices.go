package frames

import "github.com/native-iotdb/native-iotdb-datasource/pkg/column"

// Choices returns values for a variable, whose text must select the rows that it came from. The browser would
// round an INT64, add digits to a FLOAT, and make milliseconds of a DATE and a TIMESTAMP.
func Choices(values column.Column) column.Column {
	switch values.Type {
	case column.Int64, column.Float, column.Date, column.Timestamp:
		return values.As(column.Text)
	default:
		return values
	}
}
