package iotdb

import (
	"context"
	"errors"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Kind is the class of a failure.
type Kind string

// The kinds of failure.
const (
	// Unreachable: no connection could be made, or it was lost.
	Unreachable Kind = "unreachable"
	// NotIoTDB: the port answers in another protocol.
	NotIoTDB Kind = "not_iotdb"
	// TLS: the handshake failed, or only one side uses TLS.
	TLS Kind = "tls"
	// Login: the user name or the password is wrong.
	Login Kind = "login"
	// Permission: the user lacks a privilege.
	Permission Kind = "permission"
	// Syntax: the server could not parse the statement.
	Syntax Kind = "syntax"
	// Rejected: the server refused the statement for another reason.
	Rejected Kind = "rejected"
	// Unavailable: the server is up, but cannot serve the data for now.
	Unavailable Kind = "unavailable"
	// Timeout wraps context.DeadlineExceeded.
	Timeout Kind = "timeout"
	// Canceled wraps context.Canceled.
	Canceled Kind = "canceled"
	// Unsupported: the server's version lacks a feature.
	Unsupported Kind = "unsupported"
	// Corrupt: a reply could not be decoded.
	Corrupt Kind = "corrupt"
	// TooLarge: a reply is above the size limit.
	TooLarge Kind = "too_large"
)

// Error is a failure, in words for the user.
type Error struct {
	*messages.Message
	Kind Kind
	// Code is the server's status code, or 0.
	Code int32
	// Reason is the server's own message, if it sent one.
	Reason string

	cause error
	// lost says that the session is of no further use, and that a new one may do better.
	lost bool
	// connecting says that time ran out before there was a session.
	connecting bool
}

func (e *Error) Unwrap() error { return e.cause }

// KindOf returns the kind of an error of this package, or "".
func KindOf(err error) Kind {
	if known, ok := errors.AsType[*Error](err); ok {
		return known.Kind
	}
	return ""
}

func failure(kind Kind, cause error, message *messages.Message) *Error {
	return &Error{Message: message, Kind: kind, cause: cause}
}

// ended is ctx.Err, but does not wait for a late timer: past the deadline the
// server may have cut a result short and called it a success.
func ended(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if deadline, ok := ctx.Deadline(); ok && !time.Now().Before(deadline) {
		return context.DeadlineExceeded
	}
	return nil
}

// connectInterruption is interruption for a query that never got a session.
func connectInterruption(ctx context.Context, detail *messages.Message) *Error {
	e := interruption(ctx, messages.TimedOutConnecting.With(detail))
	e.connecting = true
	return e
}

// interruption explains a context that has ended. timedOut says what the query was doing, if its time ran out.
func interruption(ctx context.Context, timedOut *messages.Message) *Error {
	if errors.Is(ended(ctx), context.Canceled) {
		return failure(Canceled, context.Canceled, messages.Canceled)
	}
	return failure(Timeout, context.DeadlineExceeded, timedOut)
}
