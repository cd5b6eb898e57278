package iotdb

import (
	"context"
	"errors"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Script runs any statements, writes too, in order on one session that no
// query shares. Nothing is retried.
type Script struct {
	client *Client
	lease  *lease
	base   Statement
	// last is the statement that broke the session.
	last *Rows
}

// Script opens a session in the model, database and zone of base, whose SQL is not used.
func (c *Client) Script(ctx context.Context, base Statement) (*Script, error) {
	ctx, cancel := c.withTimeout(ctx)
	defer cancel()
	// A pooled session may have died unnoticed, and a write cannot be retried.
	base.fresh = true
	l, _, err := c.lease(ctx, base)
	if err != nil {
		return nil, err
	}
	return &Script{client: c, lease: l, base: base}, nil
}

// Run executes one statement. It calls consume only if there is a result.
func (s *Script) Run(ctx context.Context, sql string, consume func(*Rows) error) (err error) {
	if s.last != nil {
		return failure(Unreachable, nil, messages.SessionEndedEarlier)
	}
	ctx, cancel := s.client.withTimeout(ctx)
	defer cancel()
	if ended(ctx) != nil {
		return interruption(ctx, messages.TimedOutUnsent)
	}
	statement := s.base
	statement.SQL = sql
	ctx, record := s.client.observe(ctx, "script", statement)
	defer func() { record.finish(err) }()

	rows := &Rows{session: s.lease.session, sql: sql}
	err = rows.run(ctx, statement, anyCall, func(rows *Rows) error {
		if !rows.HasResult {
			return nil
		}
		return consume(rows)
	})
	record.read(rows)
	switch failed := rows.err; {
	case failed != nil && (failed.lost || ended(ctx) != nil):
		s.last = rows
		if rows.sent && !rows.opened && failed.Code == 0 {
			return failure(failed.Kind, failed, messages.StatementMayHaveRun.With(failed.Message))
		}
	case rows.session.conn.Pending() && !rows.finished:
		defer rows.session.conn.Watch(ctx)()
		if failed := rows.receiveAbandoned(ctx); failed != nil {
			s.last = rows
			return errors.Join(err, callFailure(ctx, rows.session.node.address, failed))
		}
	}
	return err
}

// Close ends the session.
func (s *Script) Close() {
	if s.last == nil || !s.last.session.conn.Pending() || s.last.err == nil || s.last.err.lost {
		s.lease.empty()
		s.lease.release()
		return
	}
	go func() {
		defer s.lease.release()
		defer s.lease.empty()
		s.client.abandon(s.last)
	}()
}
