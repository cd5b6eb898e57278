package builder

import (
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// recordedSignal is what a binding knows of how one of its signals was recorded.
type recordedSignal struct {
	name string
	// partners is nil unless other devices give it.
	partners *resolve.Partners
	// Recording is the data source's, and then the query's. ownBetween is the data source's alone.
	query.Recording
	ownBetween query.Between
	// isArithmetic says that the signal is a number, which no test has gone into.
	isArithmetic bool
	// hasNoModulus says that it wraps at one which a constant makes different for each device.
	hasNoModulus bool
}

func (b *binding) add(signal timeline.Signal, recorded recordedSignal) int {
	b.spec.Signals, b.recorded = append(b.spec.Signals, signal), append(b.recorded, recorded)
	return len(b.recorded) - 1
}

// addSignal adds one that is read.
func (b *binding) addSignal(name string, t column.Type, own query.Recording) int {
	recorded := recordedSignal{name: name, Recording: own.Or(b.Recording), ownBetween: own.Between, isArithmetic: t.Numeric()}
	return b.add(timeline.Signal{Type: t, HoldFor: b.ticks(max(0, recorded.HoldFor))}, recorded)
}

// aggregated returns a signal that is read as aggregates and samples see it. Lines and latest values keep their stamps.
func (b *binding) aggregated(signal int) int {
	if b.recorded[signal].Between != query.Next || b.Read == query.Auto || b.Read == query.Raw {
		return signal
	}
	return b.endStamped(signal)
}

// asRecorded returns a signal that is read as conditions and weights see it. The query's own Between does not reach them.
func (b *binding) asRecorded(signal int) int {
	if b.recorded[signal].ownBetween != query.Next {
		return signal
	}
	return b.endStamped(signal)
}

func (b *binding) endStamped(signal int) int {
	if b.Read == query.Latest {
		return signal
	}
	if i := slices.IndexFunc(b.spec.Signals, func(s timeline.Signal) bool { return s.IsEndStamped && s.Inputs[0] == signal }); i >= 0 {
		return i
	}
	read := b.spec.Signals[signal]
	return b.add(timeline.Signal{Type: read.Type, HoldFor: read.HoldFor, IsEndStamped: true, Inputs: []int{signal}}, b.recorded[signal])
}

// eachSource calls visit for a signal, or for all that it is worked out from.
func (b *binding) eachSource(signal int, visit func(int)) {
	if !b.spec.Signals[signal].IsDerived() {
		visit(signal)
		return
	}
	for _, input := range b.spec.Signals[signal].Inputs {
		b.eachSource(input, visit)
	}
}

// findOutages lets a signal's holding end at an outage, unless Hold for replaces that rule.
func (b *binding) findOutages(signal int) {
	b.eachSource(signal, func(source int) { b.spec.Signals[source].FindsOutages = b.recorded[source].HoldFor == 0 })
}

// prepare tells an output's signals what is needed of them. A look back costs, so one that only gives points has none.
func (b *binding) prepare(own output, parts aggregate.Parts) {
	var holds bool
	switch b.Read {
	case query.Aggregate, query.Episodes:
		holds = parts.Has(aggregate.TimeWeighted | aggregate.StandIn)
	case query.Sampled:
		holds = true
	case query.Latest:
		holds = b.MergesSignals() || b.Combine != ""
	default:
		holds = b.Steps || (b.MergesSignals() && !b.batch.PicksPoints())
	}
	if holds {
		b.findOutages(own.signal)
	}
	if parts.Has(aggregate.OfCounter) {
		b.findOutages(own.readings)
	}
	if b.counting(own, parts).IsCleaned {
		b.eachSource(own.readings, func(source int) { b.spec.Signals[source].IsCleaned = true })
	}
}

func (b *binding) counting(own output, parts aggregate.Parts) timeline.Counting {
	recorded := b.recorded[own.readings]
	c := timeline.Counting{
		Counter: aggregate.Counter{RestartBelow: aggregate.DefaultRestartBelow, Rollover: recorded.Rollover},
		Signal:  own.readings, Weight: own.weight,
		IsCleaned: parts.Has(aggregate.OfRises) && recorded.isArithmetic && !recorded.HasRestartBelow,
		IsEven:    recorded.Between == query.Linear && recorded.isArithmetic, EndsAtLast: recorded.Between == query.Next,
	}
	if recorded.HasRestartBelow {
		c.RestartBelow = recorded.RestartBelow
	}
	return c
}

// isLinear reports whether a signal runs on a line between its points. An expression of several sees their held values.
func (b *binding) isLinear(signal int) bool {
	sources := 0
	b.eachSource(signal, func(int) { sources++ })
	return b.recorded[signal].Between == query.Linear && b.recorded[signal].isArithmetic && sources == 1
}
