package iotdb

import (
	"cmp"
	"context"
	"errors"
	"net"

	"github.com/apache/iotdb-client-go/v2/rpc"
	"github.com/apache/thrift/lib/go/thrift"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb/wire"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// login opens a session on one node, in the protocol that the node speaks.
func (c *Config) login(ctx context.Context, n *node, want state) (*session, *Error) {
	known, current := n.known()
	compact := c.triesCompactFirst(known)
	if !current {
		known = nil
	}
	s, err := c.open(ctx, n, want, compact, known)
	if err == nil || !errors.Is(err, errHungUp) {
		return s, err
	}
	s, other := c.open(ctx, n, want, !compact, nil)
	if c.Protocol == Detect {
		return s, other
	}
	if other == nil {
		s.close()
	} else if other.Kind != Login {
		return nil, err
	}
	return nil, failure(NotIoTDB, nil, messages.WrongThriftProtocol.With(n.address, compact, !compact))
}

// triesCompactFirst takes the node's last known profile, or nil.
func (c *Config) triesCompactFirst(known *profile) bool {
	return c.Protocol == Compact || (c.Protocol == Detect && known != nil && known.compact)
}

// open detects the node's profile unless it is known.
func (c *Config) open(ctx context.Context, n *node, want state, compact bool, known *profile) (*session, *Error) {
	socket, err := c.dial(ctx, n.address)
	if err != nil {
		return nil, err
	}
	conn := wire.New(socket, compact)
	s := &session{conn: conn, api: rpc.NewIClientRPCServiceClient(conn), node: n, profile: known, state: want}
	// An unknown zone would fail the login with no more than "Internal error", so it is set afterwards.
	s.state.zone = "UTC"
	stop := conn.Watch(ctx)
	defer stop()
	err = c.account(n, socket).try(ctx, c.Password, func() *Error { return c.openSession(ctx, s) })
	if err == nil && known == nil {
		if err = c.detect(ctx, s); err == nil {
			s.profile.compact = compact
		}
	}
	if err == nil {
		err = s.newStatement(ctx)
	}
	if err != nil {
		conn.Close()
		return nil, err
	}
	conn.Limit = wire.MaxReply
	s.markAlive()
	n.add(s)
	return s, nil
}

// account goes by the node's IP address, since a node may have several names. Behind a proxy only the name is known.
func (c *Config) account(n *node, socket net.Conn) *account {
	name := accountName{n.address, c.Username}
	if c.Dial == nil {
		name.node = socket.RemoteAddr().String()
	}
	return c.Accounts.of(name)
}

func (c *Config) openSession(ctx context.Context, s *session) *Error {
	// V_0_13 opens on every version, and means that paths are patterns.
	options := map[string]string{"version": cmp.Or(c.Version, "V_0_13"), "sql_dialect": string(s.state.model)}
	// IoTDB ignores this option. A web server needs a line's end before it answers, and so gives itself away.
	options["padding"] = "\r\n\r\n"
	if s.state.database != "" {
		options["db"] = s.state.database
	}
	reply, err := s.api.OpenSession(ctx, &rpc.TSOpenSessionReq{
		ClientProtocol: rpc.TSProtocolVersion_IOTDB_SERVICE_PROTOCOL_V3,
		ZoneId:         s.state.zone, Username: c.Username, Password: &c.Password, Configuration: options,
	})
	if thrown, ok := errors.AsType[thrift.TApplicationException](err); ok && thrown.TypeId() == thrift.INTERNAL_ERROR {
		if c.Version != "" {
			return failure(Unsupported, err, messages.SessionRefused.With(s.node.address, c.Version))
		}
		return failure(Unavailable, err, messages.LoginFailed.With(s.node.address, err))
	}
	if err == nil && reply == nil {
		err = wire.ErrGarbled
	}
	if err != nil {
		return c.handshakeFailure(s.node.address, err)
	}
	s.id = reply.GetSessionId()
	if reply.Status.Code == success {
		return nil
	}
	code, reason := reply.Status.Code, plainReason(reply.Status.GetMessage(), "")
	e := failure(Unavailable, nil, messages.LoginRefused.With(s.node.address, reason, code))
	// The version is not known yet. 600 is the wrong password of 0.12; the 800s are the later servers' authentication.
	if code == 600 || code/100 == 8 {
		e = failure(Login, nil, messages.WrongPassword.With(c.Username, code, reason))
	}
	switch code {
	case passwordExpired:
		e = failure(Login, nil, messages.PasswordExpired.With(c.Username, code, reason))
	case accountLocked:
		e = failure(Login, nil, messages.AccountLocked.With(c.Username, code, reason))
	}
	e.Code, e.Reason = code, reason
	return e
}

func (c *Config) detect(ctx context.Context, s *session) (err *Error) {
	var server properties
	if _, err := s.conn.Call(ctx, "getProperties", &rpc.IClientRPCServiceGetPropertiesArgs{}, &server); err != nil {
		return c.handshakeFailure(s.node.address, err)
	}
	r, ok := parseRelease(server.version)
	if !ok {
		if r, err = s.guessRelease(ctx); err != nil {
			return err
		}
	}
	s.profile, err = newProfile(server, r, c.Version)
	return err
}

// guessRelease places a server that was built without a version, by the calls it knows.
func (s *session) guessRelease(ctx context.Context) (release, *Error) {
	_, err := s.api.FetchResultsV2(ctx, &rpc.TSFetchResultsReq{SessionId: s.id, QueryId: -1})
	if isThrown(err) {
		return v0_12, nil
	}
	if err != nil {
		return 0, callFailure(ctx, s.node.address, err)
	}
	return v1_0, nil
}

func isThrown(err error) bool {
	_, thrown := errors.AsType[thrift.TApplicationException](err)
	return thrown
}
