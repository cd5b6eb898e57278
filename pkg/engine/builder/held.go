package builder

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/series"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// heldValues takes the values that series hold at some times. Of pooled devices, the one with the newest point wins.
type heldValues struct {
	*run
	mu    sync.Mutex
	pools map[string]*heldSeries
	usage *limits.Usage
}

type heldSeries struct {
	series.Series
	*timeline.Samples
}

func (r *run) newHeldValues(ctx context.Context) *heldValues {
	return &heldValues{run: r, pools: map[string]*heldSeries{}, usage: r.reader.Result(ctx)}
}

func (h *heldValues) addDevice(b *binding, device string, sampler *timeline.Sampler) (err error) {
	for output, samples := range sampler.Finish() {
		err = cmp.Or(err, h.add(b.seriesOf(device, output), samples))
	}
	return err
}

func (h *heldValues) add(s series.Series, samples *timeline.Samples) error {
	if !h.MergesDevices {
		return h.finishOne(heldSeries{s, samples})
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	pooled := h.pools[s.Key()]
	if pooled == nil {
		h.pools[s.Key()] = &heldSeries{s, samples}
		return cmp.Or(h.usage.Add(len(samples.Since), 0), h.result.CheckCount(len(h.pools)))
	}
	pooled.Pool(samples)
	return nil
}

// finish hands over the pools.
func (h *heldValues) finish() (err error) {
	h.usage.Release()
	for _, pooled := range h.pools {
		err = cmp.Or(err, h.finishOne(*pooled))
	}
	return err
}

func (h *heldValues) finishOne(held heldSeries) error {
	s := held.Series
	if s.Times, s.Values = held.Since, held.Values; h.Read == query.Sampled {
		s.Times = h.SampleTimes
	}
	if h.Read == query.Sampled && h.Fill == query.FillZero {
		s.Values = series.FillZero(s.Values, held.Elapsed)
	}
	return h.result.Add(s)
}

// readSamples gives each series' value at the plan's sample times.
func readSamples(ctx context.Context, r *run) error {
	held, isLinear := r.newHeldValues(ctx), r.Fill == query.FillLinear
	reach := timeline.Reach{Before: true, After: isLinear, Gaps: true}
	err := r.eachBinding(ctx, resolve.Layout{ByDevice: true}, func(ctx context.Context, b *binding) error {
		reader := b.newReader(ctx, r.Range, reach)
		sampling := timeline.Sampling{Signals: b.outputSignals(), Times: r.SampleTimes, Linear: isLinear}
		for _, signal := range sampling.Signals {
			sampling.Sloped = append(sampling.Sloped, b.isLinear(signal))
		}
		reader.Reach.After = reader.Reach.After || slices.Contains(sampling.Sloped, true)
		grid := r.sampleGrid()
		reader.Assume = acrossEdges(reader.Spec, query.TicksOf(grid, r.Tick), b.assume)
		reader.Summarize = func(ctx context.Context) error {
			return b.summarize(ctx, reader, b.summarizingSamples(), calendar.BucketedRange{Range: r.Range, Grid: grid})
		}
		open := func(usage *limits.Usage) *timeline.Sampler { return timeline.NewSampler(reader.Spec, sampling, usage) }
		return timeline.Read(ctx, reader, open, func(device string, sampler *timeline.Sampler, _ *limits.Usage) error {
			return held.addDevice(b, device, sampler)
		})
	})
	return cmp.Or(err, held.finish())
}

// sampleGrid cuts the range at each sample.
func (r *run) sampleGrid() calendar.Grid {
	grid := calendar.Grid{r.From}
	for _, t := range r.SampleTimes {
		grid = append(grid, query.Millis(t, r.Tick))
	}
	return slices.Compact(append(grid, r.End))
}
