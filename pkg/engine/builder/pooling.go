package builder

import (
	"context"
	"maps"
	"slices"
	"strconv"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/formula"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// sharedKey is the same for the devices whose output is the same, because it depends only on the same partners. It is
// empty where a device's own signals go into it.
func (b *binding) sharedKey(device string, output int) (key string) {
	isInput := func(formula.Reference) bool { return true }
	if b.Formulas.OnAggregates() {
		isInput = b.Formulas.Arguments[output].Names
	}
	hasInput := false
	for k := 0; k < len(b.Signals) && b.Formulas.All != nil; k++ {
		name, found := b.Signals[k], b.batch.Signals[k]
		hasInput = hasInput || isInput(name.Reference)
		switch {
		case !isInput(name.Reference) && !b.Governs(name.Reference):
		case found.Partners != nil:
			key += strconv.Quote(found.Partners.NameOf(found.Partners.Of[device]))
		case found.Constant != nil && !isInput(name.Reference):
			key += strconv.Quote(found.Constant[device])
		default:
			return ""
		}
	}
	if !hasInput {
		return ""
	}
	return key
}

// poolMember is a device, and which of the query's signals it has.
type poolMember struct {
	name string
	has  []bool
}

// checkPools refuses a pool in which only some devices have a signal, since the others would drop out unseen. Devices
// may differ where each gives its own aggregates to a formula, as a meter and a scale do to energy per tonne.
func (r *run) checkPools(ctx context.Context, batches []*resolve.Batch) error {
	if !r.MergesDevices || r.Signals == nil {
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
				i := m.firstLacking(other, func(i int) bool { return !r.StandsAlone(r.Signals[i].Reference) || other.firstLacking(m, nil) < 0 })
				if i >= 0 {
					return messages.PooledDeviceLacksSignal.With(m.name, r.Signals[i].String(), other.name)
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
	fields, types := slices.Clone(b.Fields), slices.Clone(b.Types)
	isOthers := func(signal resolve.Signal) bool { return signal.Partners != nil || signal.Constant != nil }
	for _, signal := range b.Signals {
		if !isOthers(signal) && !slices.Contains(fields, signal.Field) {
			fields, types = append(fields, signal.Field), append(types, signal.Type)
		}
	}
	if b.Table != nil && len(fields) == 1 && !slices.ContainsFunc(b.Signals, isOthers) {
		return nil, nil // A device without the only field is in no pool.
	}
	own, err := r.writtenSeries(ctx, b.WithFields(fields, types))
	members := map[string]poolMember{}
	for _, device := range source.DevicesOf(maps.Keys(own)) {
		members[device] = poolMember{name: b.DeviceName(device), has: make([]bool, len(b.Signals))}
	}
	for k := 0; k < len(b.Signals) && err == nil; k++ {
		signal, written := b.Signals[k], own
		if signal.Partners != nil {
			written, err = r.writtenSeries(ctx, signal.Partners.Batch)
		}
		for device, m := range members {
			switch {
			case signal.Constant != nil:
				m.has[k] = signal.Constant[device] != ""
			case signal.Partners != nil:
				partner, isPaired := signal.Partners.Of[device]
				m.has[k] = isPaired && written[source.SeriesID{Device: partner}]
			default:
				m.has[k] = signal.Type != column.Unknown && written[source.SeriesID{Device: device, Field: slices.Index(fields, signal.Field)}]
			}
		}
	}
	return members, err
}

// writtenSeries returns those that a batch really has. The tree's schema tells them, but a table's does not.
func (r *run) writtenSeries(ctx context.Context, b *source.Batch) (map[source.SeriesID]bool, error) {
	written := map[source.SeriesID]bool{}
	for _, device := range b.Devices {
		for field := range b.Fields {
			written[source.SeriesID{Device: device, Field: field}] = true
		}
	}
	if b.Model == iotdb.Tree {
		return written, nil
	}
	last, err := r.source.Nearest(ctx, b, source.LastOfAll(r.World.Now))
	for id := range last {
		written[id] = true
	}
	return written, err
}
