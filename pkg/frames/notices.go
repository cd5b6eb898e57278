package frames

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Notice is one of Grafana's notices, and the message that it shows.
type Notice struct {
	data.Notice
	message *messages.Message
}

// Info returns a notice that explains a result.
func Info(message *messages.Message) Notice {
	return Notice{data.Notice{Severity: data.NoticeSeverityInfo, Text: message.Error()}, message}
}

// Warning returns a notice that something is missing from a result.
func Warning(message *messages.Message) Notice {
	return Notice{data.Notice{Severity: data.NoticeSeverityWarning, Text: message.Error()}, message}
}

// AddNotices puts each notice's code at the same index of custom.noticeCodes, since a notice has no room for it.
func (f *Frame) AddNotices(notices ...Notice) {
	if len(notices) == 0 {
		return
	}
	custom, _ := f.Meta.Custom.(map[string]any)
	if custom == nil {
		custom = map[string]any{}
	}
	codes, _ := custom["noticeCodes"].([]*messages.Code)
	for _, notice := range notices {
		f.Meta.Notices = append(f.Meta.Notices, notice.Notice)
		codes = append(codes, messages.CodeOf(notice.message))
	}
	custom["noticeCodes"] = codes
	f.Meta.Custom = custom
}

// repeatedSQLBudget bounds the bytes spent on repeating the SQL in every frame.
const repeatedSQLBudget = 256 << 10

// Annotate gives a result its notices and the SQL that ran.
func Annotate(result []*Frame, sql string, notices ...Notice) []*Frame {
	outOfRange := 0
	for i, frame := range result {
		if i == 0 || len(sql)*len(result) <= repeatedSQLBudget {
			frame.Meta.ExecutedQueryString = sql
		}
		for _, field := range frame.Fields {
			outOfRange += field.outOfRange
		}
	}
	if outOfRange > 0 {
		notices = append(notices, Warning(messages.TimesOutOfRange.With(outOfRange)))
	}
	result[0].AddNotices(notices...)
	return result
}

// Examples lists the first few names, and says how many more there are. It is an argument for a message.
func Examples(names []string) any {
	const shown = 3
	if len(names) <= shown {
		return strings.Join(names, ", ")
	}
	return messages.AndMore.With(strings.Join(names[:shown], ", "), len(names)-shown)
}

// listedStatements bounds the SQL that a result carries.
const listedStatements = 20

// Log collects the statements and notices of a query whose parts run side by side.
type Log struct {
	mu         sync.Mutex
	statements []string
	notices    []Notice
}

// AddStatement records SQL that runs.
func (l *Log) AddStatement(sql string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.statements = append(l.statements, sql)
}

// AddNotice records a notice, unless the log has it already.
func (l *Log) AddNotice(notice Notice) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !slices.ContainsFunc(l.notices, func(other Notice) bool { return other.Notice == notice.Notice }) {
		l.notices = append(l.notices, notice)
	}
}

// Statements returns the first statements, and a comment that counts the others.
func (l *Log) Statements() []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	if more := len(l.statements) - listedStatements; more > 0 {
		rest := fmt.Sprintf("-- and %d more statements like these", more)
		return append(slices.Clone(l.statements[:listedStatements]), rest)
	}
	return slices.Clone(l.statements)
}

// Notices returns the notices so far.
func (l *Log) Notices() []Notice {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.notices)
}
