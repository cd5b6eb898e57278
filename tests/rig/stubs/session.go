package stubs

import (
	"context"
	"errors"
	"fmt"
	"math"
	"net"
	"strings"
	"time"

	"github.com/apache/iotdb-client-go/v2/common"
	"github.com/apache/iotdb-client-go/v2/rpc"
	"github.com/apache/thrift/lib/go/thrift"
)

const (
	statusSuccess  = 200
	statusRedirect = 400
	callTimeout    = 3 * time.Minute
)

// Target says where and how to open a session.
type Target struct {
	Address string
	Compact bool
	// Legacy is for 0.12 and 0.13, which have no V2 calls.
	Legacy bool
	// Table opens a table-model session, in Database if that is set.
	Table    bool
	Database string
}

// Session is one connection, logged in as root. It is not safe for concurrent use.
type Session struct {
	target    Target
	transport thrift.TTransport
	client    *rpc.IClientRPCServiceClient
	id        int64
	statement int64
}

// ErrUnreachable marks a failure to connect at all.
var ErrUnreachable = errors.New("nothing answers")

// Open connects and logs in.
func Open(target Target) (*Session, error) {
	conn, err := net.DialTimeout("tcp", target.Address, 10*time.Second)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnreachable, err)
	}
	config := &thrift.TConfiguration{MaxMessageSize: math.MaxInt32, MaxFrameSize: math.MaxInt32, SocketTimeout: callTimeout}
	transport := thrift.NewTFramedTransportConf(thrift.NewTSocketFromConnConf(conn, config), config)
	var protocol thrift.TProtocol = thrift.NewTBinaryProtocolConf(transport, config)
	if target.Compact {
		protocol = thrift.NewTCompactProtocolConf(transport, config)
	}
	s := &Session{
		target:    target,
		transport: transport,
		client:    rpc.NewIClientRPCServiceClient(thrift.NewTStandardClient(protocol, protocol)),
	}
	if err := s.login(); err != nil {
		_ = transport.Close()
		return nil, fmt.Errorf("logging in to %s: %w", target.Address, err)
	}
	return s, nil
}

func (s *Session) login() error {
	options := map[string]string{"version": "V_0_13"}
	if s.target.Table {
		options["sql_dialect"] = "table"
		if s.target.Database != "" {
			options["db"] = s.target.Database
		}
	}
	opened, err := s.client.OpenSession(context.Background(), &rpc.TSOpenSessionReq{
		ClientProtocol: rpc.TSProtocolVersion_IOTDB_SERVICE_PROTOCOL_V3,
		ZoneId:         "UTC",
		Username:       "root",
		Password:       new("root"),
		Configuration:  options,
	})
	if err != nil {
		return err
	}
	if err := s.check(opened.Status); err != nil {
		return err
	}
	s.id = opened.GetSessionId()
	s.statement, err = s.client.RequestStatementId(context.Background(), s.id)
	return err
}

// Close logs out and hangs up.
func (s *Session) Close() {
	_, _ = s.client.CloseSession(context.Background(), &rpc.TSCloseSessionReq{SessionId: s.id})
	_ = s.transport.Close()
}

// Exec runs one statement, and drops any rows that it gives.
func (s *Session) Exec(statement string) error {
	res, err := s.execute(statement, 1)
	if err != nil {
		return err
	}
	return s.Release(res)
}

// Batch runs tree-model inserts in one call.
func (s *Session) Batch(statements []string) error {
	status, err := s.client.ExecuteBatchStatement(context.Background(), &rpc.TSExecuteBatchStatementReq{
		SessionId: s.id, Statements: statements,
	})
	if err != nil {
		return err
	}
	return s.check(status)
}

func (s *Session) execute(statement string, pageRows int32) (*rpc.TSExecuteStatementResp, error) {
	call := s.client.ExecuteStatementV2
	if s.target.Legacy {
		call = s.client.ExecuteStatement
	}
	res, err := call(context.Background(), &rpc.TSExecuteStatementReq{
		SessionId:   s.id,
		StatementId: s.statement,
		Statement:   statement,
		FetchSize:   &pageRows,
		Timeout:     new(callTimeout.Milliseconds()),
	})
	if err != nil {
		return nil, err
	}
	return res, s.check(res.Status)
}

// Release tells the server that a read is over.
func (s *Session) Release(res *rpc.TSExecuteStatementResp) error {
	if res.QueryId == nil {
		return nil
	}
	_, err := s.client.CloseOperation(context.Background(), &rpc.TSCloseOperationReq{
		SessionId: s.id, StatementId: &s.statement, QueryId: res.QueryId,
	})
	return err
}

func (s *Session) check(status *common.TSStatus) error {
	if status.Code == statusSuccess || status.Code == statusRedirect && !s.target.Legacy {
		return nil
	}
	reasons := []string{status.GetMessage()}
	for _, part := range status.SubStatus {
		if err := s.check(part); err != nil {
			reasons = append(reasons, err.Error())
		}
	}
	return fmt.Errorf("status %d: %s", status.Code, strings.Join(reasons, "; "))
}
