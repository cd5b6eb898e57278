package builder

import (
	"context"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/held"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

func (r *request) pointsNeedHeldValues() bool {
	holds := r.Builder.CarryIn || r.MarksStates
	return r.options.mergesSignals() || r.Builder.Steps || (r.options.holdFor > 0 && holds)
}

// readHeldPoints is readRaw and readAuto for a query that holds values.
func readHeldPoints(ctx context.Context, r *request) ([]resolve.Series, error) {
	var pixels []int64
	if r.Downsamples() {
		// A pixel can keep two gaps beside its four points.
		pixels = r.pixels(r.MaxDataPoints * pointsPerPixel / (pointsPerPixel + 2)).Edges(r.reader.Traits.Tick)
	}
	return r.eachSignalSet(ctx, reach{}, func(ctx context.Context, set *signalSet) (series []resolve.Series, err error) {
		open := func(_ string, account held.Account) *held.Points {
			return &held.Points{
				Plan: set.plan, Signals: set.outputSignals(), Account: account,
				CarryIn: r.Builder.CarryIn || r.Builder.Steps,
				Steps:   r.Builder.Steps || r.MarksStates, StepsEnd: r.ticks(r.Range.To),
				Pixels: pixels, MaxPoints: int(r.MaxDataPoints),
			}
		}
		err = eachDevice(ctx, set, open, func(device string, points *held.Points, stream *held.Stream) error {
			for key, line := range points.Series {
				s := set.seriesOf(device, key, stream)
				s.Times, s.Values = line.Points()
				s.Steps = r.Builder.Steps
				if line.IsDownsampled() {
					s.DownsampledFrom = new(line.Totals)
					r.log.AddNotice(downsampledNotice)
				}
				series = append(series, s)
			}
			return limits.CheckSeries(len(series))
		})
		return series, err
	})
}
