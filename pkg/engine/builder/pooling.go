package builder

import (
	"context"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/formula"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// isShared reports whether an output is the same for all devices, because it depends only on signals that are named by
// their full path.
func (r *run) isShared(output int) bool {
	var inputs []formula.Input
	switch {
	case r.Formulas.OnAggregates():
		inputs = r.Formulas.Arguments[output].Inputs()
	case r.Formulas.All != nil:
		return !slices.ContainsFunc(r.Signals, func(s plan.Signal) bool { return !s.IsPath })
	}
	return inputs != nil && !slices.ContainsFunc(r.Signals, func(s plan.Signal) bool {
		isInput := slices.ContainsFunc(inputs, func(input formula.Input) bool { return input.Name == s.Name })
		return !s.IsPath && (isInput || r.Governs(s.Name))
	})
}

// poolMember is a device, and which of the query's own signals it has.
type poolMember struct {
	name string
	has  []bool
}

// checkPools refuses a pool in which only some devices have a signal, since the others would drop out unseen. Devices
// may differ where each gives its own aggregates to a formula, as a meter and a scale do to energy per tonne.
func (r *run) checkPools(ctx context.Context, batches []*resolve.Batch, signals []string) error {
	if !r.MergesDevices || signals == nil {
		return nil
	}
	pools := map[string][]poolMember{}
	for _, b := range batches {
		members, err := r.membersOf(ctx, b)
		if err != nil {
			return err
		}
		for _, device := range slices.Sorted(maps.Keys(members)) {
			key, m := b.Series(source.SeriesID{Device: device}).BaseKey, members[device]
			if !slices.ContainsFunc(pools[key], func(other poolMember) bool { return slices.Equal(other.has, m.has) }) {
				pools[key] = append(pools[key], m)
			}
		}
	}
	for _, key := range slices.Sorted(maps.Keys(pools)) {
		for _, m := range pools[key] {
			for _, other := range pools[key] {
				i := m.firstLacking(other, func(i int) bool { return !r.StandsAlone(signals[i]) || other.firstLacking(m, nil) < 0 })
				if i >= 0 {
					return messages.PooledDeviceLacksSignal.With(m.name, signals[i], other.name)
				}
			}
		}
	}
	return nil
}

// firstLacking returns the first signal that only the other device has, and that matters. It gives -1 for none.
func (m poolMember) firstLacking(other poolMember, matters func(signal int) bool) int {
	for i := range m.has {
		if !m.has[i] && other.has[i] && (matters == nil || matters(i)) {
			return i
		}
	}
	return -1
}

// membersOf returns a batch's devices. A table's device has the fields in which it has ever had a point.
func (r *run) membersOf(ctx context.Context, b *resolve.Batch) (map[string]poolMember, error) {
	members := map[string]poolMember{}
	if b.Table == nil {
		var has []bool
		for _, signal := range b.Signals {
			has = append(has, signal.Type != column.Unknown)
		}
		for _, device := range b.Devices {
			members[device] = poolMember{device, has}
		}
		return members, nil
	}
	fields, types := slices.Clone(b.Fields), slices.Clone(b.Types)
	for _, signal := range b.Signals {
		if !slices.Contains(fields, signal.Field) {
			fields, types = append(fields, signal.Field), append(types, signal.Type)
		}
	}
	if len(fields) == 1 {
		return nil, nil // A device without the only field is in no pool.
	}
	last, err := r.source.Nearest(ctx, b.WithFields(fields, types), source.LastOfAll(r.World.Now))
	for _, device := range source.DevicesOf(maps.Keys(last)) {
		m := poolMember{name: tagValues(device)}
		for _, signal := range b.Signals {
			_, has := last[source.SeriesID{Device: device, Field: slices.Index(fields, signal.Field)}]
			m.has = append(m.has, has)
		}
		members[device] = m
	}
	return members, err
}
