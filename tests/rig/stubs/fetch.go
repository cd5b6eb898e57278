package stubs

import (
	"context"

	"github.com/apache/iotdb-client-go/v2/rpc"
)

// Fetch runs a read on a 1.x or 2.x server, and hands each result block to use, undecoded.
// The caller passes the first answer to Release.
func (s *Session) Fetch(statement string, pageRows int32, use func(block []byte) error) (*rpc.TSExecuteStatementResp, error) {
	first, err := s.execute(statement, pageRows)
	if err != nil {
		return nil, err
	}
	blocks, more := first.QueryResult_, first.GetMoreData()
	for {
		for _, block := range blocks {
			if err := use(block); err != nil {
				return nil, err
			}
		}
		if !more {
			return first, nil
		}
		page, err := s.nextPage(statement, first, pageRows)
		if err != nil {
			return nil, err
		}
		blocks, more = page.QueryResult_, page.GetMoreData()
	}
}

func (s *Session) nextPage(statement string, first *rpc.TSExecuteStatementResp, pageRows int32) (*rpc.TSFetchResultsResp, error) {
	call := s.client.FetchResultsV2
	if s.target.Legacy {
		call = s.client.FetchResults
	}
	page, err := call(context.Background(), &rpc.TSFetchResultsReq{
		SessionId:   s.id,
		StatementId: &s.statement,
		Statement:   statement,
		QueryId:     first.GetQueryId(),
		FetchSize:   pageRows,
		IsAlign:     true,
		Timeout:     new(callTimeout.Milliseconds()),
	})
	if err != nil {
		return nil, err
	}
	return page, s.check(page.Status)
}
