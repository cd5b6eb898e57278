package engine

import (
	"context"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// runShifted reads a range that lies earlier by the query's time shift, and moves the result's times forward again.
func runShifted(ctx context.Context, reader *limits.Reader, q query.Query, run runner) ([]*frames.Frame, error) {
	step, err := shiftRange(reader, &q)
	if err != nil {
		return nil, err
	}
	result, err := run(ctx, reader, q)
	if err == nil && step != (calendar.Step{}) {
		frames.ShiftTimes(result, func(millis int64) int64 { return calendar.Shift(millis, step, q.Zone) })
	}
	return result, err
}

func shiftRange(reader *limits.Reader, q *query.Query) (step calendar.Step, err error) {
	text, err := interpolate.NewScope(*q, reader.Traits).Value(q.TimeShift)
	if text == "" || err != nil {
		return step, err
	}
	if step, err = calendar.ParseStep(text); err != nil {
		return step, messages.InTimeShift.With(err)
	}
	back := func(millis int64) int64 { return calendar.Shift(millis, step.Negated(), q.Zone) }
	from, to := back(q.Range.From), back(q.Range.To)
	if q.Range.End()%1000 == 0 {
		// The end of April must become the end of March, not of its 30th.
		to = back(q.Range.End()) - 1
	}
	q.Range = query.Range{From: from, To: max(from, to)}
	return step, q.Range.Check()
}
