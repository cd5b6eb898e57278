package builder

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/compile"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/reduce"
)

func (j *job) raw(ctx context.Context) ([]line, error) {
	// A row of a table is one device's, so there splitBy merges nothing.
	return j.eachBatch(ctx, layout{byDevice: j.tabular()}, func(ctx context.Context, b *batch) ([]line, error) {
		lines, err := j.points(ctx, b)
		if err != nil {
			return nil, err
		}
		return j.carryInto(ctx, b, lines)
	})
}

// points reads every point of a batch, or as many rows as tell whether the limit cuts them.
func (j *job) points(ctx context.Context, b *batch) ([]line, error) {
	order, wanted, rows := compile.AnyOrder, 0, 0
	if paging := j.paging(); paging.Limit > 0 {
		if order, wanted = compile.Earliest, paging.Limit+1; paging.Descending {
			order = compile.Latest
		}
	}
	devices, err := scan[[]collected]{
		sql: b.Points(j.span(), order, wanted), timed: true, columns: len(b.Types),
		start: func() { rows = 0 },
		open:  func(string, *read.Tally) ([]collected, error) { return make([]collected, len(b.Types)), nil },
		visit: func(fields []collected, times []int64, columns []column.Column, tally *read.Tally) error {
			for field := range columns {
				if err := fields[field].keep(b.Types[field], times, &columns[field], tally); err != nil {
					return err
				}
			}
			if wanted > 0 {
				if rows += rowsWithValues(columns); rows >= wanted {
					return errEnough
				}
			}
			return nil
		},
	}.run(ctx, j, b)
	var all []line
	for device, fields := range devices {
		for field := range fields {
			if times := fields[field].times.Column().Int64s; len(times) > 0 {
				l := b.line(device, field)
				l.Times, l.Values = times, fields[field].values.Column()
				l.Series = l.Sorted()
				all = append(all, l)
			}
		}
	}
	return all, err
}

// collected is the points of one series so far.
type collected struct{ times, values column.Pile }

// keep appends the points that are not null: a null is another field's row.
func (c *collected) keep(listed column.Type, times []int64, values *column.Column, tally *read.Tally) error {
	if bothText := values.Type.Textual() && listed.Textual(); values.Type != listed && !bothText {
		return errSchemaChanged
	}
	for from, to := range values.Known(0, len(times)) {
		if err := tally.Keep(to-from, read.TextSize(values, from, to)); err != nil {
			return err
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
	carried, err := j.carried(ctx, b)
	if len(carried) == 0 || err != nil {
		return lines, err
	}
	start, numbers := j.span().First, map[string]int{}
	for i, l := range lines {
		numbers[l.key] = i
	}
	for _, point := range carried.lastPoints(b) {
		point.Times[0] = start
		if i, ok := numbers[point.key]; !ok {
			lines = append(lines, point)
		} else if own := &lines[i]; own.Times[0] != start {
			point.Values.Append(&own.Values, 0, len(own.Times))
			own.Times, own.Values = append(point.Times, own.Times...), point.Values
		}
	}
	return lines, nil
}

func (j *job) latest(ctx context.Context) ([]line, error) {
	lines, err := j.eachBatch(ctx, layout{}, func(ctx context.Context, b *batch) ([]line, error) {
		last, err := j.lastBefore(ctx, b, j.q.Range.End())
		return last.lastPoints(b), err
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

// carried returns each series' last point before the range, or nothing without carryIn.
func (j *job) carried(ctx context.Context, b *batch) (folded, error) {
	if !j.q.Builder.CarryIn {
		return nil, nil
	}
	return j.lastBefore(ctx, b, j.q.Range.From)
}

func (j *job) lastBefore(ctx context.Context, b *batch, end int64) (folded, error) {
	if end <= 0 && !j.reader.Traits.OpenRanges {
		return nil, nil // Such a server looks back only to 1970, and fails on an empty span.
	}
	return j.fold(ctx, b, reduce.Last, oneBucket(compile.Ever, end))
}

// lastPoints gives a line of one point for each series of a fold with one bucket.
func (f folded) lastPoints(b *batch) (lines []line) {
	for device, fields := range f {
		for field, one := range fields {
			if one.Last.Has(0) {
				l := b.line(device, field)
				l.Times, l.Values = reduce.Outline(one.Type, &one.Last)
				lines = append(lines, l)
			}
		}
	}
	return lines
}
