package expr

import (
	"errors"
	"fmt"
	"time"

	"github.com/grafana/dataplane/sdata/numeric"
	"github.com/grafana/dataplane/sdata/reader"
	"github.com/grafana/dataplane/sdata/timeseries"
	"github.com/grafana/grafana-plugin-sdk-go/data"
)

// read turns a query's frames into values. The first frame's type decides how all of them are read.
func read(frames data.Frames) ([]Value, error) {
	if len(frames) == 0 {
		return nil, nil
	}
	if meta := frames[0].Meta; meta != nil && !meta.TypeVersion.IsZero() {
		// The only error that comes with a known type is a warning about its version.
		switch kind, _ := reader.CanReadBasedOnMeta(frames); kind.Kind() {
		case data.KindTimeSeries:
			return readTypedSeries(frames)
		case data.KindNumeric:
			return readTypedNumbers(frames)
		}
	}
	if len(frames) == 1 && len(frames[0].Fields) == 0 {
		return nil, nil
	}
	if len(frames) == 1 && isNumberTable(frames[0]) {
		return readNumberTable(frames[0])
	}
	return readWideSeries(frames)
}

func readTypedSeries(frames data.Frames) ([]Value, error) {
	source, err := timeseries.CollectionReaderFromFrames(frames)
	if err != nil {
		return nil, err
	}
	collection, err := source.GetCollection(false)
	if err != nil {
		return nil, err
	}
	values := make([]Value, len(collection.Refs))
	for i, ref := range collection.Refs {
		if values[i], err = readSeries(ref.TimeField, ref.ValueField); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func readTypedNumbers(frames data.Frames) ([]Value, error) {
	source, err := numeric.CollectionReaderFromFrames(frames)
	if err != nil {
		return nil, err
	}
	collection, err := source.GetCollection(false)
	if err != nil {
		return nil, err
	}
	values := make([]Value, len(collection.Refs))
	for i, ref := range collection.Refs {
		point, _, err := ref.NullableFloat64Value()
		if err != nil {
			return nil, err
		}
		values[i] = number(ref.GetLabels(), point)
		values[i].name, values[i].config = ref.ValueField.Name, ref.ValueField.Config
	}
	return values, nil
}

func readWideSeries(frames data.Frames) ([]Value, error) {
	var values []Value
	for _, frame := range frames {
		schema := frame.TimeSeriesSchema()
		if schema.Type != data.TimeSeriesTypeWide {
			return nil, fmt.Errorf("The input must be a wide series, but its type is %s.", schema.Type)
		}
		for _, index := range schema.ValueIndices {
			series, err := readSeries(frame.Fields[schema.TimeIndex], frame.Fields[index])
			if err != nil {
				return nil, err
			}
			values = append(values, series)
		}
	}
	return values, nil
}

func readSeries(times, points *data.Field) (Value, error) {
	v := Value{Labels: points.Labels, Series: true, name: points.Name, config: points.Config}
	for row := range points.Len() {
		cell, _ := times.ConcreteAt(row)
		at, ok := cell.(time.Time)
		if !ok || times.NilAt(row) {
			return v, errors.New("A time series cannot have a null time.")
		}
		point, err := points.NullableFloatAt(row)
		if err != nil {
			return v, err
		}
		v.Times, v.Points = append(v.Times, at), append(v.Points, point)
	}
	return v, nil
}

// isNumberTable reports whether a frame has one numeric column, and only text beside it.
func isNumberTable(frame *data.Frame) bool {
	numbers := len(frame.TypeIndices(data.NumericFieldTypes()...))
	texts := len(frame.TypeIndices(data.FieldTypeString, data.FieldTypeNullableString))
	return numbers == 1 && numbers+texts == len(frame.Fields)
}

// readNumberTable gives a number for each row, labelled by its text. A null number becomes NaN here.
func readNumberTable(frame *data.Frame) ([]Value, error) {
	values := make([]Value, frame.Rows())
	for row := range values {
		values[row] = number(data.Labels{}, nil)
		for _, field := range frame.Fields {
			if !field.Type().Numeric() {
				cell, _ := field.ConcreteAt(row)
				values[row].Labels[field.Name], _ = cell.(string)
				continue
			}
			point, err := field.FloatAt(row)
			if err != nil {
				return nil, err
			}
			values[row].Points[0], values[row].name, values[row].config = &point, field.Name, field.Config
		}
	}
	return values, nil
}
