package iotdb

import (
	"context"
	"errors"
	"time"
)

const (
	// maxLostSessions is how many sessions one read may lose before it gives up.
	maxLostSessions = 4
	// A cluster takes a while to notice a dead node and elect new leaders. A
	// single server that says it cannot serve is given less.
	clusterPatience = 45 * time.Second
	singlePatience  = 2 * time.Second
	maxRetryPause   = time.Second
	// Just after a node fell, the others fail in ways that have no code of their own.
	maxVagueRetries = 3
)

// Read runs a statement that only reads, until ctx's deadline, and hands its
// result to consume. Where a retry is safe it calls consume again from the
// start, so consume must build its state afresh. consume may stop early.
func (c *Client) Read(ctx context.Context, statement Statement, consume func(*Rows) error) (err error) {
	ctx, cancel := c.bounded(ctx)
	defer cancel()
	ctx, record := c.observe(ctx, "read", statement)
	defer func() { record.finish(err) }()

	var failingSince time.Time
	for lost, vague := 0, 0; ; {
		err = c.attempt(ctx, statement, consume, record)
		failed, ok := errors.AsType[*attemptError](err)
		if !ok {
			return err
		}
		if failingSince.IsZero() {
			failingSince = time.Now()
		}
		pause := min(maxRetryPause, time.Since(failingSince))
		switch cause := failed.cause; {
		case ended(ctx) != nil && cause.Kind != Unavailable:
			return cause
		case cause.Kind == Unavailable && time.Since(failingSince) < c.patience():
			pause = max(pause, 50*time.Millisecond)
		case cause.lost && cause.Kind != TooLarge && lost+1 < maxLostSessions:
			pause = time.Duration(lost) * 50 * time.Millisecond
			lost++
		case generalCodes[cause.Code] && vague < maxVagueRetries && c.connector.shaken():
			pause = maxRetryPause
			vague++
		default:
			return cause
		}
		record.retry(failed.cause)
		if !sleep(ctx, pause) {
			return interruption(ctx, "while it was being retried. "+failed.cause.message)
		}
	}
}

func (c *Client) patience() time.Duration {
	if len(c.connector.nodes) > 1 {
		return clusterPatience
	}
	return singlePatience
}

// attemptError marks a failure of the statement itself, as against one of
// consume or of connecting. Only those are retried.
type attemptError struct{ cause *Error }

func (e *attemptError) Error() string { return e.cause.message }

func (c *Client) attempt(ctx context.Context, statement Statement, consume func(*Rows) error, record *record) error {
	l, queued, err := c.lease(ctx, statement)
	if record.queued += queued; err != nil {
		return err
	}
	rows := &Rows{session: l.session, sql: statement.SQL}
	defer func() {
		record.read(rows)
		c.settle(l, rows)
	}()
	if len(c.connector.nodes) > 1 && record.rescues < maxRescues {
		var done func()
		ctx, done = c.rescuable(ctx, l.session)
		defer done()
	}
	refusal := rows.run(ctx, statement, readCall, func(rows *Rows) error {
		if c.mayBeRedispatched(ctx, statement, rows.started) {
			return errRedispatched
		}
		return consume(rows)
	})
	stranded := rows.err != nil && errors.Is(context.Cause(ctx), errStranded)
	if stranded {
		record.rescues++
	}
	if stranded || errors.Is(refusal, errRedispatched) {
		return &attemptError{failure(Unavailable, nil, "An IoTDB node went down during the query.")}
	}
	if rows.err != nil {
		return &attemptError{rows.err}
	}
	return refusal
}

// lease returns a slot with a session in the statement's model and database.
func (c *Client) lease(ctx context.Context, statement Statement) (l *lease, queued time.Duration, err *Error) {
	if ended(ctx) != nil {
		return nil, 0, interruption(ctx, whileRunning)
	}
	want, start := statement.state(), time.Now()
	if traits := c.connector.profile.Load(); traits != nil && want.model == Table && !traits.TableModel {
		return nil, 0, traits.lacks("The table model", "2.0")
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
		err = l.session.profile.lacks("The table model", "2.0")
		l.empty()
	}
	if err != nil {
		l.release()
		return nil, queued, err
	}
	return l, queued, nil
}
