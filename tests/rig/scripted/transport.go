package scripted

import (
	"context"
	"net"
	"slices"
	"syscall"

	"github.com/apache/iotdb-client-go/v2/rpc"
	"github.com/apache/thrift/lib/go/thrift"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/relay"
)

// The generated processor polls its connection every 5 ms during a call, which makes simulated minutes slow.
func init() { thrift.ServerConnectivityCheckInterval = 0 }

// Network maps addresses to servers. An address without a running server refuses connections.
type Network map[string]*Server

// Dial connects in memory. It fits the client's Config.Dial.
func (n Network) Dial(ctx context.Context, _, address string) (net.Conn, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s := n[address]
	if s == nil {
		return nil, syscall.ECONNREFUSED
	}
	if running, _ := s.state(); running.Err() != nil {
		return nil, syscall.ECONNREFUSED
	}
	client, server := net.Pipe()
	s.connections.Go(func() { s.serve(server) })
	return client, nil
}

// Listen serves on a free loopback port until the test ends, and returns its address.
// While the server is stopped, the port closes each connection at once.
func (s *Server) Listen() string {
	listener := relay.Listen(s.t)
	relay.Accept(s.t, listener, s.serve)
	return listener.Addr().String()
}

func (s *Server) serve(conn net.Conn) {
	running, _ := s.state()
	ctx, hangUp := context.WithCancel(running)
	defer hangUp()
	context.AfterFunc(ctx, func() { _ = conn.Close() })

	transport := thrift.NewTFramedTransportConf(thrift.NewStreamTransport(conn, freezable{ctx, s, conn}), nil)
	var protocol thrift.TProtocol = thrift.NewTBinaryProtocolConf(transport, nil)
	if s.release.Compact {
		protocol = thrift.NewTCompactProtocolConf(transport, nil)
	}
	processor := rpc.NewIClientRPCServiceProcessor(newSession(s))
	for method := range processor.ProcessorMap() {
		if !slices.Contains(methods, method) {
			delete(processor.ProcessorMap(), method)
		}
	}
	for ctx.Err() == nil {
		if goOn, _ := processor.Process(ctx, protocol, protocol); !goOn {
			return
		}
	}
}

// freezable is a connection's writer, which blocks until the connection ends if the server is frozen.
type freezable struct {
	ctx    context.Context
	server *Server
	conn   net.Conn
}

func (f freezable) Write(data []byte) (int, error) {
	if _, frozen := f.server.state(); frozen {
		<-f.ctx.Done()
		return 0, net.ErrClosed
	}
	return f.conn.Write(data)
}
