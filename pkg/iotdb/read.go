package iotdb

import (
	"context"
	"errors"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Read runs a statement that only reads, until ctx's deadline, and hands its
// result to consume. Where a retry is safe it calls consume again from the
// start, so consume must build its state afresh. consume may stop early.
func (c *Client) Read(ctx context.Context, statement Statement, consume func(*Rows) error) (err error) {
	ctx, cancel := c.withTimeout(ctx)
	defer cancel()
	ctx, record := c.observe(ctx, "read", statement)
	defer func() { record.finish(err) }()

	retrier := &retrier{connector: c.connector}
	for {
		started := time.Now()
		err = c.attempt(ctx, statement, consume, record, retrier.stalls < maxStalls)
		failed, ok := errors.AsType[*attemptError](err)
		if !ok {
			return err
		}
		pause, final := retrier.next(ctx, failed, started)
		if final != nil {
			return final
		}
		if failed.hungUp != nil {
			// Pooled sessions may all have died. Only on a new one does another hang-up point to the statement.
			statement.fresh = true
		}
		record.retry(failed.cause)
		if !sleep(ctx, pause) || ended(ctx) != nil {
			return interruption(ctx, messages.TimedOutRetrying.With(failed.cause.Message))
		}
	}
}

// attempt sends the statement once. If watched is set, it gives up on a read that stalls.
func (c *Client) attempt(
	ctx context.Context, statement Statement, consume func(*Rows) error, record *record, watched bool,
) error {
	l, queued, err := c.lease(ctx, statement)
	record.queued += queued
	if err != nil {
		return err
	}
	rows := &Rows{session: l.session, sql: statement.SQL}
	defer func() {
		record.read(rows)
		c.releaseLease(l, rows)
	}()
	if watched && len(c.connector.nodes) > 1 {
		var done func()
		ctx, done = c.watchForStall(ctx, l.session)
		defer done()
	}
	result := rows.run(ctx, statement, readCall, func(rows *Rows) error {
		if rejected := c.rejectReplanned(ctx, rows); rejected != nil {
			return rejected
		}
		return consume(rows)
	})
	if rows.err == nil {
		return result
	}
	if errors.Is(context.Cause(ctx), errStalled) {
		cause := failure(Unavailable, nil, messages.NodeWentDown)
		return &attemptError{cause: cause, stalled: true}
	}
	failed := &attemptError{cause: rows.err, thrown: rows.sent && isThrown(rows.err)}
	if rows.sent && rows.err.Kind == Unreachable && rows.session.conn.Unanswered() {
		failed.hungUp = rows.session.node
	}
	return failed
}

// lease returns a slot with a session in the statement's model and database.
func (c *Client) lease(ctx context.Context, statement Statement) (l *lease, queued time.Duration, err *Error) {
	if ended(ctx) != nil {
		return nil, 0, interruption(ctx, messages.TimedOutRunning)
	}
	want, start := statement.state(), time.Now()
	if traits := c.connector.profile.Load(); traits != nil && want.model == Table && !traits.TableModel {
		return nil, 0, traits.lacks(messages.TheTableModel, "2.0")
	}
	l, err = c.pool.acquire(ctx, want, statement.Interactive)
	queued = time.Since(start)
	if err != nil {
		return nil, queued, err
	}
	if statement.fresh {
		l.empty()
	}
	if l.session == nil {
		l.session, err = c.connector.connect(ctx, want)
	}
	// Older servers ignore the model that a login asks for.
	if err == nil && want.model == Table && !l.session.profile.TableModel {
		err = l.session.profile.lacks(messages.TheTableModel, "2.0")
		l.empty()
	}
	if err != nil {
		l.release()
		return nil, queued, err
	}
	return l, queued, nil
}
