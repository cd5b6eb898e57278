package iotdb

import (
	"context"
	"time"

	"github.com/apache/iotdb-client-go/v2/rpc"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb/wire"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// A server remembers every query's id until its statement id is closed, so the
// statement id is kept for this many queries and then replaced.
const queriesPerStatement = 1000

// session is one logged-in connection. One goroutine uses it at a time.
type session struct {
	conn    *wire.Conn
	api     *rpc.IClientRPCServiceClient
	node    *node
	profile *profile
	state   state

	id, statementID int64
	queries         int
	// lastReplyAt is when the session last proved to be alive, and generation is its node's at that time.
	lastReplyAt time.Time
	generation  int64
}

func (s *session) markAlive() {
	s.lastReplyAt = time.Now()
	s.generation = s.node.generation.Load()
}

// stale reports whether the node's sessions were invalidated after this one's last reply.
func (s *session) stale() bool { return s.generation != s.node.generation.Load() }

// execute runs a statement of the client's own.
func (s *session) execute(ctx context.Context, sql string, consume func(*Rows) error) error {
	rows := &Rows{session: s, sql: sql}
	return rows.run(ctx, Statement{SQL: sql}, anyCall, consume)
}

// prepare makes the session ready for a statement. It usually costs no round trip.
func (s *session) prepare(ctx context.Context, zone string) *Error {
	if s.queries++; s.queries > queriesPerStatement {
		if _, err := s.api.CloseOperation(ctx, &rpc.TSCloseOperationReq{SessionId: s.id,
			StatementId: &s.statementID}); err != nil {
			return callFailure(ctx, s.node.address, err)
		}
		if err := s.newStatement(ctx); err != nil {
			return err
		}
	}
	if zone == s.state.zone {
		return nil
	}
	status, err := s.api.SetTimeZone(ctx, &rpc.TSSetTimeZoneReq{SessionId: s.id, TimeZone: zone})
	if err != nil {
		return callFailure(ctx, s.node.address, err)
	}
	if refusal := s.profile.codes.check(status, ""); refusal != nil {
		if !refusal.lost {
			refusal.Message = messages.ZoneUnknownToServer.With(zone)
		}
		return refusal
	}
	s.state.zone = zone
	return nil
}

func (s *session) newStatement(ctx context.Context) *Error {
	id, err := s.api.RequestStatementId(ctx, s.id)
	if err != nil {
		return callFailure(ctx, s.node.address, err)
	}
	s.statementID, s.queries = id, 0
	return nil
}

// closeQuery does not wait for the reply: the next call skips it.
func (s *session) closeQuery(ctx context.Context, queryID int64) error {
	return s.conn.Send(ctx, "closeOperation", &rpc.IClientRPCServiceCloseOperationArgs{
		Req: &rpc.TSCloseOperationReq{SessionId: s.id, StatementId: &s.statementID, QueryId: &queryID},
	})
}

// close needs no call: every version ends a session, and its queries, with the socket.
func (s *session) close() {
	s.conn.Close()
	s.conn.Release()
	s.node.remove(s)
}
