package expr

import (
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/data"
)

// Value is one labelled series or number. A result with no values is No Data.
type Value struct {
	Labels data.Labels
	Series bool
	Times  []time.Time // A series has one for each point.
	Points []*float64  // A number has exactly one.

	name   string
	config *data.FieldConfig
}

func number(labels data.Labels, point *float64) Value {
	return Value{Labels: labels, Points: []*float64{point}}
}

// mapPoints applies f to every point that is not null.
func mapPoints(values []Value, f func(float64) float64) []Value {
	return mapNullable(values, func(point *float64) *float64 {
		if point == nil {
			return nil
		}
		return new(f(*point))
	})
}

func mapNullable(values []Value, f func(*float64) *float64) []Value {
	mapped := make([]Value, len(values))
	for i, v := range values {
		mapped[i] = Value{Labels: v.Labels, Series: v.Series, Times: v.Times, Points: make([]*float64, len(v.Points))}
		for j, point := range v.Points {
			mapped[i].Points[j] = f(point)
		}
	}
	return mapped
}

func truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// Frames gives a result as a panel receives it. The plugin's own metadata, notices included, is gone by now.
func Frames(refID string, values []Value) data.Frames {
	if len(values) == 0 {
		return data.Frames{data.NewFrame("no data").SetRefID(refID)}
	}
	frames := make(data.Frames, len(values))
	for i, v := range values {
		field := data.NewField(refID, v.Labels, v.Points).SetConfig(v.config)
		if v.name != "" {
			field.Name = v.name
		}
		frame, kind := data.NewFrame("", field), data.FrameTypeNumericMulti
		if v.Series {
			frame, kind = data.NewFrame("", data.NewField("Time", nil, v.Times), field), data.FrameTypeTimeSeriesMulti
		}
		frames[i] = frame.SetRefID(refID).SetMeta(&data.FrameMeta{Type: kind, TypeVersion: data.FrameTypeVersion{0, 1}})
	}
	return frames
}
