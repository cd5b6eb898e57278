package faults

import (
	"net/http"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/apache/iotdb-client-go/v2/common"
	"github.com/apache/iotdb-client-go/v2/rpc"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/relay"
)

// once puts a fault on the next call that holds the text, and reports whether it has.
func once(tap *relay.Relay, text string, fault func(relay.Call) []byte) *atomic.Bool {
	done := new(atomic.Bool)
	tap.Intercept(func(call relay.Call) []byte {
		if call.Has(text) && done.CompareAndSwap(false, true) {
			return fault(call)
		}
		return call.Pass()
	})
	return done
}

func TestAReadSurvivesOneFaultAtAnyStep(t *testing.T) {
	t.Parallel()
	cut := func(relay.Call) []byte { return nil }
	faults := map[string]struct {
		at    string
		fault func(relay.Call) []byte
	}{
		"cut at the statement": {"executeQuery", cut},
		"cut between pages":    {"fetchResults", cut},
		"half a reply":         {"fetchResults", func(call relay.Call) []byte { reply := call.Pass(); return reply[:len(reply)/2] }},
		"the server ended the session": {"executeQuery", func(call relay.Call) []byte {
			id := relay.Decode[rpc.IClientRPCServiceExecuteStatementArgs](call.Frame).Req.SessionId
			call.Server(relay.Request("closeSession", &rpc.IClientRPCServiceCloseSessionArgs{Req: &rpc.TSCloseSessionReq{SessionId: id}}))
			return call.Pass()
		}},
		"the server dropped the query": {"fetchResults", func(call relay.Call) []byte {
			fetch := relay.Decode[rpc.IClientRPCServiceFetchResultsArgs](call.Frame).Req
			call.Server(relay.Request("closeOperation", &rpc.IClientRPCServiceCloseOperationArgs{
				Req: &rpc.TSCloseOperationReq{SessionId: fetch.SessionId, QueryId: &fetch.QueryId, StatementId: new(int64(1))},
			}))
			return call.Pass()
		}},
	}
	rig.Each(t, []rig.Server{rig.V2, rig.V012}, func(t *testing.T, s rig.Server) {
		data, tap := writeRamp(t, s, 20_000), relay.Start(t, s.Address)
		d := rig.Open(t, s, rig.JSON{"address": tap.Address})
		queries := []rig.JSON{data.inTree()}
		if s.Major == 2 {
			queries = append(queries, data.inTable())
		}
		for name, c := range faults {
			t.Run(name, func(t *testing.T) {
				for _, query := range queries {
					done, retries := once(tap, c.at, c.fault), d.Own("retries_total")
					data.requireWhole(t, d.In(t).Query(allTime, query))
					require.True(t, done.Load())
					require.Equal(t, retries+1, d.Own("retries_total"))
				}
			})
		}
	})
}

func TestACorruptBlockIsAnErrorAndTheProcessLives(t *testing.T) {
	t.Parallel()
	data, tap := writeRamp(t, rig.V2, 10), relay.Start(t, rig.V2.Address)
	d := rig.Open(t, rig.V2, rig.JSON{"address": tap.Address})
	tap.Intercept(func(call relay.Call) []byte {
		if !call.Has(data.device) {
			return call.Pass()
		}
		result := relay.Decode[rpc.IClientRPCServiceExecuteStatementResult](call.Pass())
		result.Success.QueryResult_[0][5] = 0x7f // two thousand million rows
		return call.Reply(result)
	})
	require.ErrorContains(t, d.Query(allTime, data.inTree()).Error, "reply could not be read")
	tap.Intercept(relay.Call.Pass)
	data.requireWhole(t, d.Query(allTime, data.inTree()))
}

// The real server does this only now and then.
func TestTheEmptySuccessAtTheServersTimeoutIsNotNoData(t *testing.T) {
	t.Parallel()
	data, tap := writeRamp(t, rig.V2, 10), relay.Start(t, rig.V2.Address)
	d := rig.Open(t, rig.V2, rig.JSON{"address": tap.Address, "timeout": 2, "maxConnections": 1})
	data.requireReadable(t, d)
	done := once(tap, data.device, func(call relay.Call) []byte {
		time.Sleep(time.Duration(relay.Decode[rpc.IClientRPCServiceExecuteStatementArgs](call.Frame).Req.GetTimeout()) * time.Millisecond)
		return call.Reply(&rpc.IClientRPCServiceExecuteStatementResult{Success: &rpc.TSExecuteStatementResp{
			Status: &common.TSStatus{Code: 200}, QueryId: new(int64(1)), Columns: []string{"v"}, DataTypeList: []string{"DOUBLE"}, MoreData: new(false),
		}})
	})
	require.ErrorContains(t, d.Query(allTime, data.inTree()).Error, "timed out")
	require.True(t, done.Load())
	// The late reply is not taken for the next query's either.
	data.requireReadable(t, d)
}

func TestAWriteIsNeverSentTwice(t *testing.T) {
	t.Parallel()
	device, tap := rig.Prefix(t)+".d", relay.Start(t, rig.V2.Address)
	once(tap, "insert", func(call relay.Call) []byte { call.Pass(); return nil })
	d := rig.Open(t, rig.V2, rig.JSON{"address": tap.Address, "allowStatements": true})
	insert := "insert into " + device + "(time, v) values "

	var reply struct{ Results []struct{ Error string } }
	d.Resource(rig.Admin, http.MethodPost, "statements", rig.JSON{"statements": []string{insert + "(1, 1)", insert + "(2, 2)"}}).Decode(&reply)
	require.Contains(t, reply.Results[0].Error, "may have taken effect")
	require.Contains(t, reply.Results[1].Error, "Not run")
	require.Equal(t, 1, tap.Count("insert"))
	require.Len(t, rig.V2.ReadTree(t, "select v from "+device).Rows, 1)
}

func TestAWrongPasswordIsNoStorm(t *testing.T) {
	t.Parallel()
	tap := relay.Start(t, rig.V2.Address)
	settings := rig.V2.Settings(rig.JSON{"address": tap.Address + "," + relay.Start(t, tap.Address).Address})
	settings.Secure["password"] = "wrong"
	d, start := rig.OpenWith(t, settings), time.Now()
	var viewers sync.WaitGroup
	for range 10 {
		viewers.Go(func() {
			responses, err := d.TryQueries(allTime, several(rig.JSON{"sql": "show version"}, 20)...)
			assert.NoError(t, err)
			for _, response := range responses {
				assert.ErrorContains(t, response.Error, "password")
			}
		})
	}
	viewers.Wait()
	require.LessOrEqual(t, tap.Count("openSession"), 1+int(time.Since(start)/(2*time.Second)))
}
