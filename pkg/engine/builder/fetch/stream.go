package fetch

import (
	"context"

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

// CountFields returns how many points each field has in a window, over all devices.
// It is quick without a condition on values: the server counts from its file statistics.
func (f Fetcher) CountFields(ctx context.Context, b *Batch, w Window) ([]int64, error) {
	found, err := f.bucketsFromServer(ctx, b, aggregate.Count, partsOf(aggregate.Count), OneBucket(w.From, w.End))
	counts := make([]int64, len(b.Fields))
	for _, fields := range found {
		for i, field := range fields {
			counts[i] += field.Count[0]
		}
	}
	return counts, err
}
