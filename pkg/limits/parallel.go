package limits

import (
	"context"
	"runtime/debug"

	"golang.org/x/sync/errgroup"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// maxParallel is how many statements one part of a query runs at once, so that
// one panel leaves sessions for the others.
const maxParallel = 4

// Panic is a fault in the plugin itself, caught so that it fails one query only.
type Panic struct {
	Value any
	Stack string
}

func (p *Panic) Error() string { return p.Unwrap().Error() }
func (p *Panic) Unwrap() error { return messages.PluginFailed.With(p.Value) }

// Recover, when deferred, turns a panic into a *Panic in err.
func Recover(err *error) {
	if value := recover(); value != nil {
		*err = &Panic{Value: value, Stack: string(debug.Stack())}
	}
}

// ParallelMap runs work for each item side by side, and gives the results in the
// items' order. The first error cancels the rest.
func ParallelMap[In, Out any](ctx context.Context, items []In, work func(context.Context, In) (Out, error)) ([]Out, error) {
	results := make([]Out, len(items))
	if len(items) == 1 {
		var err error
		results[0], err = work(ctx, items[0])
		return results, err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(maxParallel)
	for i, item := range items {
		group.Go(func() (err error) {
			defer Recover(&err)
			if err = ctx.Err(); err == nil {
				results[i], err = work(ctx, item)
			}
			return err
		})
	}
	return results, group.Wait()
}

// ParallelEach is ParallelMap for work without a result.
func ParallelEach[In any](ctx context.Context, items []In, work func(context.Context, In) error) error {
	_, err := ParallelMap(ctx, items, func(ctx context.Context, item In) (struct{}, error) {
		return struct{}{}, work(ctx, item)
	})
	return err
}

// Together runs some different pieces of work side by side.
func Together(ctx context.Context, work ...func(context.Context) error) error {
	return ParallelEach(ctx, work, func(ctx context.Context, one func(context.Context) error) error { return one(ctx) })
}
