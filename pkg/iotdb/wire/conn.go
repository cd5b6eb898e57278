package wire

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"net"
	"sync/atomic"
	"time"

	"github.com/apache/thrift/lib/go/thrift"
)

// The largest replies that are accepted, in bytes.
const (
	MaxLoginReply = 64 << 10
	MaxReply      = 256 << 20
)

// ErrGarbled wraps the failure to parse a reply that arrived whole.
var ErrGarbled = errors.New("the reply is not valid Thrift")

// Conn is a connection with at most one call under way. It is a thrift.TClient.
// Only Close, Silence and Unanswered may be called from other goroutines.
type Conn struct {
	// Limit is the largest reply accepted. It starts at MaxLoginReply.
	Limit int

	socket         net.Conn
	in, out        *memory
	reader, writer thrift.TProtocol
	codec          thrift.TStandardClient
	reply          frame
	sequence       int32
	pending        string // the method whose reply has not been read
	size           int
	torn           bool
	waitingSince   atomic.Pointer[time.Time]
}

// New takes over a socket.
func New(socket net.Conn, compact bool) *Conn {
	c := &Conn{Limit: MaxLoginReply, socket: socket, in: newMemory(), out: newMemory()}
	c.reader, c.writer = newProtocol(c.in, compact), newProtocol(c.out, compact)
	return c
}

// Watch makes all I/O fail once ctx ends, until the returned function is called.
func (c *Conn) Watch(ctx context.Context) (stop func()) {
	interrupted := make(chan struct{})
	cancel := context.AfterFunc(ctx, func() {
		_ = c.socket.SetDeadline(time.Unix(1, 0))
		close(interrupted)
	})
	return func() {
		if !cancel() {
			<-interrupted
			_ = c.socket.SetDeadline(time.Time{})
		}
	}
}

// Send starts a call. The reply to an earlier call, if nobody read it, is skipped first.
func (c *Conn) Send(ctx context.Context, method string, args thrift.TStruct) error {
	if err := c.Skip(); err != nil {
		return err
	}
	c.sequence++
	c.out.Reset()
	_, _ = c.out.Write([]byte{0, 0, 0, 0}) // room for the size
	if err := c.codec.Send(ctx, c.writer, c.sequence, method, args); err != nil {
		return err
	}
	message := c.out.Bytes()
	binary.BigEndian.PutUint32(message, uint32(len(message)-4))
	if _, err := c.socket.Write(message); err != nil {
		c.torn = true
		return err
	}
	c.pending = method
	c.reply.awaited.Store(true)
	return nil
}

// Receive ends the call under way. The result's binary fields are valid until
// the next reply is read or Release is called.
func (c *Conn) Receive(ctx context.Context, result thrift.TStruct) error {
	method := c.pending
	if err := c.Skip(); err != nil {
		return err
	}
	err := c.codec.Recv(ctx, c.reader, c.sequence, method, result)
	if _, thrown := errors.AsType[thrift.TApplicationException](err); err != nil && !thrown {
		return fmt.Errorf("%w: %s", ErrGarbled, err.Error())
	}
	return err
}

// Skip waits for the reply to the call under way, if there is one, without parsing it.
func (c *Conn) Skip() error {
	if c.torn {
		return net.ErrClosed
	}
	if c.pending == "" {
		return nil
	}
	c.waitingSince.Store(new(time.Now()))
	body, err := c.reply.read(c.socket, c.Limit)
	c.waitingSince.Store(nil)
	if err != nil {
		return err
	}
	c.in.point(body)
	c.pending, c.size = "", len(body)
	return nil
}

// Call is Send, then Receive.
func (c *Conn) Call(ctx context.Context, method string, args, result thrift.TStruct) (thrift.ResponseMeta, error) {
	if err := c.Send(ctx, method, args); err != nil {
		return thrift.ResponseMeta{}, err
	}
	return thrift.ResponseMeta{}, c.Receive(ctx, result)
}

// Pending reports whether a call is under way.
func (c *Conn) Pending() bool { return c.pending != "" }

// Unanswered reports whether a call is under way whose reply has not begun to arrive.
func (c *Conn) Unanswered() bool { return c.reply.awaited.Load() }

// Size returns the bytes of the last reply.
func (c *Conn) Size() int { return c.size }

// Silence returns how long the connection has been waiting for a reply.
func (c *Conn) Silence() time.Duration {
	if since := c.waitingSince.Load(); since != nil {
		return time.Since(*since)
	}
	return 0
}

// Release gives up the last reply's memory.
func (c *Conn) Release() {
	c.in.point(nil)
	c.reply.release()
}

// Close closes the socket, which ends the server's session too.
func (c *Conn) Close() { _ = c.socket.Close() }
