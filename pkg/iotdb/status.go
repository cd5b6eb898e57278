package iotdb

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/apache/iotdb-client-go/v2/common"
	"github.com/apache/thrift/lib/go/thrift"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb/tsblock"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb/wire"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// statusCodes says what a generation of servers means by its codes.
type statusCodes struct {
	redirect int32
	// loggedOut holds the codes for a session that the server no longer has.
	loggedOut []int32
	kinds     map[int32]Kind
}

const (
	success         = 200
	passwordExpired = 820
	accountLocked   = 822
)

var (
	legacyCodes = statusCodes{redirect: 707, loggedOut: []int32{415, 601}, kinds: map[int32]Kind{
		401: Syntax, 600: Login, 602: Permission, 701: Timeout,
	}}
	currentCodes = statusCodes{redirect: 400, loggedOut: []int32{802}, kinds: map[int32]Kind{
		700: Syntax, 801: Login, 803: Permission, 712: Timeout, 720: Timeout,
		// A node is starting, or has too many queries.
		602: Unavailable, 717: Unavailable, 904: Unavailable,
		// A region has no leader or no replica for now.
		905: Unavailable, 906: Unavailable, 1008: Unavailable, 1012: Unavailable, 1014: Unavailable, 2207: Unavailable,
		// A node has lost touch with the ConfigNodes, so its metadata lease has ended.
		535: Unavailable, 536: Unavailable,
		// One node cannot reach another.
		306: Unavailable, 713: Unavailable, 721: Unavailable, 722: Unavailable, 1007: Unavailable, 1010: Unavailable,
		1103: Unavailable,
	}}
)

var (
	// javaNoise matches the class names and wrappers that servers put before a reason.
	javaNoise = regexp.MustCompile(`(?:[a-z]\w*\.){2,}\w*(?:Exception|Error): |^\[\w+(?:\(\d+\))?\] (?:Exception occurred(?:: | while executing (?:\w+\. )?))?`)
	// peerFailure matches what a node says, under a general code, when another node failed it.
	peerFailure = regexp.MustCompile(`(?i)connection (?:refused|reset)|broken pipe|socket is closed|can(?:'|no)t connect to node|` +
		`fail(?:ed)? to connect|no available|all replica|queue has been destroyed|fragment ?instance \S+ is failed|` +
		`is aborted|rpc failed|no reachable`)
	// sessionEnded matches what a server says, under a general code, of a session or a query that it has ended.
	sessionEnded = regexp.MustCompile(`^StatementId: \d+ doesn't exist in this session|^Has not executed query|[sS]ession" is null`)
	// generalCodes say nothing of the cause.
	generalCodes = map[int32]bool{301: true, 305: true, 708: true}
)

// maxReason keeps a server that echoes a long statement from flooding a panel.
const maxReason = 1000

// check turns a status into an error, or nil. The server may echo sql, which is taken out.
func (codes *statusCodes) check(status *common.TSStatus, sql string) *Error {
	if status == nil {
		return corrupt(errors.New("the reply has no status"))
	}
	if status.Code == success || status.Code == codes.redirect {
		return nil
	}
	for _, part := range status.SubStatus {
		if err := codes.check(part, sql); err != nil {
			return err
		}
	}
	e := &Error{Kind: Rejected, Code: status.Code, Reason: plainReason(status.GetMessage(), sql)}
	if kind, ok := codes.kinds[status.Code]; ok {
		e.Kind = kind
	} else if generalCodes[status.Code] && peerFailure.MatchString(e.Reason) && !stackOverflowed(e.Reason) {
		e.Kind = Unavailable
	}
	e.lost = slices.Contains(codes.loggedOut, status.Code) || sessionEnded.MatchString(e.Reason)
	e.Message = e.explain()
	if e.Kind == Timeout {
		e.cause = context.DeadlineExceeded
	}
	return e
}

// explain adds the next step, also for the refusals that newcomers meet.
func (e *Error) explain() *messages.Message {
	reason := messages.ServerReason.With(messages.ServerText(e.Reason), e.Code)
	switch {
	case e.Kind == Syntax:
		return messages.SyntaxError.With(reason)
	case e.Kind == Permission:
		return messages.PermissionDenied.With(reason)
	case e.Kind == Timeout:
		return messages.TimedOutInServer.With(reason)
	case e.Kind == Unavailable:
		return messages.Unavailable.With(reason)
	case strings.HasPrefix(e.Reason, "Database must be specified"):
		return messages.RefusedWithoutDatabase.With(reason)
	case strings.HasPrefix(e.Reason, "Table ") && strings.HasSuffix(e.Reason, "does not exist"):
		return messages.RefusedUnknownTable.With(reason)
	case stackOverflowed(e.Reason):
		return messages.RefusedTooComplex.With(reason)
	default:
		return messages.Refused.With(reason)
	}
}

// stackOverflowed reports a failure that the same statement would cause again.
func stackOverflowed(reason string) bool { return strings.Contains(reason, "StackOverflowError") }

func plainReason(message, sql string) string {
	if sql != "" {
		message = strings.ReplaceAll(message, `"`+sql+`". `, "")
	}
	message = javaNoise.ReplaceAllString(message, "")
	if strings.Contains(message, " at input '") {
		// The parser quotes the SQL with its line breaks escaped.
		message = strings.NewReplacer(`\r\n`, " ", `\n`, " ", `\t`, " ").Replace(message)
	}
	for _, prefix := range []string{"executeStatement failed. ", "executeQueryStatement failed. ",
		"Error occurred while parsing SQL to physical plan: "} {
		message = strings.TrimPrefix(message, prefix)
	}
	if len(message) > maxReason {
		message = message[:maxReason] + "…"
	}
	if message = strings.TrimRight(strings.ToValidUTF8(message, ""), ". \n"); message == "" {
		return "no reason given"
	}
	return message
}

func corrupt(cause error) *Error {
	e := failure(Corrupt, cause, messages.UnreadableReply.With(cause))
	e.lost = true
	return e
}

// callFailure explains a call on an open session that gave no status.
func callFailure(ctx context.Context, address string, err error) *Error {
	if size, ok := errors.AsType[*wire.SizeError](err); ok {
		e := failure(TooLarge, err, messages.PageTooLarge.With(size.Size()>>20, size.Limit>>20))
		e.lost = true
		return e
	}
	if errors.Is(err, wire.ErrGarbled) || errors.Is(err, tsblock.ErrCorrupt) {
		return corrupt(err)
	}
	if ended(ctx) != nil {
		return interruption(ctx, messages.TimedOutRunning)
	}
	e := failure(Unreachable, err, messages.ConnectionLost.With(address, networkReason(err)))
	if _, thrown := errors.AsType[thrift.TApplicationException](err); thrown {
		e = failure(Rejected, err, messages.StatementFailed.With(err))
	}
	e.lost = true
	return e
}
