package builder

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/series"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// aggregator turns each device's buckets into series as soon as they are read, or else adds them to their pool.
type aggregator struct {
	*run
	mu    sync.Mutex
	pools map[string]*pool
	// pooled counts the pools, and samples the values that they keep for percentiles.
	pooled, samples *limits.Usage
	// leftOut holds the names of the series whose type does not suit an aggregate.
	leftOut map[string]bool
	// fleets holds, by their split value, the devices that wait for a fleet function. waiting counts their values.
	fleets  map[string][]series.Aggregated
	waiting *limits.Usage
}

// pool is the devices that feed one series, or with formulas one set of them. It has an entry for each output.
type pool struct {
	series.Series
	outputs   []*aggregate.Pool
	constants series.Constants
	// shared holds the outputs that it has had, of those that several devices can share.
	shared map[sharedOutput]bool
}

type sharedOutput struct {
	index int
	key   string
}

// member is one device's buckets for a series, or with formulas those of all arguments.
type member struct {
	series.Series
	binding   *binding
	device    string
	buckets   []*aggregate.Buckets
	functions [][]aggregate.Function
}

// readAggregates gives one series for each aggregate or formula of each device or pool.
func readAggregates(ctx context.Context, r *run) error {
	a := &aggregator{
		run: r, pools: map[string]*pool{}, pooled: r.reader.Result(ctx), samples: r.reader.Scratch(ctx), leftOut: map[string]bool{},
		fleets: map[string][]series.Aggregated{}, waiting: r.reader.Scratch(ctx),
	}
	defer a.samples.Release()
	defer a.waiting.Release()
	parts := aggregate.PartsOf(r.Functions)
	layout := resolve.Layout{ByKind: true, ByDevice: !r.poolsInSource(parts)}
	if err := r.eachBinding(ctx, layout, a.readBatch); err != nil {
		return err
	}
	if len(a.leftOut) > 0 {
		r.noteLeftOut(slices.Sorted(maps.Keys(a.leftOut))...)
	}
	a.pooled.Release()
	for key, p := range a.pools {
		if p.Value == timeline.EmptyGroup && p.ValueLabels != nil {
			continue
		}
		delete(a.pools, key)
		all := cmp.Or(a.pools[a.poolKey(p.Series, timeline.EmptyGroup)], p)
		one := series.Aggregated{Series: p.Series, Constants: p.constants}
		err := a.finish(ctx, one, len(p.outputs), func(i int) ([]aggregate.Result, error) { return p.outputs[i].Finish(ctx, all.outputs[i]) })
		if err != nil {
			return err
		}
	}
	for _, fleet := range a.fleets {
		if err := a.addToResult(ctx, fleet...); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) noteLeftOut(names ...string) {
	r.log.AddNotice(frames.Info(messages.AggregatesLeaveOutText.With(frames.Examples(names))))
}

// noteOn tells what some results have assumed or left out.
func (r *run) noteOn(results []aggregate.Result) {
	for _, result := range results {
		if result.IsEstimate {
			r.log.AddNotice(frames.Info(messages.EstimatedPercentiles))
		}
		if result.LacksWeight {
			r.log.AddNotice(frames.Warning(messages.RisesWithoutWeight))
		}
	}
}

func (a *aggregator) readBatch(ctx context.Context, b *binding) error {
	m, functions := b.measuring(), make([][]aggregate.Function, len(b.outputs))
	for i := range functions {
		if functions[i] = b.functionsOf(i); !a.Formulas.OnAggregates() && len(functions[i]) < len(a.Functions) {
			a.leaveOut(b.batch.NameOf(i))
		}
	}
	if partsOf(m) == 0 {
		return nil
	}
	m.AddsEmptyGroup = a.poolsMeans()
	// Too many buckets are refused before any is read, as far as the schema tells their number.
	if !a.MergesDevices && a.Combine == "" && a.Splits == nil {
		if err := a.reader.CheckValues(int64(len(b.batch.Devices) * len(b.outputs) * a.Grid.Len())); err != nil {
			return err
		}
	}
	idle, err := a.idleDevices(ctx, b)
	if err != nil {
		return err
	}
	var newest source.Points
	if partsOf(m).Has(aggregate.Newest) {
		if newest, err = a.lastValues(ctx, &b.batch.Batch); err != nil {
			return err
		}
		idle = append(idle, source.DevicesOf(maps.Keys(newest))...)
	}
	return b.measure(ctx, m, idle, func(device, value string, buckets []*aggregate.Buckets) error {
		if a.Formulas.OnAggregates() {
			return a.add(ctx, member{b.seriesOf(device, timeline.Output{Value: value}), b, device, buckets, functions})
		}
		for i, own := range buckets {
			if last := newest[source.SeriesID{Device: device, Field: i}]; last.Len() > 0 && last.Values.Has(0) {
				own.Newest = last.Times[0]
			}
			s := b.seriesOf(device, timeline.Output{Value: value, Index: i})
			// Numbers win over text in a pool.
			if own.Type.Countable() != s.Values.Type.Countable() {
				a.leaveOut(s.Name)
			} else if err := a.add(ctx, member{s, b, device, buckets[i : i+1], functions[i : i+1]}); err != nil {
				return err
			}
		}
		return nil
	})
}

func (a *aggregator) leaveOut(name string) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.leftOut[name] = true
}

