package iotdb

import (
	"context"
	"errors"
	"time"

	"github.com/apache/iotdb-client-go/v2/rpc"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb/tsblock"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

const (
	// pageBytes is what a page should weigh: enough to make a round trip cheap,
	// and little enough for the socket to take it while the last is decoded.
	pageBytes = 1 << 20
	// Before a result's width is known, a page is just above a panel's usual 1,000 points.
	defaultPageRows = 1024
	maxPageRows     = 1 << 17
	// The server's timeout comes after ours, because its answer at a timeout cannot be trusted.
	serverGrace = 500 * time.Millisecond
)

func firstPageRows(width int) int32 {
	if width <= 0 {
		return defaultPageRows
	}
	// A quarter of a page, since nothing can be decoded while the first is made.
	return pageRows(4 * 8 * (width + 1))
}

func pageRows(rowBytes int) int32 {
	return int32(min(maxPageRows, max(1, pageBytes/max(1, rowBytes))))
}

// callKind picks the call that runs a statement.
type callKind int

const (
	// readCall is refused for a write by servers before 1.0.
	readCall callKind = iota
	anyCall
)

func (r *Rows) serverTimeout() *int64 {
	deadline, _ := r.ctx.Deadline()
	return new(max(1, (time.Until(deadline) + serverGrace).Milliseconds()))
}

// open sends the statement and reads its first page. The calls that run
// statements all have the same arguments and results, and so have those that fetch.
func (r *Rows) open(call callKind, fetchSize int32) *Error {
	s := r.session
	method := "executeQueryStatement"
	if call == anyCall {
		method = "executeStatement"
	}
	r.started = time.Now()
	err := s.conn.Send(r.ctx, r.method(method), &rpc.IClientRPCServiceExecuteStatementArgs{Req: &rpc.TSExecuteStatementReq{
		SessionId: s.id, StatementId: s.statementID, Statement: r.sql, FetchSize: &fetchSize, Timeout: r.serverTimeout(),
	}})
	if err != nil {
		return callFailure(r.ctx, s.node.address, err)
	}
	r.sent = true
	reply, failed := r.receiveFirst(r.ctx)
	if failed != nil {
		return failed
	}
	r.HasResult = reply.IsSetQueryId() && reply.Columns != nil
	r.changedState = reply.IsSetDatabase()
	unaligned := reply.NonAlignQueryDataSet != nil
	r.page = page{blocks: reply.QueryResult_, dataSet: reply.QueryDataSet, unaligned: reply.NonAlignQueryDataSet}
	// 0.12 loses points between the pages of DISABLE ALIGN, so it is asked again until one page holds all.
	if unaligned && r.page.rows() >= int(fetchSize) {
		if err := s.closeQuery(r.ctx, r.queryID); err != nil {
			return callFailure(r.ctx, s.node.address, err)
		}
		r.opened = false
		return r.open(call, 8*fetchSize)
	}
	more := r.HasResult && !unaligned && r.page.rows() > 0
	if reply.IsSetMoreData() && !s.profile.legacy {
		more = reply.GetMoreData()
	}
	if failed = r.advance(more); failed != nil {
		return failed
	}
	r.Header, r.layout, failed = readHeader(reply, s.profile.legacy)
	return failed
}

func (r *Rows) method(name string) string {
	if r.session.profile.legacy {
		return name
	}
	return name + "V2"
}

func (r *Rows) receiveFirst(ctx context.Context) (*rpc.TSExecuteStatementResp, *Error) {
	var result rpc.IClientRPCServiceExecuteStatementResult
	if err := r.session.conn.Receive(ctx, &result); err != nil {
		return nil, callFailure(ctx, r.session.node.address, err)
	}
	if result.Success == nil {
		return nil, corrupt(errors.New("the reply is empty"))
	}
	r.opened, r.queryID = result.Success.IsSetQueryId(), result.Success.GetQueryId()
	return result.Success, r.session.profile.codes.check(result.Success.Status, r.sql)
}

func (r *Rows) nextPage() *Error {
	s := r.session
	var result rpc.IClientRPCServiceFetchResultsResult
	if err := s.conn.Receive(r.ctx, &result); err != nil {
		return callFailure(r.ctx, s.node.address, err)
	}
	reply := result.Success
	if reply == nil {
		return corrupt(errors.New("the reply is empty"))
	}
	if failed := s.profile.codes.check(reply.Status, r.sql); failed != nil {
		_ = r.advance(false) // the server's reason matters more
		return failed
	}
	more := reply.HasResultSet
	if !s.profile.legacy {
		// For a query that it has dropped, the server sends a success that lacks only this flag.
		if !reply.IsAlign && !reply.HasResultSet && ended(r.ctx) == nil {
			return failure(Unavailable, nil, messages.QueryDropped)
		}
		if reply.IsSetMoreData() {
			more = reply.GetMoreData()
		}
	}
	r.page = page{blocks: reply.QueryResult_, dataSet: reply.QueryDataSet}
	return r.advance(more)
}

// advance follows each page: it asks for the next at once, or ends the query.
func (r *Rows) advance(more bool) *Error {
	s := r.session
	r.bytes += int64(s.conn.Size())
	if ended(r.ctx) != nil {
		// Nothing may be sent any more, so the query is ended with its session.
		failed := interruption(r.ctx, messages.TimedOutRunning)
		failed.lost = more || s.profile.legacy
		return failed
	}
	var err error
	if more {
		err = s.conn.Send(r.ctx, r.method("fetchResults"), &rpc.IClientRPCServiceFetchResultsArgs{Req: &rpc.TSFetchResultsReq{
			SessionId: s.id, Statement: r.sql, QueryId: r.queryID, IsAlign: true, Timeout: r.serverTimeout(),
			FetchSize: pageRows(s.conn.Size() / max(1, r.page.rows())),
		}})
	} else {
		r.finished = true
		if s.profile.legacy && r.opened {
			err = s.closeQuery(r.ctx, r.queryID)
		}
	}
	if err != nil {
		failed := callFailure(r.ctx, s.node.address, err)
		failed.lost = true
		return failed
	}
	return nil
}

// receiveAbandoned waits for the call under way, and closes its query.
func (r *Rows) receiveAbandoned(ctx context.Context) error {
	if !r.opened {
		if _, failed := r.receiveFirst(ctx); failed != nil && (failed.lost || r.session.conn.Pending()) {
			return failed
		}
	}
	if r.opened {
		if err := r.session.closeQuery(ctx, r.queryID); err != nil {
			return err
		}
	}
	return r.session.conn.Skip()
}

// rows counts the page's rows without decoding them.
func (p *page) rows() (n int) {
	for _, block := range p.blocks {
		n += tsblock.Rows(block)
	}
	if p.dataSet != nil {
		n += len(p.dataSet.Time) / 8
	}
	if p.unaligned != nil {
		for _, times := range p.unaligned.TimeList {
			n = max(n, len(times)/8)
		}
	}
	return n
}
