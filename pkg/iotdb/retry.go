package iotdb

import (
	"context"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// maxSends is how often one read is sent at most, whatever the causes of its failures.
const maxSends = 10

// retryPauses come between the sends. They add up to clusterRetryWindow, so that the last send ends it.
var retryPauses = [maxSends - 1]time.Duration{
	50 * time.Millisecond, 200 * time.Millisecond, 750 * time.Millisecond,
	2 * time.Second, 4 * time.Second, 8 * time.Second,
	10 * time.Second, 10 * time.Second, 10 * time.Second,
}

// Some causes end a read before maxSends.
const (
	// A cluster takes a while to notice a dead node and elect new leaders. A
	// single server that says it cannot serve is given less.
	clusterRetryWindow = 45 * time.Second
	singleRetryWindow  = 2 * time.Second
	// maxLostSessions is how many sessions one read may lose before it gives up.
	maxLostSessions = 4
	// Just after a node failed, the others fail in ways that have no code of their own.
	maxUnexplainedRetries = 3
	// A query whose result is discarded this often is probably slow by itself, so it waits until it can be trusted.
	maxQuickDiscards = 3
)

// attemptError marks a failure of the statement itself, as against one of
// consume or of connecting. Only those are retried.
type attemptError struct {
	cause *Error
	// hungUp is the node that closed the connection in place of a reply to the statement.
	hungUp *node
	// thrown says that the server answered the statement with an exception.
	thrown  bool
	stalled bool
	// trustedFrom is set for a result that was discarded. A send from that time on will not be.
	trustedFrom time.Time
}

func (e *attemptError) Error() string { return e.cause.Error() }

// retrier decides whether and when one read is sent again.
type retrier struct {
	connector *connector
	// windowEnd is the end of the time for which a server that cannot serve is asked again.
	windowEnd time.Time

	sends, lostSessions, unexplainedRetries, hangUps, stalls, discards int
}

// next takes the failure of an attempt that began at started. It returns the pause
// before the next one, or the error that ends the read.
func (r *retrier) next(ctx context.Context, failed *attemptError, started time.Time) (time.Duration, *Error) {
	r.count(failed)
	if failed.hungUp != nil && r.hangUps > 1 && r.connector.probe(ctx, failed.hungUp) == nil {
		return 0, failure(Unreachable, failed.cause,
			messages.ConnectionLostAgain.With(failed.hungUp.address))
	}
	if r.sends == maxSends || !r.allows(ctx, failed, started) {
		return 0, failed.cause
	}
	return r.pause(ctx, failed), nil
}

func (r *retrier) count(failed *attemptError) {
	if r.sends == 0 {
		r.windowEnd = time.Now().Add(r.retryWindow())
	}
	r.sends++
	if failed.hungUp != nil {
		r.hangUps++
	}
	if failed.stalled {
		r.stalls++
	}
	if !failed.trustedFrom.IsZero() {
		r.discards++
	}
}

func (r *retrier) retryWindow() time.Duration {
	if len(r.connector.nodes) > 1 {
		return clusterRetryWindow
	}
	return singleRetryWindow
}

func (r *retrier) allows(ctx context.Context, failed *attemptError, started time.Time) bool {
	cause := failed.cause
	switch {
	case cause.Kind == Unavailable:
		return started.Before(r.windowEnd)
	case ended(ctx) != nil, failed.thrown, cause.Kind == TooLarge, stackOverflowed(cause.Reason):
		return false
	case cause.lost:
		r.lostSessions++
		return r.lostSessions < maxLostSessions
	case generalCodes[cause.Code] && r.connector.health.nodeFailedRecently():
		r.unexplainedRetries++
		return r.unexplainedRetries <= maxUnexplainedRetries
	default:
		return false
	}
}

func (r *retrier) pause(ctx context.Context, failed *attemptError) time.Duration {
	pause := retryPauses[r.sends-1]
	switch cause := failed.cause; {
	case cause.Kind == Unavailable:
		if r.discards >= maxQuickDiscards {
			pause = max(pause, time.Until(failed.trustedFrom))
		}
		pause = min(pause, time.Until(r.windowEnd))
	case !cause.lost:
		// A failure without a cause has few retries, so they are spread over the seconds that a cluster needs.
		pause = max(pause, time.Second)
	}
	// A pause leaves time for the send after it.
	deadline, _ := ctx.Deadline()
	return min(pause, time.Until(deadline)/2)
}
