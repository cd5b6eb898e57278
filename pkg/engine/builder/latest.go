package builder

import (
	"context"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/fetch"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/held"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
)

// readLatest gives each series' last point up to the range's end, however old.
func readLatest(ctx context.Context, r *request) ([]resolve.Series, error) {
	if r.options.mergesSignals() || r.options.holdFor > 0 {
		return readHeldLatest(ctx, r)
	}
	layout := resolve.Layout{ByDevice: r.Builder.Combine != ""}
	return r.eachBatch(ctx, layout, func(ctx context.Context, b *resolve.Batch) ([]resolve.Series, error) {
		last, err := r.fetcher.NearestNumber(ctx, &b.Batch, fetch.LastBefore(r.Range.End()))
		return seriesOf(b, last.Points()), err
	})
}

// readHeldLatest keeps the series whose conditions are true at the end.
func readHeldLatest(ctx context.Context, r *request) ([]resolve.Series, error) {
	wanted := reach{onlyLast: true}
	return r.eachSignalSet(ctx, wanted, func(ctx context.Context, set *signalSet) (series []resolve.Series, err error) {
		open := func(string, held.Account) *held.Latest { return &held.Latest{Signals: set.outputSignals()} }
		err = eachDevice(ctx, set, open, func(device string, latest *held.Latest, stream *held.Stream) error {
			for key, point := range latest.Series {
				s := set.seriesOf(device, key, stream)
				s.Times, s.Values = []int64{point.Time}, point.Value
				series = append(series, s)
			}
			return nil
		})
		return series, err
	})
}

// oneRowPerDevice stamps all values of a device with the newest one's time, which makes them one row.
func oneRowPerDevice(series []resolve.Series) {
	newest := map[string]int64{}
	for _, s := range series {
		if t, seen := newest[s.DeviceKey()]; !seen || s.Times[0] > t {
			newest[s.DeviceKey()] = s.Times[0]
		}
	}
	for _, s := range series {
		s.Times[0] = newest[s.DeviceKey()]
	}
}
