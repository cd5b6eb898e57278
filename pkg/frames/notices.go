package frames

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/grafana/grafana-plugin-sdk-go/data"
)

// Info returns a notice that explains a result.
func Info(format string, args ...any) data.Notice {
	return data.Notice{Severity: data.NoticeSeverityInfo, Text: fmt.Sprintf(format, args...)}
}

// Warning returns a notice that something is missing from a result.
func Warning(format string, args ...any) data.Notice {
	return data.Notice{Severity: data.NoticeSeverityWarning, Text: fmt.Sprintf(format, args...)}
}

// repeatedSQLBudget bounds the bytes spent on repeating the SQL in every frame.
const repeatedSQLBudget = 256 << 10

// Annotate gives a result its notices and the SQL that ran.
func Annotate(result []*Frame, sql string, notices ...data.Notice) []*Frame {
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
		notices = append(notices, Warning("%d times are left out: Grafana can only show the years 1678 to 2261. "+
			"Check that they were written in the server's time precision.", outOfRange))
	}
	result[0].Meta.Notices = append(result[0].Meta.Notices, notices...)
	return result
}

// Examples lists the first few names, and says how many more there are.
func Examples(names []string) string {
	const shown = 3
	if len(names) <= shown {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
}

// listedStatements bounds the SQL that a result carries.
const listedStatements = 20

// Log collects the statements and notices of a query whose parts run side by side.
type Log struct {
	mu         sync.Mutex
	statements []string
	notices    []data.Notice
}

// AddStatement records SQL that runs.
func (l *Log) AddStatement(sql string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.statements = append(l.statements, sql)
}

// AddNotice records a notice, unless the log has it already.
func (l *Log) AddNotice(notice data.Notice) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !slices.Contains(l.notices, notice) {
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
func (l *Log) Notices() []data.Notice {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.notices)
}
