package builder

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/fetch"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/held"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// deviceStream is one device's signals on their way to a consumer.
type deviceStream[C held.Consumer] struct {
	*held.Stream
	consumer C
	// account is what the consumer's own account passes its values to.
	account held.Account
}

// eachDevice streams each device's signals into a consumer from open, and then calls visit with it.
func eachDevice[C held.Consumer](
	ctx context.Context, set *signalSet,
	open func(device string, account held.Account) C, visit func(device string, consumer C, stream *held.Stream) error,
) error {
	start := func(device string, account held.Account) (d *deviceStream[C], err error) {
		d = &deviceStream[C]{account: account}
		d.consumer = open(device, func(values, text int) error { return d.account(values, text) })
		d.Stream, err = held.NewStream(set.plan, set.inputsOf(device), d.consumer)
		return d, err
	}
	if err := set.load(ctx); err != nil {
		return err
	}
	devices, err := set.devices(ctx)
	if err != nil {
		return err
	}
	var streams map[string]*deviceStream[C]
	if len(set.streamed.batch.Fields) > 0 && !set.reach.onlyLast {
		streams, err = fetch.Stream(ctx, set.fetcher, set.streamed.batch, set.wholeRange(), set.reach.transient,
			func(device string, usage *limits.Usage) (*deviceStream[C], error) { return start(device, usage.Add) })
		if err != nil {
			return err
		}
	}

	// The statement has ended, so from here on the query may wait for memory.
	reserved := 0
	reserve := func(values, _ int) error {
		reserved += values
		return set.reader.Reserve(ctx, int64(values))
	}
	for _, device := range column.Distinct(slices.AppendSeq(devices, maps.Keys(streams))) {
		d := streams[device]
		if d == nil {
			if d, err = start(device, reserve); err != nil {
				return err
			}
		}
		delete(streams, device)
		d.account = reserve
		if err := cmp.Or(ctx.Err(), d.Finish()); err != nil {
			return err
		}
		if set.reach.transient {
			set.reader.Release(int64(reserved))
			reserved = 0
		}
		if err := visit(device, d.consumer, d.Stream); err != nil {
			return err
		}
	}
	return nil
}
