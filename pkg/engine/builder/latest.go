package builder

import (
	"context"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/fetch"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
)

// readLatest gives each series' last point up to the range's end, however old.
func readLatest(ctx context.Context, r *request) ([]resolve.Series, error) {
	read := func(ctx context.Context, b *resolve.Batch) ([]resolve.Series, error) {
		last, err := r.fetcher.NearestNumber(ctx, &b.Batch, fetch.LastBefore(r.Range.End()))
		return seriesOf(b, last.Points()), err
	}
	series, err := r.eachBatch(ctx, resolve.Layout{}, read)
	if err == nil && r.tabular() {
		oneRowPerDevice(series)
	}
	return series, err
}

// oneRowPerDevice stamps all values of a device with the newest one's time, which makes them one row.
func oneRowPerDevice(series []resolve.Series) {
	newest := map[string]int64{}
	for _, s := range series {
		if t, seen := newest[s.DeviceKey]; !seen || s.Times[0] > t {
			newest[s.DeviceKey] = s.Times[0]
		}
	}
	for _, s := range series {
		s.Times[0] = newest[s.DeviceKey]
	}
}
