package fetch

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// Points holds the times and values of each series that has a point, in order of time.
type Points map[SeriesID]frames.Series

// Points reads every point in a window. With a limit, it reads just enough rows to tell whether the limit cuts them.
func (f Fetcher) Points(ctx context.Context, b *Batch, w Window, paging frames.Paging) (Points, error) {
	c := collecting{span: f.spanOf(w)}
	if paging.Limit > 0 {
		c.order, c.rows = earliestFirst, paging.Limit+1
		if paging.Descending {
			c.order = latestFirst
		}
	}
	return f.collect(ctx, b, c)
}

// PointsOf reads every point of some of a batch's series.
func (f Fetcher) PointsOf(ctx context.Context, b *Batch, w Window, ids []SeriesID) (Points, error) {
	devices := make([][]string, len(b.Fields))
	for _, id := range ids {
		devices[id.Field] = append(devices[id.Field], id.Device)
	}
	var batches []*Batch
	var fieldOf []int
	for field, some := range devices {
		slices.Sort(some)
		for _, narrow := range b.only(field, some) {
			batches, fieldOf = append(batches, narrow), append(fieldOf, field)
		}
	}
	parts, err := limits.ParallelMap(ctx, batches, func(ctx context.Context, narrow *Batch) (Points, error) {
		return f.Points(ctx, narrow, w, frames.Paging{})
	})
	points := Points{}
	for i, part := range parts {
		for id, series := range part {
			points[SeriesID{id.Device, fieldOf[i]}] = series
		}
	}
	return points, err
}

// StateChanges streams booleans or text, and keeps at most maxPoints of each series' changes.
func (f Fetcher) StateChanges(ctx context.Context, b *Batch, w Window, maxPoints int) (Points, error) {
	edges := w.Edges(f.Reader.Traits.Tick)
	devices, err := scan[[]*aggregate.StateDownsampler]{
		sql: selectPoints(f.spanOf(w), eachInTime, 0), timed: true, columns: len(b.Types), transient: true,
		open: func(_ string, usage *limits.Usage) ([]*aggregate.StateDownsampler, error) {
			if err := usage.Add(w.Grid.Len()*len(b.Types), 0); err != nil {
				return nil, err
			}
			fields := make([]*aggregate.StateDownsampler, len(b.Types))
			for i, t := range b.Types {
				fields[i] = aggregate.NewStateDownsampler(t, edges, maxPoints)
			}
			return fields, nil
		},
		visit: func(fields []*aggregate.StateDownsampler, times []int64, columns []column.Column, _ *limits.Usage) error {
			for i, field := range fields {
				field.Add(times, &columns[i])
			}
			return nil
		},
	}.run(ctx, f, b)
	if err != nil {
		return nil, err
	}
	points := Points{}
	for device, fields := range devices {
		for i, field := range fields {
			times, values := field.Points()
			points[SeriesID{device, i}] = frames.Series{Times: times, Values: values}
		}
	}
	return points, nil
}

// collecting says which points of a batch to read into memory.
type collecting struct {
	span span
	// rows, if not 0, is how many to read in the order.
	order rowOrder
	rows  int
	// uncounted is for points that are no part of the result, and whose number the caller has bounded.
	uncounted bool
}

// collect returns the times and values of each series that has a point, in order of time.
func (f Fetcher) collect(ctx context.Context, b *Batch, c collecting) (Points, error) {
	rows := 0
	devices, err := scan[[]collected]{
		sql: selectPoints(c.span, c.order, c.rows), timed: true, columns: len(b.Types),
		start: func() { rows = 0 },
		open:  func(string, *limits.Usage) ([]collected, error) { return make([]collected, len(b.Types)), nil },
		visit: func(fields []collected, times []int64, columns []column.Column, usage *limits.Usage) error {
			if c.uncounted {
				usage = nil
			}
			for field := range columns {
				if err := fields[field].keep(b.Types[field], times, &columns[field], usage); err != nil {
					return err
				}
			}
			if c.rows > 0 {
				rows += rowsWithValues(columns)
				if rows >= c.rows {
					return errEnough
				}
			}
			return nil
		},
	}.run(ctx, f, b)
	points := Points{}
	for device, fields := range devices {
		for field := range fields {
			if times := fields[field].times.Column().Int64s; len(times) > 0 {
				points[SeriesID{device, field}] = frames.Series{Times: times, Values: fields[field].values.Column()}.Sorted()
			}
		}
	}
	return points, err
}

// collected is the points of one series so far.
type collected struct{ times, values column.Builder }

// keep appends the points that are not null: a null is another field's row. tally may be nil.
func (c *collected) keep(listed column.Type, times []int64, values *column.Column, usage *limits.Usage) error {
	if !isListedType(values.Type, listed) {
		return errSchemaChanged
	}
	for from, to := range values.NonNullRuns(0, len(times)) {
		if usage != nil {
			if err := usage.Add(to-from, values.TextSize(from, to)); err != nil {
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
