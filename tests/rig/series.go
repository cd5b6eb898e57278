package rig

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/require"
)

// SeriesView is one series of an answer, in plain values.
type SeriesView struct {
	Name string
	// Display is the legend that the plugin set, if it set one.
	Display string
	Labels  map[string]string
	Unit    string
	// Times are epoch milliseconds, and Nanos the same in nanoseconds. A number without time has neither.
	Times, Nanos []int64
	// Values are the numbers, with booleans as 1 and 0. A text series has none.
	Values []*float64
	// Raw holds every kind of value in its field's own type, and nil for null.
	Raw   []any
	Field *data.Field
	Frame *data.Frame
}

// Floats is Values with NaN for null, for comparing a series that should have none.
func (s SeriesView) Floats() []float64 {
	floats := make([]float64, len(s.Values))
	for i, value := range s.Values {
		floats[i] = math.NaN()
		if value != nil {
			floats[i] = *value
		}
	}
	return floats
}

// Series lists a successful answer's series in the order of its frames. Grafana's data plane library must
// accept all that are not text. No data gives none.
func Series(t testing.TB, response backend.DataResponse) []SeriesView {
	t.Helper()
	require.NoError(t, response.Error)
	numeric := slices.DeleteFunc(slices.Clone(response.Frames), holdsOnlyText)
	if len(numeric) > 0 && isTyped(numeric[0]) {
		requireDataPlane(t, numeric)
	}
	var views []SeriesView
	for _, frame := range response.Frames {
		timeAt := timeIndex(frame)
		for i, field := range frame.Fields {
			if i != timeAt {
				views = append(views, view(t, frame, timeAt, field))
			}
		}
	}
	return views
}

// One is the only series of an answer.
func One(t testing.TB, response backend.DataResponse) SeriesView {
	t.Helper()
	views := Series(t, response)
	require.Len(t, views, 1, "series in the answer")
	return views[0]
}

// ByLabel is an answer's series by the value of one label, which must tell them apart.
func ByLabel(t testing.TB, response backend.DataResponse, label string) map[string]SeriesView {
	t.Helper()
	views := map[string]SeriesView{}
	for _, s := range Series(t, response) {
		require.Contains(t, s.Labels, label)
		_, taken := views[s.Labels[label]]
		require.False(t, taken, "two series have %s=%s", label, s.Labels[label])
		views[s.Labels[label]] = s
	}
	return views
}

// timeIndex is the field that holds a frame's times, or -1.
func timeIndex(frame *data.Frame) int {
	if isTyped(frame) && frame.Meta.Type.IsNumeric() {
		return -1
	}
	return slices.IndexFunc(frame.Fields, func(f *data.Field) bool { return f.Type() == data.FieldTypeTime })
}

func view(t testing.TB, frame *data.Frame, timeAt int, field *data.Field) SeriesView {
	t.Helper()
	s := SeriesView{Name: field.Name, Labels: field.Labels, Raw: values(field), Field: field, Frame: frame}
	if field.Config != nil {
		s.Display, s.Unit = field.Config.DisplayNameFromDS, field.Config.Unit
	}
	for row := range field.Len() {
		if timeAt >= 0 {
			at := frame.Fields[timeAt].At(row).(time.Time)
			s.Times, s.Nanos = append(s.Times, at.UnixMilli()), append(s.Nanos, at.UnixNano())
		}
		if isNumber(field) {
			value, err := field.NullableFloatAt(row)
			if err != nil {
				t.Fatal(err)
			}
			s.Values = append(s.Values, value)
		}
	}
	return s
}

func values(field *data.Field) []any {
	all := make([]any, field.Len())
	for row := range all {
		if value, ok := field.ConcreteAt(row); ok {
			all[row] = value
		}
	}
	return all
}

// Known is Values without the nulls.
func (s SeriesView) Known() (values []float64) {
	for _, value := range s.Values {
		if value != nil {
			values = append(values, *value)
		}
	}
	return values
}
