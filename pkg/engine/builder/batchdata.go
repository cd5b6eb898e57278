package builder

import (
	"context"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/fetch"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// lookAhead is how far past the present a next point is looked for. A span without an end stalls IoTDB 1.0.
const lookAhead = 3650 * calendar.Day

// batchData is all that the aggregates need of one batch.
type batchData struct {
	buckets fetch.DeviceBuckets
	// withGaps says that buckets also has the devices whose points all fail the conditions.
	withGaps bool
	// carried is the last point before the range, and before is the same unless that is NaN.
	carried, before fetch.NearestPoints
	// closing is the point on the second that follows a range's end at .999.
	closing       fetch.NearestPoints
	after, latest fetch.NearestPoints
}

// readAround reads all but the buckets.
func (a *aggregator) readAround(ctx context.Context, b *fetch.Batch) (data batchData, err error) {
	p, f, end := a.plan, a.fetcher, a.Range.End()
	if p.has(aggregate.Age) {
		if data.latest, err = f.NearestNumber(ctx, b, fetch.LastBefore(end)); err != nil {
			return data, err
		}
	}
	needs := p.needs(b.Types[0])
	if needs == 0 {
		return data, nil
	}
	if needs.Has(aggregate.Rise) && p.timeline.Stop == a.ticks(end) {
		if data.closing, err = f.Nearest(ctx, b, fetch.FirstBetween(end, end+1)); err != nil {
			return data, err
		}
		maps.DeleteFunc(data.closing, func(_ fetch.SeriesID, point aggregate.Point) bool {
			return point.Time != p.timeline.Stop || point.IsNaN()
		})
	}
	if a.Builder.CarryIn {
		err = a.readNeighbours(ctx, b, &data)
	}
	return data, err
}

func (r *request) firstAfterRange() fetch.Search {
	return fetch.FirstBetween(r.Range.End(), max(r.Range.End(), r.now)+lookAhead)
}

func (a *aggregator) readNeighbours(ctx context.Context, b *fetch.Batch, data *batchData) (err error) {
	previous := fetch.LastBefore(a.Range.From)
	if data.carried, err = a.fetcher.Neighbours(ctx, b, previous); err != nil {
		return err
	}
	if data.before, err = a.fetcher.SkipNaN(ctx, b, previous, data.carried); err != nil {
		return err
	}
	if a.Builder.Fill != query.FillLinear || !b.Types[0].Countable() {
		return nil
	}
	next := a.firstAfterRange()
	if data.after, err = a.fetcher.Neighbours(ctx, b, next); err != nil {
		return err
	}
	data.after, err = a.fetcher.SkipNaN(ctx, b, next, data.after)
	return err
}

// devices lists, with repeats, the devices that have a point which counts.
func (data batchData) devices() (devices []string) {
	for device, fields := range data.buckets {
		if !data.withGaps || slices.ContainsFunc(fields, func(b *aggregate.Buckets) bool { return !b.IsEmpty() }) {
			devices = append(devices, device)
		}
	}
	for _, points := range []fetch.NearestPoints{data.before, data.after, data.latest} {
		for id := range points {
			devices = append(devices, id.Device)
		}
	}
	return devices
}

// linked returns one series' buckets, with what happens between them.
func (a *aggregator) linked(data batchData, id fetch.SeriesID, t column.Type) *aggregate.Buckets {
	own := data.buckets.Of(id)
	if own == nil {
		own = aggregate.New(a.plan.needs(t), t, a.plan.window.Grid.Len())
	}
	own.Link(a.plan.timeline, a.plan.counter, aggregate.Outside{
		Carried: data.before[id], Interrupted: data.carried[id].IsNaN(), Closing: data.closing[id],
	})
	return own
}

func (data batchData) neighbours(id fetch.SeriesID) neighbours {
	return neighbours{data.before[id], data.after[id], data.latest[id]}
}
