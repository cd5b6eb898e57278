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
)

const checkPort = "Use IoTDB's RPC port, 6667 unless dn_rpc_port says otherwise."

// dial opens a socket, with TLS if it is configured.
func (c *Config) dial(ctx context.Context, address string) (net.Conn, *Error) {
	dial := c.Dial
	if dial == nil {
		dial = new(net.Dialer).DialContext
	}
	socket, err := dial(ctx, "tcp", address)
	if err != nil {
		return nil, failure(Unreachable, err, "IoTDB at %s is unreachable (%s). "+
			"Check the address, and that the server is running and lets Grafana's host connect. "+
			"Recent releases listen only on 127.0.0.1 until dn_rpc_address is set.",
			address, networkReason(err))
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
	advice := "Check that this port uses TLS, or turn TLS off."
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		advice = "Add the CA certificate, or set the server name to one that the certificate holds."
	} else if isTLSAlert(err) {
		advice = "The server may want a client certificate from a CA that it trusts."
	}
	return failure(TLS, err, "The TLS handshake with %s failed (%s). %s", address, networkReason(err), advice)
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
		return failure(NotIoTDB, err, "%s is not an IoTDB RPC port: it speaks HTTP, as the REST service does. %s",
			address, checkPort)
	case sized && size.Head[0] == 0x15 && size.Head[1] == 3:
		return failure(TLS, err, "%s expects TLS. Turn TLS on in the data source's settings.", address)
	case sized:
		return failure(NotIoTDB, err, "%s is not an IoTDB RPC port: its reply to a login is above the limit of %d KB. "+
			"%s", address, size.Limit>>10, checkPort)
	case isTLSAlert(err):
		// In TLS 1.3 a refused client certificate shows only after the handshake.
		return tlsFailure(address, err)
	case errors.Is(err, os.ErrDeadlineExceeded):
		return failure(Unreachable, err, "IoTDB at %s is unreachable: the port takes a connection but does not answer "+
			"a login. Either it is not an IoTDB RPC port, or the server hangs. %s", address, checkPort)
	case errors.Is(err, wire.ErrGarbled) || isThrown(err):
		return failure(NotIoTDB, err, "%s is not an IoTDB RPC port: it does not understand a login. %s", address, checkPort)
	}
	other := "it expects TLS"
	if c.TLS != nil {
		other = "it wants a TLS client certificate"
	}
	return failure(NotIoTDB, errHungUp, "%s closed the connection at the login. "+
		"Either it is not an IoTDB RPC port, or %s, or the server behind it is down or has too many connections. %s",
		address, other, checkPort)
}

// networkReason drops the addresses and system calls that Go puts around a cause.
func networkReason(err error) string {
	if lookup, ok := errors.AsType[*net.DNSError](err); ok {
		return "the host name could not be resolved: " + lookup.Err
	}
	if timeout, ok := errors.AsType[net.Error](err); ok && timeout.Timeout() {
		return "no answer in time"
	}
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		return errno.Error()
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return "the other side closed the connection"
	}
	if errors.Is(err, net.ErrClosed) {
		return "the node stopped answering"
	}
	return err.Error()
}
