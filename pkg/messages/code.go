package messages

import (
	"fmt"
	"regexp"
	"strings"
)

// Code is a message for the frontend, which translates it. It holds nothing that the English text does not hold.
type Code struct {
	ID string `json:"id"`
	// Args holds each argument as the English text shows it, or as a Code.
	Args     []any     `json:"args,omitempty"`
	Position *Position `json:"position,omitempty"`
}

// CodeOf returns nil for an error that is not from the catalogue.
func CodeOf(err error) *Code {
	m := of(err)
	if m == nil {
		return nil
	}
	code := m.code()
	code.Position = m.position()
	return code
}

func (m *Message) code() *Code {
	code := &Code{ID: m.id}
	for i, verb := range verbs(m.format) {
		code.Args = append(code.Args, encode(verb, m.args[i]))
	}
	return code
}

func encode(verb string, arg any) any {
	if at, isPlace := arg.(Place); isPlace {
		return at.message().code()
	}
	if inner := nested(arg); inner != nil {
		return inner.code()
	}
	return fmt.Sprintf(strings.Replace(verb, "w", "v", 1), arg)
}

// nested returns the message that an argument is, or nil.
func nested(arg any) *Message {
	err, _ := arg.(error)
	return of(err)
}

var verbForm = regexp.MustCompile(`%%|%[.\d]*[a-z]`)

// verbs returns the verb of each argument. One such as %[1]s only repeats an argument.
func verbs(format string) (found []string) {
	for _, verb := range verbForm.FindAllString(format, -1) {
		if verb != "%%" {
			found = append(found, verb)
		}
	}
	return found
}
