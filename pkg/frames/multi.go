package frames

import (
	"math"
	"slices"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Style says how series are shown.
type Style struct {
	Clock
	// Legend is the user's template, or empty for the default.
	Legend string
	// NeedsNumericSeries is set for alert rules and expressions, which take numbers only.
	NeedsNumericSeries bool
}

// Multi gives each series a frame of its own: timeseries-multi, or
// numeric-multi for values without a time. A series without values gets none.
func (s Style) Multi(series []Series) []*Frame {
	var notices []Notice
	if s.NeedsNumericSeries {
		series, notices = numbersOnly(series)
	}
	if slices.ContainsFunc(series, Series.empty) {
		series = slices.DeleteFunc(slices.Clone(series), Series.empty)
	}
	result := make([]*Frame, 0, len(series))
	legends := legends(s.Legend, series)
	if unknown := unknownPlaceholders(s.Legend, series); len(unknown) > 0 {
		notices = append(notices, Warning(messages.UnknownLegendPlaceholder.With(Examples(unknown))))
	}
	var ticks []int64
	var times Field
	for i, one := range series {
		value := s.valueField(one, legends[i])
		if one.Times == nil {
			result = append(result, Typed(data.FrameTypeNumericMulti, value))
			continue
		}
		// Series often have the same times, and then share one converted copy.
		if !slices.Equal(ticks, one.Times) {
			ticks, times = one.Times, s.TimeField("Time", one.Times)
		}
		frame := timeSeries(times, value)
		if one.DownsampledFrom != nil {
			frame.Meta.Custom = one.DownsampledFrom.custom(one.Values.Type)
		}
		if one.Values.Type == column.Boolean {
			frame.Meta.PreferredVisualization = data.VisTypeGraph // Explore draws only numbers by itself.
		}
		result = append(result, frame)
	}
	if len(result) == 0 {
		result = NoData()
	}
	result[0].AddNotices(notices...)
	return result
}

func (s Style) valueField(one Series, legend string) Field {
	field := s.Field(one.Name, one.Values)
	field.Labels = one.Labels
	field.Config = &data.FieldConfig{DisplayNameFromDS: legend, Unit: one.Unit}
	if one.Steps {
		field.Config.Custom = map[string]any{"lineInterpolation": "stepAfter"}
	}
	return field
}

// timeSeries leaves out the rows whose time Grafana cannot show; Annotate tells of them.
func timeSeries(times, value Field) *Frame {
	if times.outOfRange > 0 {
		rows := slices.DeleteFunc(column.AllRows(times.Values.Len()), times.Values.IsNull)
		times.Values, value.Values = times.Values.Take(rows), value.Values.Take(rows)
	}
	return Typed(data.FrameTypeTimeSeriesMulti, times, value)
}

// numbersOnly leaves out text, since one text frame fails a whole rule.
func numbersOnly(series []Series) ([]Series, []Notice) {
	var numbers, others []Series
	for _, one := range series {
		if one.Values.Type.Countable() {
			one.Values = one.Values.As(column.Double)
			numbers = append(numbers, withoutMissing(one))
		} else {
			others = append(others, one)
		}
	}
	if len(others) == 0 {
		return numbers, nil
	}
	return numbers, []Notice{Warning(messages.TextLeftOutOfRule.With(Examples(legends("", others))))}
}

// withoutMissing returns a series of doubles without its nulls and NaNs, either of which can fire a rule.
func withoutMissing(s Series) Series {
	missing := func(i int) bool { return s.Values.IsNull(i) || math.IsNaN(s.Values.Float64s[i]) }
	if s.Values.Nulls == nil && !slices.ContainsFunc(s.Values.Float64s, math.IsNaN) {
		return s
	}
	var rows []int
	for i := range s.Values.Len() {
		if !missing(i) {
			rows = append(rows, i)
		}
	}
	return s.Take(rows)
}
