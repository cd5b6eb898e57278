package messages

import (
	"errors"
	"fmt"
)

// Message is an entry of the catalogue with its arguments. It is an error, and wraps the arguments that its format
// takes with %w. An argument may be a message itself. An error of another type gets a code by embedding or wrapping one.
type Message struct {
	entry
	args    []any
	english error
	// inFormula is set for a fault in a formula.
	inFormula *Position
}

func (m *Message) Error() string { return m.english.Error() }
func (m *Message) Unwrap() error { return m.english }

func (m *Message) message() *Message { return m }

// of returns the message that says what an error says, or nil.
func of(err error) *Message {
	holder, found := errors.AsType[interface {
		error
		message() *Message
	}](err)
	// A wrapper that adds words of its own would lose them in translation.
	if !found || holder.message().Error() != err.Error() {
		return nil
	}
	return holder.message()
}

// Join puts one or more sentences in a row.
func Join(sentences ...error) error {
	if len(sentences) == 1 {
		return sentences[0]
	}
	return TwoSentences.With(sentences[0], Join(sentences[1:]...))
}

type entry struct{ id, format string }

func (e entry) with(args ...any) *Message {
	return &Message{entry: e, args: args, english: fmt.Errorf(e.format, args...)}
}

// plain returns an entry without arguments, which is a message as it is.
func plain(id, format string) *Message { return entry{id, format}.with() }

// An entry's type is the number of its arguments, so that the compiler checks each use.
type (
	Format1 entry
	Format2 entry
	Format3 entry
	Format4 entry
)

// With fills in the format.
func (f Format1) With(a any) *Message { return entry(f).with(a) }

// With fills in the format.
func (f Format2) With(a, b any) *Message { return entry(f).with(a, b) }

// With fills in the format.
func (f Format3) With(a, b, c any) *Message { return entry(f).with(a, b, c) }

// With fills in the format.
func (f Format4) With(a, b, c, d any) *Message { return entry(f).with(a, b, c, d) }
