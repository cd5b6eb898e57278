package frames

import (
	"math"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// Frame is a Grafana data frame over plain columns. Viewers of one panel share
// it, so it must not change once a query has returned it.
type Frame struct {
	Name   string
	Meta   data.FrameMeta
	Fields []Field
}

// Field is one column of a frame.
type Field struct {
	Name   string
	Labels data.Labels
	Config *data.FieldConfig
	// Values holds times as Timestamp in ns, and never a Date or a Blob.
	Values column.Column
	// JSON marks text that holds JSON.
	JSON bool
	// IsTime marks the time of the rows, as against a value that is a time.
	IsTime bool
	// outOfRange counts the times that became null because ns cannot hold them.
	outOfRange int
}

// Clock says how to read a server's times.
type Clock struct {
	Tick time.Duration
	// Zone is where a DATE has its midnight.
	Zone *time.Location
}

// Field maps a column to its natural field type. It shares the column's memory where it can.
func (c Clock) Field(name string, values column.Column) Field {
	switch values.Type {
	case column.Timestamp:
		return timeField(name, values, int64(c.Tick))
	case column.Date:
		seconds := make([]int64, len(values.Int32s))
		for i, date := range values.Int32s {
			seconds[i] = time.Date(int(date/10000), time.Month(date/100%100), int(date%100), 0, 0, 0, 0, c.Zone).Unix()
		}
		return timeField(name, column.Column{Nulls: values.Nulls, Int64s: seconds}, int64(time.Second))
	case column.Blob, column.Unknown:
		return Field{Name: name, Values: values.As(column.Text)}
	default:
		return Field{Name: name, Values: values}
	}
}

// TimeField makes a field of a server's timestamps.
func (c Clock) TimeField(name string, ticks []int64) Field {
	field := c.Field(name, column.Column{Type: column.Timestamp, Int64s: ticks})
	field.IsTime = true
	return field
}

// timeField converts times to nanoseconds by multiplying them by scale.
func timeField(name string, times column.Column, scale int64) Field {
	nanos := make([]int64, len(times.Int64s))
	field := Field{Name: name, Values: column.Column{Type: column.Timestamp, Nulls: times.Nulls, Int64s: nanos}}
	bound := math.MaxInt64 / scale
	for i, t := range times.Int64s {
		if -bound <= t && t <= bound {
			nanos[i] = t * scale
		} else if !times.IsNull(i) {
			field.outOfRange++
			if field.outOfRange == 1 {
				field.Values.Nulls = make([]bool, len(nanos))
				copy(field.Values.Nulls, times.Nulls)
			}
			field.Values.Nulls[i] = true
		}
	}
	return field
}

// Len returns the number of rows.
func (f *Frame) Len() int {
	if len(f.Fields) == 0 {
		return 0
	}
	return f.Fields[0].Values.Len()
}

// Typed returns a frame of one of the data plane's types.
func Typed(kind data.FrameType, fields ...Field) *Frame {
	return &Frame{Meta: data.FrameMeta{Type: kind, TypeVersion: data.FrameTypeVersion{0, 1}}, Fields: fields}
}

// NoData returns the result that holds no rows: one typed frame without fields.
func NoData() []*Frame {
	return []*Frame{Typed(data.FrameTypeTimeSeriesMulti)}
}
