package limits

import (
	"context"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

const (
	// Finished results may take waitingBase, and waitingPerValue for each of maxValues: four results at the limit.
	waitingBase     = 64 << 20
	waitingPerValue = 4 * valueSize
	// smallAllowance is room that only small results may use, so that large ones do not fail them.
	smallAllowance = 32 << 20
)

// Request is one of Grafana's requests. Its results are sent together, so each
// one stays in memory until the request's last query is done.
type Request struct {
	budget *Budget
	// number orders the requests. The oldest gets the next slot, so that few are half done at a time.
	number uint64
	// running and held are guarded by the budget's mutex.
	running, held int
}

type requestKey struct{}

// StartRequest returns the context in which to run a request's queries. Close the request when it is answered.
func (b *Budget) StartRequest(ctx context.Context, queries int) (context.Context, *Request) {
	r := &Request{budget: b, number: b.requests.Add(1), running: queries}
	return context.WithValue(ctx, requestKey{}, r), r
}

// requestNumber gives a query outside any request, such as a live poll, a number of its own.
func (b *Budget) requestNumber(ctx context.Context) uint64 {
	if r, ok := ctx.Value(requestKey{}).(*Request); ok {
		return r.number
	}
	return b.requests.Add(1)
}

// waitingLimit returns the bytes that finished results may take.
func (b *Budget) waitingLimit() int {
	return int(min(waitingBase+waitingPerValue*b.maxValues, frames.MaxSize))
}

// Finish takes the size of one query's result, which is 0 for a failed query. An error means that it must be dropped.
func (r *Request) Finish(bytes int) error {
	b := r.budget
	b.mu.Lock()
	defer b.mu.Unlock()
	r.running--
	limit := b.waitingLimit()
	room := limit
	if bytes <= smallResult {
		room += smallAllowance
	}
	switch {
	case bytes == 0:
	case r.held > 0 && r.held+bytes > room:
		return messages.RequestTooLarge.With(limit >> 20)
	case r.running > 0 && b.held > r.held && b.held+bytes > room:
		return messages.TooManyLargeQueries.With(limit >> 20)
	}
	r.held += bytes
	b.held += bytes
	return nil
}

// Close gives back the memory of the request's results.
func (r *Request) Close() {
	r.budget.mu.Lock()
	defer r.budget.mu.Unlock()
	r.budget.held -= r.held
}
