package iotdb

import (
	"context"
	"crypto/tls"
	"log/slog"
	"net"
	"time"
)

// Protocol is one of Thrift's encodings.
type Protocol int

// The protocols. IoTDB calls the compact one "RPC compression".
const (
	Detect Protocol = iota
	Binary
	Compact
)

// Logger takes a message and pairs of keys and values.
type Logger interface {
	Debug(message string, pairs ...any)
	Info(message string, pairs ...any)
	Warn(message string, pairs ...any)
}

// Config says how to reach a server. Only Addresses is required.
type Config struct {
	// Addresses holds host:port for each node.
	Addresses []string
	Username  string
	Password  string
	Protocol  Protocol
	// Version is the JDBC driver's parameter of that name, such as V_0_13.
	Version string
	// TLS is nil for plain connections.
	TLS *tls.Config
	// Dial replaces a direct TCP connection.
	Dial           func(ctx context.Context, network, address string) (net.Conn, error)
	MaxConnections int
	// Timeout bounds a statement whose context has no deadline.
	Timeout time.Duration
	// Name tells this client's metrics from those of others.
	Name string
	Log  Logger
	// Accounts is shared by the clients that a server sees as one.
	Accounts *Accounts
}

func (c Config) withDefaults() Config {
	if c.Username == "" {
		c.Username = "root"
	}
	if c.Accounts == nil {
		c.Accounts = new(Accounts)
	}
	if c.MaxConnections <= 0 {
		c.MaxConnections = 16
	}
	if c.Timeout <= 0 {
		c.Timeout = time.Minute
	}
	if c.Log == nil {
		c.Log = slog.New(slog.DiscardHandler)
	}
	return c
}

// Statement is one statement and the session state it needs.
type Statement struct {
	SQL   string
	Model Model
	// Database is the table model's current database.
	Database string
	// Zone is an IANA name or an offset such as +08:00. Empty is UTC.
	Zone string
	// Interactive is for health checks and browsing, which never queue behind panels.
	Interactive bool
	// Width is the number of result columns, if known. It sizes the first page.
	Width int

	// fresh asks for a new login instead of a pooled session.
	fresh bool
}

// state is what a session remembers between statements.
type state struct {
	model          Model
	database, zone string
}

func (s Statement) state() state {
	want := state{model: Tree, zone: s.Zone}
	if s.Model == Table {
		want.model, want.database = Table, s.Database
	}
	if want.zone == "" {
		want.zone = "UTC"
	}
	return want
}
