package relay

import (
	"bytes"
	"context"
	"encoding/binary"
	"io"
	"net"
	"sync"
	"testing"

	"github.com/apache/thrift/lib/go/thrift"
	"github.com/stretchr/testify/require"
)

// Call is one request on its way to the server.
type Call struct {
	Method string
	// Frame is the whole message, without its size.
	Frame []byte
	// Server sends a frame on this call's connection to the real server, and returns the reply.
	Server func(frame []byte) []byte
}

// Has reports whether the call holds some text, such as a part of its statement.
func (c Call) Has(text string) bool { return bytes.Contains(c.Frame, []byte(text)) }

// Pass gets the real server's reply.
func (c Call) Pass() []byte { return c.Server(c.Frame) }

// Relay is a listening port that leads to a server.
type Relay struct {
	Address string

	mu         sync.Mutex
	calls      []Call
	open, peak int
	intercept  func(Call) []byte
}

// Start relays to the server at upstream until the test ends.
func Start(t testing.TB, upstream string) *Relay { return Serve(t, Listen(t), upstream) }

// Listen opens a free local port until the test ends.
func Listen(t testing.TB) net.Listener {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	return listener
}

// Accept serves each connection in a goroutine, and closes it afterwards or when the test ends.
func Accept(t testing.TB, listener net.Listener, serve func(net.Conn)) {
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			go func() {
				defer context.AfterFunc(t.Context(), func() { _ = conn.Close() })()
				serve(conn)
				_ = conn.Close()
			}()
		}
	}()
}

// Serve is Start on a listener of the test's own, such as one with TLS.
func Serve(t testing.TB, listener net.Listener, upstream string) *Relay {
	r := &Relay{Address: listener.Addr().String(), intercept: Call.Pass}
	Accept(t, listener, func(client net.Conn) {
		r.count(1)
		defer r.count(-1)
		if server, err := net.Dial("tcp", upstream); err == nil {
			r.carry(client, server)
		}
	})
	return r
}

func (r *Relay) carry(client, server net.Conn) {
	requests := make(chan []byte, 1)
	go func() {
		// A client that hangs up during a call must be seen to, by the server too.
		defer close(requests)
		defer func() { _ = server.Close() }()
		for frame := readFrame(client); frame != nil; frame = readFrame(client) {
			requests <- frame
		}
	}()
	for frame := range requests {
		call := Call{Method: method(frame), Frame: frame, Server: func(frame []byte) []byte {
			writeFrame(server, frame)
			return readFrame(server)
		}}
		r.mu.Lock()
		r.calls = append(r.calls, call)
		intercept := r.intercept
		r.mu.Unlock()
		if reply := intercept(call); reply != nil {
			writeFrame(client, reply)
		} else {
			_ = client.Close()
		}
	}
}

func (r *Relay) count(delta int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.open += delta
	r.peak = max(r.peak, r.open)
}

// Intercept lets reply answer every later call. A nil answer cuts the connection.
func (r *Relay) Intercept(reply func(Call) []byte) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.intercept = reply
}

// Connections returns how many are open, and the most that ever were.
func (r *Relay) Connections() (open, peak int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.open, r.peak
}

// Count returns the number of calls so far that hold the text: a method's name, or a part of a statement.
func (r *Relay) Count(text string) (n int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, call := range r.calls {
		if call.Has(text) {
			n++
		}
	}
	return n
}

// Take returns the methods called so far, and forgets those calls.
func (r *Relay) Take() (methods []string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, call := range r.calls {
		methods = append(methods, call.Method)
	}
	r.calls = nil
	return methods
}

func readFrame(conn net.Conn) []byte {
	var size uint32
	if binary.Read(conn, binary.BigEndian, &size) != nil || size > 1<<28 {
		return nil
	}
	frame := make([]byte, size)
	if _, err := io.ReadFull(conn, frame); err != nil {
		return nil
	}
	return frame
}

func writeFrame(conn net.Conn, frame []byte) {
	_, _ = conn.Write(append(binary.BigEndian.AppendUint32(nil, uint32(len(frame))), frame...))
}

func reader(frame []byte) thrift.TProtocol {
	buffer := &thrift.TMemoryBuffer{Buffer: bytes.NewBuffer(frame)}
	if len(frame) > 0 && frame[0] == thrift.COMPACT_PROTOCOL_ID {
		return thrift.NewTCompactProtocolConf(buffer, nil)
	}
	return thrift.NewTBinaryProtocolConf(buffer, nil)
}

func method(frame []byte) string {
	name, _, _, _ := reader(frame).ReadMessageBegin(context.Background())
	return name
}
