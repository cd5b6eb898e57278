package frames

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// Style says how series are shown.
type Style struct {
	Clock
	// Legend is the user's template, or empty for the default.
	Legend string
	// Computes is set for alert rules and expressions, which take numbers only.
	Computes bool
}

// Multi gives each series a frame of its own: timeseries-multi, or
// numeric-multi for values without a time. A series without values gets none.
// It converts the times where they lie. Series may share one slice of times, but not a part of one.
func (s Style) Multi(series []Series) []*Frame {
	var notices []data.Notice
	if s.Computes {
		series, notices = numbersOnly(series)
	}
	series = slices.DeleteFunc(slices.Clone(series), Series.empty)
	answer := make([]*Frame, 0, len(series))
	legends := legends(s.Legend, series)
	if unknown := unknownPlaceholders(s.Legend, series); len(unknown) > 0 {
		notices = append(notices, Warning("No series has a value for %s in the legend. Check its spelling and letter case.", Examples(unknown)))
	}
	converted := map[*int64]Field{}
	for i, one := range series {
		value := s.Field(one.Name, one.Values)
		value.Labels = one.Labels
		value.Config = &data.FieldConfig{DisplayNameFromDS: legends[i], Unit: one.Unit}
		if one.Times == nil {
			answer = append(answer, Typed(data.FrameTypeNumericMulti, value))
			continue
		}
		times, done := converted[&one.Times[0]]
		if !done {
			times = timeField("Time", column.Column{Int64s: one.Times}, int64(s.Tick), one.Times)
			converted[&one.Times[0]] = times
		}
		frame := timeSeries(times, value)
		if one.Values.Type == column.Boolean {
			frame.Meta.PreferredVisualization = data.VisTypeGraph // Explore draws only numbers by itself.
		}
		answer = append(answer, frame)
	}
	if len(answer) == 0 {
		answer = NoData()
	}
	answer[0].Meta.Notices = notices
	return answer
}

// timeSeries leaves out the rows whose time Grafana cannot show; Annotate tells of them.
func timeSeries(times, value Field) *Frame {
	if times.unshowable > 0 {
		rows := slices.DeleteFunc(rowNumbers(times.Values.Len()), times.Values.IsNull)
		times.Values, value.Values = times.Values.Take(rows), value.Values.Take(rows)
	}
	return Typed(data.FrameTypeTimeSeriesMulti, times, value)
}

// numbersOnly leaves out text, since one text frame fails a whole rule.
func numbersOnly(series []Series) ([]Series, []data.Notice) {
	var numbers, others []Series
	for _, one := range series {
		if one.Values.Type.Countable() {
			one.Values = one.Values.As(column.Double)
			numbers = append(numbers, known(one))
		} else {
			others = append(others, one)
		}
	}
	if len(others) == 0 {
		return numbers, nil
	}
	return numbers, []data.Notice{Warning("Left out, because rules and expressions take only numbers and booleans: %s.",
		Examples(legends("", others)))}
}

// Examples lists the first few names, and says how many more there are.
func Examples(names []string) string {
	const shown = 3
	if len(names) <= shown {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
}

// known returns a series of doubles without its nulls and NaNs, either of which can fire a rule.
func known(s Series) Series {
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
