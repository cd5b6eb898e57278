package fetch

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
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

// ShortPoints reads every point in a window, and gives up as soon as a series has more than most.
// That saves a count where all series are short. Once one was long, it gives up at once for a while.
func (f Fetcher) ShortPoints(ctx context.Context, b *Batch, w Window, most int) (points Points, fit bool, err error) {
	// A range that slides or grows a little has the same key.
	key := fmt.Sprint("long ", bits.Len64(uint64(w.End-w.From)), b.pointsSQL(span{}, anyOrder, 0))
	if f.Cache != nil && f.Cache.get(key) != nil {
		return nil, false, nil
	}
	c := collecting{span: f.spanOf(w), mostOfSeries: most}
	if b.Model == iotdb.Tree && !b.byDevice() {
		c.rows = most*len(b.Fields) + 1
	}
	points, err = f.collect(ctx, b, c)
	if !errors.Is(err, errLongSeries) {
		return points, true, err
	}
	if f.Cache != nil {
		f.Cache.put(&entry{key: key, size: len(key), read: f.Cache.now()})
	}
	return nil, false, nil
}

var errLongSeries = errors.New("a series is long")

// StateChanges returns at most maxPoints of each boolean or text series' changes.
func (f Fetcher) StateChanges(ctx context.Context, b *Batch, w Window, maxPoints int) (Points, error) {
	f.MaxStates = maxPoints
	needs := aggregate.States | aggregate.Changes | aggregate.First | aggregate.Last
	if b.Types[0].Countable() {
		needs |= aggregate.Sum
	}
	found, err := f.Buckets(ctx, b, needs, w)
	points := Points{}
	for device, fields := range found {
		for i, field := range fields {
			times, values, isComplete := field.StatePoints(maxPoints)
			if !isComplete && f.Cache != nil {
				// The cached buckets were thinned for an earlier range, which had more changes.
				f.Cache = nil
				return f.StateChanges(ctx, b, w, maxPoints)
			}
			points[SeriesID{device, i}] = frames.Series{Times: times, Values: values, DownsampledFrom: TotalsOf(field)}
		}
	}
	return points, err
}

// TotalsOf adds up the counts and the sums of a series' buckets, which may be nil.
func TotalsOf(buckets *aggregate.Buckets) *frames.Totals {
	totals := &frames.Totals{}
	for i := 0; buckets != nil && i < buckets.Len(); i++ {
		totals.Count += buckets.Count[i]
		if buckets.Sum != nil {
			totals.Sum += buckets.Sum[i]
		}
	}
	return totals
}

// collecting says which points of a batch to read into memory.
type collecting struct {
	span span
	// rows, if not 0, is how many to read in the order.
	order rowOrder
	rows  int
	// mostOfSeries, if not 0, ends the read with errLongSeries at a series that has more points.
	mostOfSeries int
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
				if c.mostOfSeries > 0 && fields[field].count > c.mostOfSeries {
					usage.Release()
					return errLongSeries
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
	if err != nil {
		return nil, err
	}
	points := Points{}
	for device, fields := range devices {
		for field := range fields {
			if times := fields[field].times.Column().Int64s; len(times) > 0 {
				points[SeriesID{device, field}] = frames.Series{Times: times, Values: fields[field].values.Column()}.Sorted()
			}
		}
	}
	return points, nil
}

// collected is the points of one series so far.
type collected struct {
	times, values column.Builder
	count         int
}

// keep appends the points that are not null: a null is another field's row. usage may be nil.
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
		c.count += to - from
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
