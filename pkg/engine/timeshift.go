package engine

import (
	"context"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// timeShift is a query's time shift, and the text that gave it.
type timeShift struct {
	calendar.TimeShift
	text string
}

// runShifted reads a range that lies earlier by the query's time shift, and moves the result's times forward again.
func runShifted(ctx context.Context, reader *limits.Reader, q query.Query, run runner) ([]*frames.Frame, error) {
	shift, err := shiftRange(reader, &q)
	if err != nil {
		return nil, err
	}
	result, err := run(ctx, reader, q)
	if err != nil || shift == nil {
		return result, err
	}
	// Annotations and variables show a display name as their own text, and a log volume's is its level.
	if q.Legend == "" && !q.LogVolume && q.Purpose != query.Annotation && q.Purpose != query.Variable {
		shift.addToNames(result)
	}
	return result, shift.moveTimes(reader, q, result)
}

// shiftRange gives a query the range to read. It returns nil for one without a time shift.
func shiftRange(reader *limits.Reader, q *query.Query) (*timeShift, error) {
	text, err := interpolate.NewScope(*q, reader.Traits).Value(q.TimeShift)
	if text == "" || err != nil {
		return nil, err
	}
	step, err := calendar.ParseStep(text)
	if err != nil {
		return nil, messages.InTimeShift.With(err)
	}
	if step == (calendar.Step{}) {
		return nil, nil
	}
	shift := calendar.NewTimeShift(calendar.Range{From: q.Range.From, End: q.Range.End()}, step, q.Zone)
	q.Range = query.Range{From: shift.Read.From, To: shift.Read.End - 1}
	return &timeShift{shift, strings.TrimSpace(text)}, q.Range.Check()
}

func (s *timeShift) moveTimes(reader *limits.Reader, q query.Query, result []*frames.Frame) error {
	shift := frames.Shift{TimeShift: s.TimeShift, IsSQL: q.Kind != query.KindBuilder, Holds: q.MarksStates}
	switch q.Builder.Read {
	case query.Auto, query.Raw:
		shift.Holds = shift.Holds || q.Builder.Steps
	case query.Latest:
		shift.IsWhole = true
	case query.Aggregate:
		// The buckets depend neither on the present nor on the signals.
		isSignal := func(string) (bool, error) { return true, nil }
		p, err := plan.New(q, reader.Traits, plan.Facts{Now: q.Range.To, CheckValues: reader.CheckValues, IsSignal: isSignal})
		if err != nil {
			return err
		}
		shift.Buckets, shift.IsWhole = p.Clock, p.Clock == nil
	}
	shift.Apply(result)
	return nil
}

// addToNames tells the series from those of the same query without the shift.
func (s *timeShift) addToNames(result []*frames.Frame) {
	suffix := " (" + strings.TrimPrefix(s.text, "+") + " earlier)"
	if length, isLater := strings.CutPrefix(s.text, "-"); isLater {
		suffix = " (" + length + " later)"
	}
	for _, frame := range result {
		for _, field := range frame.Fields {
			if field.Config != nil && field.Config.DisplayNameFromDS != "" {
				field.Config.DisplayNameFromDS += suffix
			}
		}
	}
}
