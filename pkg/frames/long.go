package frames

import (
	"context"
	"slices"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// Long lays series out as one table with a row for each device and time: the
// time, the device or its tags, and a column for each measurement.
func (c Clock) Long(ctx context.Context, budget Budget, series []Series, paging Paging) ([]*Frame, error) {
	if !slices.ContainsFunc(series, func(one Series) bool { return !one.empty() }) {
		return []*Frame{Typed(data.FrameTypeTable)}, nil
	}
	rows, err := join(ctx, series, paging, budget.ReserveEmptyCells)
	if err != nil {
		return nil, err
	}
	frame := Typed(data.FrameTypeTable)
	frame.Meta.PreferredVisualization = data.VisTypeTable
	frame.AddNotices(rows.notices...)
	if rows.times != nil {
		frame.Fields = append(frame.Fields, c.TimeField("Time", rows.times))
	}
	if rows.devices[0].Device != nil {
		frame.Fields = append(frame.Fields, rows.labelField(DeviceColumn, DeviceLabel))
	}
	for _, tag := range rows.devices[0].Tags {
		frame.Fields = append(frame.Fields, rows.labelField(tag, tag))
	}
	for _, one := range rows.columns {
		field := c.Field(one.name, one.values)
		if one.unit != "" || one.heading != "" {
			field.Config = &data.FieldConfig{Unit: one.unit, DisplayNameFromDS: one.heading}
		}
		frame.Fields = append(frame.Fields, field)
	}
	return []*Frame{frame}, nil
}

func (j *joined) labelField(name, label string) Field {
	values := column.Column{Type: column.Text, Nulls: make([]bool, len(j.devices)), Strings: make([]string, len(j.devices))}
	for i, device := range j.devices {
		value, set := device.deviceLabels()[label]
		values.Strings[i], values.Nulls[i] = value, !set
	}
	split := slices.Index(j.devices[0].ValueLabels, label)
	if split < 0 {
		return Field{Name: name, Values: values.Take(j.device), Config: Filterable()}
	}
	// An ad hoc filter on a signal would pick rows, and not held values.
	values = j.asNumbers(values, split)
	return Field{Name: name, Values: values.Take(j.device)}
}

// asNumbers gives the values that split the devices their signal's type, if those are numbers.
func (j *joined) asNumbers(texts column.Column, split int) column.Column {
	numbers := column.Column{Type: j.devices[0].ValueTypes[split]}
	for _, device := range j.devices {
		numbers.Type = column.CommonType(numbers.Type, device.ValueTypes[split])
	}
	for _, text := range texts.Strings {
		if !numbers.Type.Numeric() || numbers.AppendText(text) != nil {
			return texts
		}
	}
	return numbers
}

// Filterable marks a column whose cells Grafana offers as ad hoc filters, with the column's name as the key.
func Filterable() *data.FieldConfig { return &data.FieldConfig{Filterable: new(true)} }
