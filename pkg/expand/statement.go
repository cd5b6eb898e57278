package expand

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Text is SQL with its macros and variables put in, and its comments gone.
type Text struct {
	SQL string
	Uses
	// source is what the user wrote, and steps lead back to it.
	source string
	steps  []origins
}

// Uses says what a text took from the request.
type Uses struct {
	// Range is set by a macro that bounds time, and Filters by $__adHocFilters.
	Range, Filters bool
	// Unknown holds what reads like a variable but has no values. Only old servers are sent it.
	Unknown []string
}

// Statements expands a statement and checks that it is a read. SHOW and COUNT
// take one path, so there a variable with several values gives several statements.
func (s Scope) Statements(sql string) ([]Text, error) {
	texts, err := s.expand(sql, "")
	for i := 0; i < len(texts) && err == nil; i++ {
		checked, refusal := sqltext.CheckRead(s.dialect, texts[i].SQL)
		if refusal != nil {
			return nil, texts[i].Locate(refusal)
		}
		texts[i].SQL = checked
	}
	return texts, err
}

// Assembled checks a statement that was put together from expanded parts, and bounds time.
func (s Scope) Assembled(sql string) ([]Text, error) {
	checked, err := sqltext.CheckRead(s.dialect, sql)
	return []Text{{SQL: checked, Uses: Uses{Range: true}, source: checked}}, err
}

// Clause expands a part of a statement that does not start one. The caller
// checks the statement that it goes into.
func (s Scope) Clause(text string) (string, error) {
	texts, err := s.expand(text, "where")
	if err != nil {
		return "", err
	}
	clean, _, err := sqltext.Clean(s.dialect, texts[0].SQL)
	return clean, err
}

// expand rewrites a text that starts in the given clause.
func (s Scope) expand(source, clause string) ([]Text, error) {
	if len(source) > sqltext.MaxBytes {
		return nil, sqltext.ErrTooLong
	}
	s.options = map[string][]template{}
	pasted, err := s.pasteRaw(source)
	if err != nil {
		return nil, err
	}
	if s.official {
		s.query.Variables = nil
	}
	text := Text{SQL: pasted.out.String(), source: source, steps: []origins{pasted.marks}}
	as, err := s.scan(text.SQL)
	if err != nil {
		return nil, text.Locate(err)
	}
	groups, err := s.lay(text.SQL, as, clause, &text.Uses)
	if err != nil {
		return nil, err
	}
	written, err := s.write(groups)
	texts := make([]Text, len(written))
	for i, w := range written {
		texts[i] = Text{SQL: w.out.String(), Uses: text.Uses, source: source, steps: []origins{pasted.marks, w.marks}}
	}
	return texts, err
}

var position = regexp.MustCompile(`\bline (\d+):(\d+)`)

// Locate rewrites each "line 1:8" in an error about t.SQL to the place in the user's own text.
func (t Text) Locate(err error) error {
	message := position.ReplaceAllStringFunc(err.Error(), func(found string) string {
		lineText, columnText, _ := strings.Cut(strings.TrimPrefix(found, "line "), ":")
		line, _ := strconv.Atoi(lineText)
		column, _ := strconv.Atoi(columnText)
		offset := sqltext.Offset(t.SQL, line, column)
		for _, step := range slices.Backward(t.steps) {
			offset = step.source(offset)
		}
		return sqltext.Position(t.source, offset)
	})
	if message == err.Error() {
		return err
	}
	return located{message: message, cause: err}
}

type located struct {
	message string
	cause   error
}

func (e located) Error() string { return e.message }
func (e located) Unwrap() error { return e.cause }
