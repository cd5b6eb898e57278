package builder

import (
	"cmp"
	"context"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// addBlankColumns gives a table every column that the query can have. It runs the query, without all that
// could leave a series out, on one made-up point for each signal.
func (r *run) addBlankColumns(ctx context.Context, table *frames.Frame) error {
	found, err := r.blankSeries(ctx, r.query)
	if q := r.query; err == nil && len(found) == 0 && q.Model == iotdb.Tree && len(q.Builder.Filters)+len(q.AdHocFilters) > 0 {
		q.Builder.Filters, q.AdHocFilters = nil, nil
		found, err = r.blankSeries(ctx, q)
	}
	if err != nil {
		return err
	}
	return table.AddColumns(ctx, r.reader, r.query, found)
}

func (r *run) blankSeries(ctx context.Context, q query.Query) ([]frames.Series, error) {
	world := &World{Schema: r.World.Schema, Now: r.End, Source: func(*frames.Log) source.Source { return onePoint{} }}
	blank := Builder{Off: AllSpeedUps, World: world}.newRun(limits.Unlimited(ctx, r.reader.Traits), q, r.Blank())
	return blank.rankAndRead(ctx)
}

// onePoint is a source in which each signal has one point, at the start of whatever is asked for. A table has one device.
type onePoint struct{}

func (onePoint) Devices(_ context.Context, b *source.Batch) ([]string, error) {
	if b.Model == iotdb.Tree {
		return b.Devices[:1], nil
	}
	return []string{string(make([]byte, len(b.Keys)))}, nil // A null for each tag.
}

func (onePoint) MixesDevices(context.Context, *source.Batch, []string, calendar.Range) (bool, error) {
	return false, nil
}

func (o onePoint) Nearest(ctx context.Context, b *source.Batch, s source.Search) (source.Points, error) {
	if !s.Last {
		return nil, nil
	}
	return o.Points(ctx, b, calendar.Range{From: s.End - 1}, source.PointOptions{}, nil)
}

func (o onePoint) Points(
	ctx context.Context, b *source.Batch, r calendar.Range, _ source.PointOptions, _ *limits.Usage,
) (source.Points, error) {
	devices, err := o.Devices(ctx, b)
	points := source.Points{}
	for field, t := range b.Types {
		values := column.Nulls(t, 1)
		values.Nulls = nil
		points[source.SeriesID{Device: devices[0], Field: field}] = column.Points{Times: []int64{query.Ticks(r.From, b.Traits.Tick)}, Values: values}
	}
	return points, err
}

func (o onePoint) Stream(ctx context.Context, b *source.Batch, r calendar.Range, to source.Sink) error {
	points, err := o.Points(ctx, b, r, source.PointOptions{}, nil)
	columns, first := make([]column.Column, len(b.Types)), source.SeriesID{}
	for id, point := range points {
		columns[id.Field], first = point.Values, id
	}
	return cmp.Or(err, to(first.Device, points[first].Times, columns))
}

func (onePoint) Summaries(context.Context, *source.Batch, calendar.BucketedRange, aggregate.Parts) (source.Summaries, error) {
	return nil, nil
}
