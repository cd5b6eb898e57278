package official

import (
	"slices"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/sqlquery/result"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
)

// frameName is what the official plugin calls each frame. Transformations can match on it.
const frameName = "response"

// wideFrame returns a tree result as one frame under the server's column names,
// which overrides match on. The labels would change legends, so each field
// keeps its name as its display name.
func wideFrame(rows *result.Rows, clock frames.Clock) *frames.Frame {
	if rows.Len == 0 || len(rows.Names) == 0 {
		return frames.NoData()[0]
	}
	frame := rows.Table(clock)
	values := frame.Fields
	if rows.HasTime {
		frame.Fields[0].Name, values = "time", values[1:]
	}
	labels := rows.Labels()
	for i := range values {
		field := &values[i]
		if field.Values.Type == column.Boolean {
			field.Values = field.Values.As(column.Double)
		}
		if len(labels[i]) > 0 {
			field.Labels = labels[i]
		}
		field.Config = &data.FieldConfig{DisplayNameFromDS: field.Name}
	}
	frame.Name, frame.Meta = frameName, data.FrameMeta{}
	switch numbers := !slices.ContainsFunc(values, func(f frames.Field) bool { return !f.Values.Type.Numeric() }); {
	case numbers && rows.HasTime && slices.IsSorted(rows.Times):
		frame.Meta = frames.Typed(data.FrameTypeTimeSeriesWide).Meta
	case numbers && !rows.HasTime && rows.Len == 1:
		frame.Meta = frames.Typed(data.FrameTypeNumericWide).Meta
	}
	return frame
}
