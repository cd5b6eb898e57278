package builder

import (
	"context"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/fetch"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/held"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// readSamples gives each series' value at the start of each interval that starts in the range.
func readSamples(ctx context.Context, r *request) ([]resolve.Series, error) {
	times, err := sampleTimes(r)
	if err != nil {
		return nil, err
	}
	var wanted reach
	linear := r.Builder.Fill == query.FillLinear
	if linear {
		wanted.after = new(r.firstAfterRange())
	}
	return r.eachSignalSet(ctx, wanted, func(ctx context.Context, set *signalSet) (series []resolve.Series, err error) {
		open := func(_ string, account held.Account) *held.Samples {
			return &held.Samples{Signals: set.outputSignals(), Times: times, Linear: linear, Account: account}
		}
		err = eachDevice(ctx, set, open, func(device string, samples *held.Samples, stream *held.Stream) error {
			for key, values := range samples.Series {
				s := set.seriesOf(device, key, stream)
				s.Times, s.Values = times, *values
				if r.Builder.Fill == query.FillZero {
					s.Values = aggregate.FillFirst(samples.Taken, s.Values, aggregate.FillZero)
				}
				series = append(series, s)
			}
			return limits.CheckSeries(len(series))
		})
		return series, err
	})
}

func sampleTimes(r *request) ([]int64, error) {
	clock, err := parseClock(r)
	if err != nil {
		return nil, err
	}
	if clock == nil {
		return []int64{r.ticks(r.Range.From)}, nil
	}
	if err := r.reader.CheckValues(clock.Estimate(r.Range.From, r.Range.To)); err != nil {
		return nil, err
	}
	edges := fetch.WindowOf(r.Range, *clock).Edges(r.reader.Traits.Tick)
	if edges[0] < r.ticks(r.Range.From) {
		edges = edges[1:]
	}
	return edges[:len(edges)-1], nil
}
