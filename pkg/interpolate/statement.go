package interpolate

import (
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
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
	// Columns says that a macro or a variable depends on a column's type, so that WithColumns may change the text.
	Columns bool
	// Unknown holds what reads like a variable but has no values. Only old servers are sent it.
	Unknown []string
	// Stretches is set if the buckets of $__timeGroup differ in length. Buckets then holds each different use of the
	// macro in the table model.
	Stretches []calendar.Stretch
	Buckets   []Bucket
}

// Bucket is the expression that puts a column's times into their buckets.
type Bucket struct{ SQL, Column string }

// Statements expands a statement and checks that it is a read. SHOW and COUNT
// take one path, so there a variable with several values gives several statements.
func (s Scope) Statements(sql string) ([]Text, error) {
	texts, err := s.expand(sql, "")
	for i := 0; i < len(texts) && err == nil; i++ {
		checked, refusal := s.checkStatement(texts[i].SQL)
		if refusal != nil {
			return nil, texts[i].Locate(refusal)
		}
		texts[i].SQL = checked
	}
	return texts, err
}

// Assemble checks a statement that bounds time, and that write puts together from the parts it expands.
func (s Scope) Assemble(write func(Scope) (string, error)) ([]Text, error) {
	s.assembled = &Uses{Range: true}
	sql, err := write(s)
	if err != nil {
		return nil, err
	}
	checked, err := s.checkStatement(sql)
	return []Text{{SQL: checked, Uses: *s.assembled, source: checked}}, err
}

// Edited returns a statement after edits that do not overlap, and checks it again.
func (s Scope) Edited(text Text, edits []sqltext.Edit) (Text, error) {
	w, err := applyEdits(text.SQL, edits)
	if err != nil {
		return text, err
	}
	text = text.rewritten(w)
	text.SQL, err = s.checkStatement(text.SQL)
	return text, err
}

// checkStatement returns the text to send, if that may run.
func (s Scope) checkStatement(sql string) (string, error) {
	checked, err := sqltext.CheckRead(s.dialect, sql)
	if err != nil {
		return "", err
	}
	return checked, s.checkJexl(checked)
}

// Clause expands a part of a statement that does not start one. The caller
// checks the statement that it goes into.
func (s Scope) Clause(text string) (string, error) { return s.fragment(text, "where") }

// SelectItems expands a select list, in which a variable with several values repeats its item.
func (s Scope) SelectItems(text string) (string, error) { return s.fragment(text, "select") }

func (s Scope) fragment(text, clause string) (string, error) {
	texts, err := s.expand(text, clause)
	if err != nil {
		return "", err
	}
	if s.assembled != nil && texts[0].Stretches != nil {
		s.assembled.Stretches = texts[0].Stretches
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
	plain, err := s.plainMarks(source)
	if err != nil {
		return nil, err
	}
	text := Text{source: source}.rewritten(plain)
	pasted, err := s.pasteRaw(text.SQL, clause, &text.Uses)
	if err != nil {
		return nil, err
	}
	mayHaveEmptyLists := s.hasEmptyVariable()
	if s.official {
		s.query.Variables = nil
	}
	text, s.pasted = text.rewritten(pasted), pasted.marks
	as, err := s.scan(text.SQL)
	if err != nil {
		return nil, text.Locate(err)
	}
	groups, err := s.groupPieces(text.SQL, as, clause, &text.Uses)
	if err != nil {
		return nil, err
	}
	written, err := s.write(groups)
	if err != nil {
		return nil, err
	}
	texts := make([]Text, len(written))
	for i, w := range written {
		texts[i] = text.rewritten(w)
		if !mayHaveEmptyLists {
			continue
		}
		if w, err = s.replaceEmptyLists(texts[i].SQL); err != nil {
			return nil, texts[i].Locate(err)
		}
		texts[i] = texts[i].rewritten(w)
	}
	return texts, nil
}

// rewritten returns the text after one more step.
func (t Text) rewritten(w *rewrite) Text {
	t.SQL = w.out.String()
	t.steps = append(slices.Clip(t.steps), w.marks)
	return t
}

// maxPositions bounds the work on an error that quotes a long statement, since each position takes a pass over it.
const maxPositions = 10

// Locate moves each place in an error about t.SQL to the place in the user's own text.
func (t Text) Locate(err error) error {
	count := 0
	return messages.Move(err, func(place messages.Place) messages.Place {
		if count++; count > maxPositions {
			return place
		}
		offset := sqltext.Offset(t.SQL, place.Line, place.Column)
		for _, step := range slices.Backward(t.steps) {
			offset = step.source(offset)
		}
		return sqltext.Position(t.source, offset)
	})
}
