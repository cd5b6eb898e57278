package iotdb

import (
	"context"
	"errors"
	"os"

	"github.com/apache/iotdb-client-go/v2/rpc"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb/wire"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// probe finds out whether a node is alive, and records it. A node that is up costs no
// login, so probes go on while the password is refused.
func (c *connector) probe(ctx context.Context, n *node) *Error {
	err := c.ping(ctx, n)
	switch {
	case err != nil && ended(ctx) != nil:
		return interruption(ctx, messages.TimedOutRunning)
	case err != nil:
		c.health.markDown(n, err)
		return err
	case c.health.isDown(n):
		// A node may answer and still fail every login, so only a login takes it back.
		err = c.checkLogin(ctx, n)
		if err != nil && err.Kind != Login {
			return err
		}
	}
	c.health.markUp(n)
	return nil
}

// checkLogin opens a session on one node, and closes it.
func (c *connector) checkLogin(ctx context.Context, n *node) *Error {
	s, err := c.connectTo(ctx, n, Statement{}.state())
	if err == nil {
		s.close()
	}
	return err
}

// ping makes a call that needs no session.
func (c *connector) ping(ctx context.Context, n *node) *Error {
	ctx, cancel := context.WithTimeout(ctx, nodeTimeout)
	defer cancel()
	known, _ := n.known()
	compact := c.config.triesCompactFirst(known)
	err := c.pingIn(ctx, n, compact)
	if err != nil && errors.Is(err, errHungUp) && c.config.Protocol == Detect {
		return c.pingIn(ctx, n, !compact)
	}
	return err
}

func (c *connector) pingIn(ctx context.Context, n *node, compact bool) *Error {
	socket, failed := c.config.dial(ctx, n.address)
	if failed != nil {
		return failed
	}
	conn := wire.New(socket, compact)
	defer conn.Release()
	defer conn.Close()
	defer conn.Watch(ctx)()
	_, err := conn.Call(ctx, "getProperties", &rpc.IClientRPCServiceGetPropertiesArgs{}, &properties{})
	switch {
	case err == nil, isThrown(err):
		return nil
	case errors.Is(err, os.ErrDeadlineExceeded):
		return failure(Unreachable, err,
			messages.PingUnanswered.With(n.address))
	default:
		return c.config.handshakeFailure(n.address, err)
	}
}
