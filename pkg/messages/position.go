package messages

import (
	"regexp"
	"slices"
	"strconv"
)

// Place is an argument that points into SQL. Lines count from 1 and characters from 0, as IoTDB counts them.
type Place struct {
	Line   int `json:"line"`
	Column int `json:"column"`
}

func (p Place) message() *Message { return place.With(p.Line, p.Column) }

func (p Place) String() string { return p.message().Error() }

// ServerText is an argument in IoTDB's own words, which may name places in a statement.
type ServerText string

var serverPlace = regexp.MustCompile(`\bline (\d+):(\d+)`)

func (t ServerText) firstPlace() (at Place, found bool) {
	numbers := serverPlace.FindStringSubmatch(string(t))
	if numbers == nil {
		return at, false
	}
	at.Line, _ = strconv.Atoi(numbers[1])
	at.Column, _ = strconv.Atoi(numbers[2])
	return at, true
}

// Position is what an editor marks. In a formula, Column counts from the start of its expression.
type Position struct {
	Place
	// Formula is the name of the formula, and empty for SQL. Reason is the fault alone, to show under that formula.
	Formula    string `json:"formula,omitempty"`
	Reason     string `json:"reason,omitempty"`
	ReasonCode *Code  `json:"reasonCode,omitempty"`
}

// InFormula returns the error for a fault at a formula's character, counted from 1.
func InFormula(name string, character int, reason error) error {
	m := inFormula.With(name, character, reason)
	m.inFormula = &Position{
		Place: Place{Line: 1, Column: character - 1}, Formula: name, Reason: reason.Error(), ReasonCode: CodeOf(reason),
	}
	return m
}

// position returns the first place that a message names, or nil.
func (m *Message) position() *Position {
	if m == nil {
		return nil
	}
	if m.inFormula != nil {
		return m.inFormula
	}
	for _, arg := range m.args {
		switch arg := arg.(type) {
		case Place:
			return &Position{Place: arg}
		case ServerText:
			if at, found := arg.firstPlace(); found {
				return &Position{Place: at}
			}
		default:
			if inner := nested(arg).position(); inner != nil {
				return inner
			}
		}
	}
	return nil
}

// Move returns an error about SQL with other places, which wraps the given one.
func Move(err error, to func(Place) Place) error {
	return changePlaces(err, to, func(text ServerText) string {
		return serverPlace.ReplaceAllStringFunc(string(text), func(place string) string {
			at, _ := ServerText(place).firstPlace()
			return to(at).String()
		})
	})
}

var serverPlaceInText = regexp.MustCompile(serverPlace.String() + `:?\s*`)

// WithoutServerPlaces is for an error about a statement that the user did not write, and so cannot find a place in.
func WithoutServerPlaces(err error) error {
	return changePlaces(err, func(at Place) Place { return at }, func(text ServerText) string {
		return serverPlaceInText.ReplaceAllString(string(text), "")
	})
}

func changePlaces(err error, own func(Place) Place, servers func(ServerText) string) error {
	m := of(err)
	if m.position() == nil || m.inFormula != nil {
		return err
	}
	args := slices.Clone(m.args)
	for i, arg := range args {
		switch arg := arg.(type) {
		case Place:
			args[i] = own(arg)
		case ServerText:
			args[i] = ServerText(servers(arg))
		case error:
			args[i] = changePlaces(arg, own, servers)
		}
	}
	return moved{Message: m.with(args...), cause: err}
}

type moved struct {
	*Message
	cause error
}

func (e moved) Unwrap() error { return e.cause }
