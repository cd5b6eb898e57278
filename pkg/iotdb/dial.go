package iotdb

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"os"
	"syscall"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb/wire"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// dial opens a socket, with TLS if it is configured.
func (c *Config) dial(ctx context.Context, address string) (net.Conn, *Error) {
	dial := c.Dial
	if dial == nil {
		dial = new(net.Dialer).DialContext
	}
	socket, err := dial(ctx, "tcp", address)
	if err != nil {
		return nil, failure(Unreachable, err, messages.Unreachable.With(address, networkReason(err)))
	}
	if c.TLS == nil {
		return socket, nil
	}
	config := c.TLS.Clone()
	if config.ServerName == "" {
		config.ServerName, _, _ = net.SplitHostPort(address)
	}
	secured := tls.Client(socket, config)
	if err := secured.HandshakeContext(ctx); err != nil {
		_ = socket.Close()
		return nil, tlsFailure(address, err)
	}
	return secured, nil
}

func tlsFailure(address string, err error) *Error {
	advice := messages.CheckPortUsesTLS
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		advice = messages.AddCACertificate
	} else if isTLSAlert(err) {
		advice = messages.MayWantClientCertificate
	}
	return failure(TLS, err, messages.TLSHandshakeFailed.With(address, networkReason(err), advice))
}

func isTLSAlert(err error) bool {
	op, ok := errors.AsType[*net.OpError](err)
	return ok && op.Op == "remote error"
}

// errHungUp marks a peer that closed the socket on the first call, as IoTDB does for the wrong protocol.
var errHungUp = errors.New("hung up")

// handshakeFailure explains a first call that gave no status.
func (c *Config) handshakeFailure(address string, err error) *Error {
	size, sized := errors.AsType[*wire.SizeError](err)
	switch {
	case sized && string(size.Head[:]) == "HTTP":
		return failure(NotIoTDB, err, messages.PortSpeaksHTTP.With(address, messages.UseRPCPort))
	case sized && size.Head[0] == 0x15 && size.Head[1] == 3:
		return failure(TLS, err, messages.PortExpectsTLS.With(address))
	case sized:
		return failure(NotIoTDB, err, messages.LoginReplyTooLarge.With(address, size.Limit>>10, messages.UseRPCPort))
	case isTLSAlert(err):
		// In TLS 1.3 a refused client certificate shows only after the handshake.
		return tlsFailure(address, err)
	case errors.Is(err, os.ErrDeadlineExceeded):
		return failure(Unreachable, err, messages.LoginUnanswered.With(address, messages.UseRPCPort))
	case errors.Is(err, wire.ErrGarbled) || isThrown(err):
		return failure(NotIoTDB, err, messages.LoginNotUnderstood.With(address, messages.UseRPCPort))
	}
	other := messages.ItExpectsTLS
	if c.TLS != nil {
		other = messages.ItWantsClientCertificate
	}
	return failure(NotIoTDB, errHungUp, messages.ClosedAtLogin.With(address, other, messages.UseRPCPort))
}

// networkReason drops the addresses and system calls that Go puts around a cause.
func networkReason(err error) error {
	if lookup, ok := errors.AsType[*net.DNSError](err); ok {
		return messages.HostNotResolved.With(lookup.Err)
	}
	if timeout, ok := errors.AsType[net.Error](err); ok && timeout.Timeout() {
		return messages.NoAnswerInTime
	}
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		return errno
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return messages.ClosedByPeer
	}
	if errors.Is(err, net.ErrClosed) {
		return messages.NodeStoppedAnswering
	}
	return err
}
