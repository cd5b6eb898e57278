package builder

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/cache"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/formula"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline"
)

// partReader fills the buckets of a part of the plan's range.
type partReader func(ctx context.Context, part calendar.BucketedRange, assume assumeFunc, done measured) error

// mayCache reports whether the cache is on, and can tell when the binding's points have changed.
func (b *binding) mayCache() bool { return b.Cache != nil && b.Clock != nil && !b.batch.OnValues }

// throughCache reads only the buckets that the cache lacks. details tell the reads of one plan apart. isDone is false,
// with nothing read, where the cache is not worth its checks.
func (b *binding) throughCache(
	ctx context.Context, details any, reach timeline.Reach, read partReader, done measured,
) (isDone bool, err error) {
	reach = b.spec.Widen(reach)
	findsOutages := slices.ContainsFunc(b.spec.Signals, func(s timeline.Signal) bool { return s.FindsOutages })
	var constants []formula.Constant
	for _, signal := range b.batch.Signals {
		constants = append(constants, signal.Constant)
	}
	request := cache.Request{
		Key: b.Key(b.feeds, b.spec.Signals, constants, details), BucketedRange: b.BucketedRange, Now: time.UnixMilli(b.World.Now),
		Source: b.source, LooksBack: reach.Before, LooksAhead: reach.After || findsOutages, Silence: timeline.ShortestOutage,
		DropsIdle: b.Splits != nil, Scratch: b.scratch(ctx),
		Read: func(ctx context.Context, part calendar.BucketedRange) (source.Summaries, error) {
			return b.readToMemory(ctx, read, part)
		},
	}
	for _, feed := range b.feeds {
		request.Batches = append(request.Batches, feed.Batch)
	}
	usage := b.reader.Scratch(ctx)
	found, err := b.Cache.Read(ctx, request, usage)
	usage.Release()
	for key, buckets := range found {
		for _, own := range buckets {
			own.End = max(own.End, b.Axis.Now) // A value may occur only in buckets that were read earlier.
			own.FindSince(&b.Axis)
		}
		names := column.SplitKey(key)
		b.assume(names.Strings[0], buckets[0].Assumptions)
		buckets[0].Assumptions = nil
		err = cmp.Or(err, done(names.Strings[0], names.Strings[1], buckets))
	}
	return found != nil || err != nil, err
}

// readToMemory returns the buckets by a key of their device and value.
func (b *binding) readToMemory(ctx context.Context, read partReader, part calendar.BucketedRange) (source.Summaries, error) {
	found, usage := source.Summaries{}, b.reader.Scratch(ctx)
	defer usage.Release()
	assumed := map[string][]aggregate.Assumption{}
	assume := func(device string, all []aggregate.Assumption) { assumed[device] = all }
	err := read(ctx, part, assume, func(device, value string, buckets []*aggregate.Buckets) error {
		buckets[0].Assumptions = assumed[device]
		names := column.Column{Type: column.Text, Strings: []string{device, value}}
		found[string(names.AppendKey(names.AppendKey(nil, 0), 1))] = buckets
		return usage.Add(len(buckets)*part.Grid.Len(), 0)
	})
	return found, err
}
