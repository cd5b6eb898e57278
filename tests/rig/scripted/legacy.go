package scripted

import (
	"context"

	"github.com/apache/iotdb-client-go/v2/rpc"
)

// ExecuteQueryStatement answers as 0.12 and 0.13 do, with the whole result in one data set.
func (s *session) ExecuteQueryStatement(
	ctx context.Context, req *rpc.TSExecuteStatementReq,
) (*rpc.TSExecuteStatementResp, error) {
	resp, err := s.ExecuteStatementV2(ctx, req)
	if err != nil || resp.QueryId == nil {
		return resp, err
	}
	resp.QueryResult_, resp.MoreData = nil, nil
	resp.QueryDataSet = s.queries[*resp.QueryId].dataSet()
	return resp, nil
}

func (s *session) FetchResults(context.Context, *rpc.TSFetchResultsReq) (*rpc.TSFetchResultsResp, error) {
	return &rpc.TSFetchResultsResp{Status: status(statusSuccess, ""), IsAlign: true}, nil
}

func (r Reply) dataSet() *rpc.TSQueryDataSet {
	times := r.Times
	if times == nil {
		times = make([]int64, r.rows())
	}
	set := &rpc.TSQueryDataSet{Time: appendValue([]byte{}, times)}
	for _, column := range r.Columns {
		values := []byte{}
		present := make([]any, len(column.Values))
		for row, value := range column.Values {
			present[row] = value != nil
			if value != nil {
				values = appendValue(values, value)
			}
		}
		set.ValueList = append(set.ValueList, values)
		set.BitmapList = append(set.BitmapList, appendBits([]byte{}, present, true))
	}
	return set
}