// idleDevices lists a table's devices without points, if they belong in the result.
func (a *aggregator) idleDevices(ctx context.Context, b *binding) ([]string, error) {
	hasAge := a.IsRule && aggregate.PartsOf(a.Functions).Has(aggregate.Newest)
	givesZero := a.Fill == query.FillZero || a.Combine == "count" || slices.ContainsFunc(a.Functions, func(f aggregate.Function) bool { return f.ZeroWhenIdle })
	switch {
	case a.poolsMeans():
		return b.batch.IdleDevices(ctx, a.source, resolve.EachDevice)
	case hasAge:
		return b.batch.IdleDevices(ctx, a.source, resolve.EvenIfPicked)
	case givesZero:
		return b.batch.IdleDevices(ctx, a.source, resolve.UnlessPicked)
	}
	return nil, nil
}

// poolsMeans reports whether a result depends on the number of devices in its pool.
func (a *aggregator) poolsMeans() bool {
	return a.MergesDevices && slices.ContainsFunc(a.Functions, func(f aggregate.Function) bool { return f.Pooling == aggregate.MeanOfEach })
}

// add finishes a device's series, or else adds it to its pool.
func (a *aggregator) add(ctx context.Context, m member) error {
	if len(m.functions[0]) == 0 {
		return nil
	}
	if !a.MergesDevices {
		one := series.Aggregated{Series: m.Series, Constants: m.binding.constantsOf(m.device)}
		return a.finish(ctx, one, len(m.buckets), func(i int) ([]aggregate.Result, error) {
			return aggregate.Finish(ctx, m.buckets[i], m.functions[i], &a.Axis)
		})
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	p, err := a.poolOf(m)
	for i := 0; i < len(m.buckets) && err == nil; i++ {
		if own := (sharedOutput{i, m.binding.sharedKey(m.device, i)}); p.shared[own] {
			continue
		} else if own.key != "" {
			p.shared[own] = true
		}
		kept := p.outputs[i].Kept()
		err = cmp.Or(p.outputs[i].Add(ctx, m.buckets[i]), a.samples.Add(p.outputs[i].Kept()-kept, 0))
	}
	return err
}

// poolKey returns the key of the pool that a series feeds for one value.
func (a *aggregator) poolKey(s series.Series, value string) string {
	if a.Formulas.OnAggregates() {
		return s.BaseKey + "\x00" + value
	}
	return s.BaseKey + "\x00" + value + "\x00" + s.Measurement
}

func (a *aggregator) poolOf(m member) (*pool, error) {
	key, constants := a.poolKey(m.Series, m.Value), m.binding.constantsOf(m.device)
	if p := a.pools[key]; p != nil {
		for _, use := range a.Formulas.Outside {
			if !p.constants.Agree(constants, use.Reference) {
				return nil, use.In.FaultAt(use.At, messages.ConstantDiffersInPool.With(use.String()))
			}
		}
		return p, nil
	}
	p := &pool{Series: m.Series, outputs: make([]*aggregate.Pool, len(m.buckets)), constants: constants, shared: map[sharedOutput]bool{}}
	for i, own := range m.buckets {
		t := m.Values.Type
		if a.Formulas.OnAggregates() {
			t = own.Type
		}
		var err error
		if p.outputs[i], err = aggregate.NewPool(a.pooled, m.functions[i], t, &a.Axis); err != nil {
			return nil, err
		}
	}
	a.pools[key] = p
	return p, a.result.CheckCount(len(a.pools))
}

// finish takes the results of each output through the steps, and into the result.
func (a *aggregator) finish(
	ctx context.Context, one series.Aggregated, outputs int, resultsOf func(output int) ([]aggregate.Result, error),
) (err error) {
	usage := a.reader.Scratch(ctx)
	defer usage.Release()
	values := a.Shown.Len() * max(len(a.Functions), len(a.Formulas.All))
	if err := usage.Add(values, 0); err != nil {
		return err
	}
	one.Results = make([][]aggregate.Result, outputs)
	for i := range one.Results {
		if one.Results[i], err = resultsOf(i); err != nil {
			return err
		}
		a.noteOn(one.Results[i])
	}
	if !a.Formulas.ComparesDevices {
		return a.addToResult(ctx, one)
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	a.fleets[one.Value] = append(a.fleets[one.Value], one)
	return a.waiting.Add(values, 0)
}

func (a *aggregator) addToResult(ctx context.Context, fleet ...series.Aggregated) error {
	finished, err := series.Finish(ctx, a.Plan, fleet...)
	if err != nil {
		return err
	}
	return a.result.Add(finished...)
}
