package builder

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/compile"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
)

func (j *job) raw(ctx context.Context) ([]line, error) {
	// A row of a table is one device's, so there splitBy merges nothing.
	l := layout{byDevice: j.tabular(), drawsPoints: !j.tabular()}
	return j.eachBatch(ctx, l, func(ctx context.Context, b *batch) ([]line, error) {
		if j.q.MarksStates && b.PicksPoints() && !j.tabular() {
			return j.states(ctx, b)
		}
		lines, err := j.points(ctx, b)
		if err != nil {
			return nil, err
		}
		return j.carryInto(ctx, b, lines)
	})
}

// states reads points with a null wherever a state ends because the next point fails the conditions.
func (j *job) states(ctx context.Context, b *batch) ([]line, error) {
	points, err := j.pointsWithGaps(ctx, b, oneBucket(j.q.Range.From, j.q.Range.End()), true)
	if err != nil {
		return nil, err
	}
	lines, err := j.carryInto(ctx, b, linesOfPoints(b, points))
	for i := range lines {
		// A null that ends no state says nothing.
		if l := &lines[i]; l.Values.IsNull(0) {
			l.Times, l.Values = l.Times[1:], l.Values.Slice(1, len(l.Times))
		}
	}
	return slices.DeleteFunc(lines, func(l line) bool { return len(l.Times) == 0 }), err
}

// points reads every point of a batch, or as many rows as tell whether the limit cuts them.
func (j *job) points(ctx context.Context, b *batch) ([]line, error) {
	c := collecting{span: j.span()}
	if paging := j.paging(); paging.Limit > 0 {
		c.order, c.rows = compile.Earliest, paging.Limit+1
		if paging.Descending {
			c.order = compile.Latest
		}
	}
	points, err := j.collect(ctx, b, c)
	return linesOfPoints(b, points), err
}

func linesOfPoints(b *batch, points map[pick]frames.Series) (lines []line) {
	for series, one := range points {
		if len(one.Times) > 0 {
			l := b.line(series.device, series.field)
			l.Times, l.Values = one.Times, one.Values
			lines = append(lines, l)
		}
	}
	return lines
}

// collecting says which points of a batch to read into memory.
type collecting struct {
	span compile.Span
	// rows, if not 0, is how many to read in the order.
	order compile.Order
	rows  int
	// uncounted is for points that are no part of the answer, and whose number the caller has bounded.
	uncounted bool
}

// collect returns the times and values of each series that has a point, in order of time.
func (j *job) collect(ctx context.Context, b *batch, c collecting) (map[pick]frames.Series, error) {
	rows := 0
	devices, err := scan[[]collected]{
		sql: b.Points(c.span, c.order, c.rows), timed: true, columns: len(b.Types),
		start: func() { rows = 0 },
		open:  func(string, *read.Tally) ([]collected, error) { return make([]collected, len(b.Types)), nil },
		visit: func(fields []collected, times []int64, columns []column.Column, tally *read.Tally) error {
			if c.uncounted {
				tally = nil
			}
			for field := range columns {
				if err := fields[field].keep(b.Types[field], times, &columns[field], tally); err != nil {
					return err
				}
			}
			if c.rows > 0 {
				if rows += rowsWithValues(columns); rows >= c.rows {
					return errEnough
				}
			}
			return nil
		},
	}.run(ctx, j, b)
	points := map[pick]frames.Series{}
	for device, fields := range devices {
		for field := range fields {
			if times := fields[field].times.Column().Int64s; len(times) > 0 {
				points[pick{device, field}] = frames.Series{Times: times, Values: fields[field].values.Column()}.Sorted()
			}
		}
	}
	return points, err
}

// collected is the points of one series so far.
type collected struct{ times, values column.Pile }

// keep appends the points that are not null: a null is another field's row. tally may be nil.
func (c *collected) keep(listed column.Type, times []int64, values *column.Column, tally *read.Tally) error {
	if bothText := values.Type.Textual() && listed.Textual(); values.Type != listed && !bothText {
		return errSchemaChanged
	}
	for from, to := range values.Known(0, len(times)) {
		if tally != nil {
			if err := tally.Keep(to-from, read.TextSize(values, from, to)); err != nil {
				return err
			}
		}
		c.times.AppendTimes(times[from:to])
		c.values.Append(values, from, to)
	}
	return nil
}

func rowsWithValues(columns []column.Column) (rows int) {
	for row := range columns[0].Len() {
		if slices.ContainsFunc(columns, func(c column.Column) bool { return !c.IsNull(row) }) {
			rows++
		}
	}
	return rows
}

// carryInto starts each line with the last value before the range, if the query
// asks for that and the line has no point of its own at the range's start.
func (j *job) carryInto(ctx context.Context, b *batch, lines []line) ([]line, error) {
	if !j.q.Builder.CarryIn {
		return lines, nil
	}
	carried, err := j.neighbours(ctx, b, lastBefore(j.q.Range.From))
	if err != nil {
		return nil, err
	}
	start, numbers := j.span().First, map[string]int{}
	for i, l := range lines {
		numbers[l.key] = i
	}
	for _, point := range carried.lines(b) {
		point.Times[0] = start
		i, hasPoints := numbers[point.key]
		switch {
		case hasPoints && lines[i].Times[0] != start:
			own := &lines[i]
			point.Values.Append(&own.Values, 0, len(own.Times))
			own.Times, own.Values = append(point.Times, own.Times...), point.Values
		case !hasPoints && j.q.Range.From <= j.now: // No value holds past the present.
			lines = append(lines, point)
		}
	}
	return lines, nil
}

func (j *job) latest(ctx context.Context) ([]line, error) {
	lines, err := j.eachBatch(ctx, layout{}, func(ctx context.Context, b *batch) ([]line, error) {
		last, err := j.nearestNumber(ctx, b, lastBefore(j.q.Range.End()))
		return last.lines(b), err
	})
	if err == nil && j.tabular() {
		oneRowEach(lines)
	}
	return lines, err
}

// oneRowEach stamps all values of a device with the newest one's time, which makes them one row.
func oneRowEach(lines []line) {
	newest := map[string]int64{}
	device := func(l line) string { return l.key[:len(l.key)-len(l.Measurement)] }
	for _, l := range lines {
		if t, seen := newest[device(l)]; !seen || l.Times[0] > t {
			newest[device(l)] = l.Times[0]
		}
	}
	for _, l := range lines {
		l.Times[0] = newest[device(l)]
	}
}
