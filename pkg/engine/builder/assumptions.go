package builder

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// assumptions collects where a query has not taken its signals as they were recorded. It is safe for concurrent use.
type assumptions struct {
	mu sync.Mutex
	// outages and glitches hold the earliest of each series, by its name.
	outages, glitches map[string]aggregate.Assumption
}

func newAssumptions() *assumptions {
	return &assumptions{outages: map[string]aggregate.Assumption{}, glitches: map[string]aggregate.Assumption{}}
}

// assumeFunc takes the assumptions that were made of a device.
type assumeFunc = func(device string, all []aggregate.Assumption)

// assume takes the assumptions that touch the range. The cache has others too.
func (b *binding) assume(device string, all []aggregate.Assumption) {
	for _, a := range all {
		if a.From < b.Axis.Stop && a.To > b.Axis.Start {
			b.noteAssumption(device, a)
		}
	}
}

// acrossEdges passes on all but the outages that lie within one bucket.
func acrossEdges(spec *timeline.Spec, edges calendar.Grid, assume assumeFunc) assumeFunc {
	return func(device string, all []aggregate.Assumption) {
		assume(device, slices.DeleteFunc(all, func(a aggregate.Assumption) bool {
			return !a.IsGlitch && a.From > spec.Start && a.To <= spec.Stop && edges.Find(a.From-1) == edges.Find(a.To-1)
		}))
	}
}

func (b *binding) noteAssumption(device string, a aggregate.Assumption) {
	b.assumed.mu.Lock()
	defer b.assumed.mu.Unlock()
	earliest, name := b.assumed.outages, b.nameOf(device, a.Signal)
	if a.IsGlitch {
		earliest = b.assumed.glitches
	}
	if known, has := earliest[name]; !has || a.From < known.From {
		earliest[name] = a
	}
}

// nameOf names one signal of a device, for a message.
func (b *binding) nameOf(device string, signal int) string {
	switch recorded := b.recorded[signal]; {
	case recorded.partners != nil:
		return recorded.partners.NameOf(recorded.partners.Of[device])
	case b.batch.Table == nil:
		return device + "." + recorded.name
	default:
		return strings.TrimSpace(b.batch.DeviceName(device) + " " + recorded.name)
	}
}

// noteAssumptions gives one notice for each rule that has changed the result.
func (r *run) noteAssumptions() {
	clock := func(ticks int64) any {
		if ticks == aggregate.Never {
			return messages.ThePresent
		}
		return time.UnixMilli(query.Millis(ticks, r.Tick)).In(r.query.Zone).Format("2006-01-02 15:04")
	}
	if names, first := inOrderOfTime(r.assumed.outages); names != nil {
		r.log.AddNotice(frames.Info(messages.AssumedOutage.With(frames.Examples(names), clock(first.From), clock(first.To))))
	}
	if names, first := inOrderOfTime(r.assumed.glitches); names != nil {
		r.log.AddNotice(frames.Info(messages.AssumedGlitch.With(frames.Examples(names), clock(first.To))))
	}
}

func inOrderOfTime(earliest map[string]aggregate.Assumption) (names []string, first aggregate.Assumption) {
	names = slices.SortedFunc(maps.Keys(earliest), func(a, b string) int {
		return cmp.Or(cmp.Compare(earliest[a].From, earliest[b].From), cmp.Compare(a, b))
	})
	if names != nil {
		first = earliest[names[0]]
	}
	return names, first
}
