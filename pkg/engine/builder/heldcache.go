package builder

import (
	"context"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/fetch"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/held"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// ofPoints holds the needs that depend only on a bucket's own points.
const ofPoints = aggregate.Count | aggregate.Sum | aggregate.Min | aggregate.Max | aggregate.Spread | ends

// cachesHeld reports whether a part of the range, read alone, gives the same buckets as the whole range.
func (a *aggregator) cachesHeld(set *signalSet) bool {
	w := a.plan.window
	if a.fetcher.Cache == nil || a.fetcher.DryRun || w.Clock == nil || !a.options.mergesSignals() {
		return false
	}
	// A range ends on a bucket's edge only if that is a whole second.
	if len(set.sources) > 0 || set.batch.OnValues || slices.ContainsFunc(w.Grid, func(edge int64) bool { return edge%1000 != 0 }) {
		return false
	}
	if slices.ContainsFunc(a.options.signals, a.resolver.IsPath) || len(set.streamed.batch.Fields) == 0 {
		return false
	}
	return !slices.ContainsFunc(a.plan.functions, func(f aggregate.Function) bool {
		isLength := (f.Name == "duration" || f.Name == "share") && a.options.byValue == ""
		return f.Needs.Has(^ofPoints) && !isLength
	})
}

// addCachedHeld is addHeld through the refresh cache.
func (a *aggregator) addCachedHeld(ctx context.Context, set *signalSet) error {
	b := a.Builder
	inputs := []any{set.batch.Fields, b.Aggregates, b.While, b.ByValue, b.HoldFor, b.Formulas, a.Variables, a.CustomAll}
	found, err := a.fetcher.DerivedBuckets(ctx, set.streamed.batch, a.plan.window, fetch.Derivation{
		Key: fmt.Sprintf("%#v", inputs),
		Read: func(ctx context.Context, w fetch.Window) (fetch.DeviceBuckets, error) {
			return a.readHeldPart(ctx, set, w)
		},
		DropsIdle: a.options.byValue != "",
	})
	if err != nil {
		return err
	}
	a.merging.Lock()
	defer a.merging.Unlock()
	for _, key := range slices.Sorted(maps.Keys(found)) {
		device, value := splitGroupKey(key)
		for i, own := range found[key] {
			series := set.seriesWithValue(device, i, value)
			if err := a.merge(ctx, series, set.outputs[i].planOf(a.plan), own, neighbours{}); err != nil {
				return err
			}
		}
	}
	return nil
}

// readHeldPart gives the buckets of a part of the range, by groupKey and output.
func (a *aggregator) readHeldPart(ctx context.Context, whole *signalSet, w fetch.Window) (fetch.DeviceBuckets, error) {
	part := *a.request
	part.Range = query.Range{From: w.From, To: w.End - 1}
	set, err := part.newSignalSet(whole.batch, whole.reach, nil)
	if err != nil {
		return nil, err
	}
	timeline := a.plan.timeline
	timeline.Edges, timeline.Start, timeline.Stop = w.Edges(a.reader.Traits.Tick), set.plan.Start, set.plan.Stop
	open := func(device string, account held.Account) *held.Buckets {
		return &held.Buckets{Measuring: set.measuring(a.plan, device, account), Timeline: timeline}
	}
	found := fetch.DeviceBuckets{}
	err = eachDevice(ctx, set, open, func(device string, buckets *held.Buckets, stream *held.Stream) error {
		for group, measures := range buckets.Groups {
			if measures != nil {
				found[groupKey(device, stream.Value(group))] = measures
			}
		}
		return a.reader.CheckAndAcquireSlot(ctx, int64(len(found)*len(set.outputs)*w.Grid.Len()))
	})
	return found, err
}

// groupKey names one value of one device. Either can hold any character.
func groupKey(device, value string) string { return hex.EncodeToString([]byte(device)) + " " + value }

func splitGroupKey(key string) (device, value string) {
	encoded, value, _ := strings.Cut(key, " ")
	decoded, _ := hex.DecodeString(encoded)
	return string(decoded), value
}
