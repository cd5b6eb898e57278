package fetch

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// Stream goes on after a retry where it had got to.
func (s Server) Stream(ctx context.Context, b *source.Batch, r calendar.Range, to source.Sink) error {
	// reached holds the time of each device's last row, and replayed the same as it was when the attempt began.
	reached, replayed := map[string]int64{}, map[string]int64{}
	latest := ""
	c := s.pointScan(b, r, eachInTime, 0)
	c.resume = &latest
	c.forget = func(devices []string) {
		if devices == nil {
			devices = slices.Collect(maps.Keys(reached))
		}
		for _, device := range devices {
			if last, has := reached[device]; has && device == latest {
				replayed[device] = last
			} else if has {
				replayed[device] = math.MaxInt64 // Its rows have ended.
			}
		}
	}
	c.visit = func(device string, times []int64, columns []column.Column) error {
		// A table sends its other fields' rows too. Where those fill a page, one of them can come twice, and out of order.
		last, isReplayed := replayed[device]
		if isReplayed || !slices.ContainsFunc(columns, func(c column.Column) bool { return c.Nulls == nil }) {
			rows := slices.DeleteFunc(column.RowsWithValues(columns), func(row int) bool { return isReplayed && times[row] <= last })
			for i := 0; i < len(columns) && len(rows) < len(times); i++ {
				columns[i] = columns[i].Take(rows)
			}
			if times = column.Pick(times, rows); len(times) == 0 {
				return nil
			}
		}
		reached[device], latest = times[len(times)-1], device
		return to(device, times, columns)
	}
	return s.scan(ctx, b, c)
}

// Points lets the server send them in any order, which is quicker.
func (s Server) Points(
	ctx context.Context, b *source.Batch, r calendar.Range, options source.PointOptions, usage *limits.Usage,
) (source.Points, error) {
	if options.WithGaps {
		return s.pointsWithGaps(ctx, b, r, usage)
	}
	order, limit := anyOrder, options.Rows
	switch {
	case limit > 0 && options.Latest:
		order = latestFirst
	case limit > 0:
		order = earliestFirst
	case options.MostOfSeries > 0 && b.Model == iotdb.Tree && !alignsByDevice(b):
		limit = options.MostOfSeries*len(b.Fields) + 1
	}
	c, devices, rows := s.pointScan(b, r, order, limit), byDevice[[]collected]{}, 0
	weight := 0
	c.forget = func(some []string) {
		for device, fields := range devices {
			for i := 0; i < len(fields) && (some == nil || slices.Contains(some, device)); i++ {
				_ = usage.Add(-fields[i].count, -fields[i].text) // The next count fails if this one does.
			}
		}
		devices.forget(some)
		rows, weight = 0, 0
	}
	c.visit = func(device string, times []int64, columns []column.Column) error {
		fields, err := devices.get(b, device, func() ([]collected, error) { return make([]collected, len(b.Types)), nil })
		for i := 0; i < len(fields) && err == nil; i++ {
			weight -= fields[i].weight()
			err = fields[i].keep(times, &columns[i], usage)
			weight += fields[i].weight()
			if exceeds(fields[i].count, options.MostOfSeries) || exceeds(weight, options.MostOfAll) {
				err = source.ErrLongSeries
			}
		}
		if err != nil || limit == 0 {
			return err
		}
		if rows += len(column.RowsWithValues(columns)); rows >= limit {
			return source.ErrEnough
		}
		return nil
	}
	if err := s.scan(ctx, b, c); err != nil {
		return nil, err
	}
	found := source.Points{}
	for device, fields := range devices {
		for i := range fields {
			if fields[i].count > 0 {
				points := column.Points{Times: fields[i].times.Column().Int64s, Values: fields[i].values.Column()}
				found[source.SeriesID{Device: device, Field: i}] = points.Sorted()
			}
		}
	}
	return found, nil
}

// exceeds takes 0 for no limit.
func exceeds(n, most int) bool { return most > 0 && n > most }

// collected is the points of one series so far.
type collected struct {
	times, values column.Builder
	count, text   int
}

// weight says how many points would cost as much to keep. A series counts as many, and a long text as several.
func (c *collected) weight() int {
	const perSeries, bytesOfPoint = 256, 16
	return c.count + c.text/bytesOfPoint + min(c.count, 1)*perSeries
}

// keep appends the points that are not null: a null is another field's row.
func (c *collected) keep(times []int64, values *column.Column, usage *limits.Usage) error {
	for from, to := range values.NonNullRuns(0, len(times)) {
		text := values.TextSize(from, to)
		c.count, c.text = c.count+to-from, c.text+text
		if err := usage.Add(to-from, text); err != nil {
			return err
		}
		c.times.AppendTimes(times[from:to])
		c.values.Append(values, from, to)
	}
	return nil
}
