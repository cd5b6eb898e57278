package scripted

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/apache/iotdb-client-go/v2/common"
	"github.com/apache/iotdb-client-go/v2/rpc"
	"github.com/apache/thrift/lib/go/thrift"
)

const (
	statusSuccess       = 200
	statusWrongPassword = 801
	statusNotLoggedIn   = 802
)

// methods are the calls that session implements. Any other gets Thrift's "unknown method".
var methods = []string{
	"openSession", "getProperties", "requestStatementId", "setTimeZone",
	"executeStatementV2", "executeQueryStatementV2", "fetchResultsV2", "closeOperation",
	"executeQueryStatement", "fetchResults",
}

// session handles the calls of one connection.
type session struct {
	rpc.IClientRPCService
	server   *Server
	loggedIn bool
	// state is the part of a Request that lasts from one statement to the next.
	state   Request
	lastID  int64
	queries map[int64]*query
}

// query is a reply that is being sent.
type query struct {
	Reply
	sentRows, sentPages int
}

func newSession(server *Server) *session {
	return &session{server: server, queries: map[int64]*query{}}
}

func status(code int32, message string) *common.TSStatus {
	return &common.TSStatus{Code: code, Message: &message}
}

// wait fails if the server stops first.
func wait(ctx context.Context, delay time.Duration) error {
	select {
	case <-time.After(delay):
		return nil
	case <-ctx.Done():
		return thrift.ErrAbandonRequest
	}
}

func (s *session) nextID() int64 {
	s.lastID++
	return s.lastID
}

func (s *session) OpenSession(ctx context.Context, req *rpc.TSOpenSessionReq) (*rpc.TSOpenSessionResp, error) {
	code, delay := s.server.login(req.GetPassword())
	if err := wait(ctx, delay); err != nil {
		return nil, err
	}
	if code != statusSuccess {
		return &rpc.TSOpenSessionResp{Status: status(code, "Authentication failed.")}, nil
	}
	s.loggedIn = true
	s.state.Dialect = cmp.Or(req.Configuration["sql_dialect"], "tree")
	s.state.Database = req.Configuration["db"]
	s.state.Zone = req.ZoneId
	return &rpc.TSOpenSessionResp{Status: status(statusSuccess, ""), SessionId: new(s.nextID())}, nil
}

func (s *session) GetProperties(context.Context) (*rpc.ServerProperties, error) {
	return &rpc.ServerProperties{Version: s.server.release.Version, TimestampPrecision: s.server.release.Precision}, nil
}

func (s *session) RequestStatementId(context.Context, int64) (int64, error) { return s.nextID(), nil }

func (s *session) SetTimeZone(_ context.Context, req *rpc.TSSetTimeZoneReq) (*common.TSStatus, error) {
	s.state.Zone = req.TimeZone
	return status(statusSuccess, ""), nil
}

func (s *session) ExecuteQueryStatementV2(
	ctx context.Context, req *rpc.TSExecuteStatementReq,
) (*rpc.TSExecuteStatementResp, error) {
	return s.ExecuteStatementV2(ctx, req)
}

func (s *session) ExecuteStatementV2(
	ctx context.Context, req *rpc.TSExecuteStatementReq,
) (*rpc.TSExecuteStatementResp, error) {
	if !s.loggedIn {
		return &rpc.TSExecuteStatementResp{Status: status(statusNotLoggedIn, "Log in failed.")}, nil
	}
	request := s.state
	request.At, request.SQL = time.Now(), req.Statement
	q := &query{Reply: s.server.answer(request)}
	if err := wait(ctx, q.Delay); err != nil {
		return nil, err
	}
	outcome, blocks, err := q.nextPage(req.GetFetchSize())
	if err != nil {
		return nil, err
	}
	resp := &rpc.TSExecuteStatementResp{Status: outcome}
	if outcome.Code != statusSuccess || q.Columns == nil {
		return resp, nil
	}
	for _, column := range q.Columns {
		resp.Columns = append(resp.Columns, column.Name)
		resp.DataTypeList = append(resp.DataTypeList, column.Type)
	}
	resp.QueryId = new(s.nextID())
	resp.IgnoreTimeStamp = new(q.Times == nil)
	resp.QueryResult_ = blocks
	resp.MoreData = new(q.sentRows < q.rows())
	s.queries[*resp.QueryId] = q
	return resp, nil
}

func (s *session) FetchResultsV2(_ context.Context, req *rpc.TSFetchResultsReq) (*rpc.TSFetchResultsResp, error) {
	q := s.queries[req.QueryId]
	if q == nil {
		// IoTDB answers for an unknown query with a success that has no flag set.
		return &rpc.TSFetchResultsResp{Status: status(statusSuccess, "")}, nil
	}
	outcome, blocks, err := q.nextPage(req.FetchSize)
	if err != nil {
		return nil, err
	}
	return &rpc.TSFetchResultsResp{
		Status:       outcome,
		IsAlign:      true,
		HasResultSet: blocks != nil,
		QueryResult_: blocks,
		MoreData:     new(q.sentRows < q.rows()),
	}, nil
}

func (s *session) CloseOperation(_ context.Context, req *rpc.TSCloseOperationReq) (*common.TSStatus, error) {
	delete(s.queries, req.GetQueryId())
	return status(statusSuccess, ""), nil
}

func (q *query) nextPage(size int32) (outcome *common.TSStatus, blocks [][]byte, err error) {
	if q.sentPages >= q.GoodPages {
		switch {
		case q.Drop:
			return nil, nil, thrift.ErrAbandonRequest
		case q.Throw:
			return nil, nil, errors.New(q.Message)
		case q.Status != 0:
			return status(q.Status, q.Message), nil, nil
		}
	}
	end := min(q.rows(), q.sentRows+int(size))
	if end > q.sentRows {
		blocks = [][]byte{q.block(q.sentRows, end)}
	}
	q.sentRows = end
	q.sentPages++
	return status(statusSuccess, ""), blocks, nil
}
