package fetch

import (
	"context"
	"errors"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// Sink takes the rows of one device in order of time. They are valid only during the call.
type Sink interface {
	Add(times []int64, columns []column.Column) error
}

// Stream reads a batch's points in a window into a sink for each device that has rows. A retry opens new sinks.
// With transient, what they count is released at the end, because the caller makes something smaller of it.
func Stream[S Sink](
	ctx context.Context, f Fetcher, b *Batch, w Window, transient bool, open func(string, *limits.Usage) (S, error),
) (map[string]S, error) {
	return scan[S]{
		sql: selectPoints(f.spanOf(w), eachInTime, 0), timed: true, columns: len(b.Types), transient: transient, open: open,
		visit: func(sink S, times []int64, columns []column.Column, _ *limits.Usage) error {
			for i := range columns {
				if !isListedType(columns[i].Type, b.Types[i]) {
					return errSchemaChanged
				}
			}
			return sink.Add(times, columns)
		},
	}.run(ctx, f, b)
}

// StreamBuckets is Buckets for a table whose devices are too many to have all their buckets in memory. It hands over
// each device's when its rows end. start is called before each attempt, and visit must not wait for memory.
func (f Fetcher) StreamBuckets(
	ctx context.Context, b *Batch, needs aggregate.Needs, w Window, start func(), visit func(DeviceBuckets) error,
) error {
	edges, needs := w.Edges(f.Reader.Traits.Tick), b.allowingForNaN(needs)
	var current DeviceBuckets
	_, err := scan[string]{
		sql: selectPoints(f.spanOf(w), eachInTime, 0), timed: true, columns: len(b.Types),
		start: func() {
			current = nil
			start()
		},
		open: func(device string, _ *limits.Usage) (string, error) {
			ended := current
			current = DeviceBuckets{device: emptyBuckets(b, needs, w.Grid.Len())}
			return device, visit(ended)
		},
		visit: func(device string, times []int64, columns []column.Column, _ *limits.Usage) error {
			if current[device] == nil {
				return errors.New("IoTDB sent a table's rows out of order. Please report this, with the server's version.")
			}
			for i, field := range current[device] {
				field.Add(edges, times, &columns[i], f.Counter)
			}
			return nil
		},
	}.run(ctx, f, b)
	if err != nil {
		return err
	}
	return visit(current)
}

// CountFields returns how many points each field has in a window, over all devices.
func (f Fetcher) CountFields(ctx context.Context, b *Batch, w Window) ([]int64, error) {
	found, err := f.Counts(ctx, b, w)
	counts := make([]int64, len(b.Fields))
	for _, fields := range found {
		for i, field := range fields {
			counts[i] += field.Count[0]
		}
	}
	return counts, err
}
