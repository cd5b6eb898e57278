package interpolate

import (
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// atom is one token of the typed SQL. A macro with its arguments, or a variable, counts as one token.
type atom struct {
	sqltext.Token
	class class
	// call is nil for a plain atom and for a quoted name.
	*call
}

// call is a macro or a variable as it was typed, with the arguments that follow it.
type call struct {
	ref  reference
	args []string
	// shifts holds what is added to a time macro.
	shifts []shift
}

type class uint8

const (
	plain   class = iota
	varies        // a variable, an {a,b} list, or a quoted name with a variable in it
	macro         // becomes the same text wherever it stands
	unknown       // reads like a variable, but has no values
)

type atoms []atom

// code returns the nearest atom that is not blank, from i on in the given direction.
func (as atoms) code(i, direction int) atom {
	for ; i >= 0 && i < len(as); i += direction {
		if !as[i].Blank() {
			return as[i]
		}
	}
	return atom{}
}

// at returns atom i, or a blank one where there is none.
func (as atoms) at(i int) atom {
	if i < 0 || i >= len(as) {
		return atom{}
	}
	return as[i]
}

func (as atoms) withoutBlanks() atoms { return slices.DeleteFunc(slices.Clone(as), atom.Blank) }

func (s Scope) scan(text string) (atoms, error) {
	as := make(atoms, 0, len(text)/2)
	for at, stop := 0, 0; at < len(text); {
		if stop <= at {
			stop = len(text)
			if i := strings.IndexAny(text[at+1:], "${"); i >= 0 {
				stop = at + 1 + i
			}
		}
		a, err := s.nextAtom(text, at, stop)
		if err == nil && a.class == macro && a.ref.isInstant() {
			err = s.readShifts(&a, text, as.code(len(as)-1, -1))
		}
		if err != nil {
			return nil, err
		}
		as, at = append(as, a), a.End()
	}
	return as, nil
}

// nextAtom reads the atom at an offset. The tree model's names may hold $ and {,
// so a word ends at stop, where a reference or a list could start.
func (s Scope) nextAtom(text string, at, stop int) (atom, error) {
	rest := text[at:]
	// As a name, such an atom is never taken for a keyword or a symbol.
	special := func(c class, r reference) atom {
		return atom{Token: sqltext.Token{Kind: sqltext.QuotedName, Text: r.text, Start: at}, class: c, call: &call{ref: r}}
	}
	r, known := s.variable(rest)
	switch {
	case known && (r.builtIn() || r.bringsQuotes()):
		return special(macro, r), nil
	case known:
		return special(varies, r), nil
	case isMacro(r.name):
		a := special(macro, r)
		return a, s.readArguments(&a, text)
	case strings.HasPrefix(r.name, "__"):
		return atom{}, messages.UnknownMacro.With(r.text, sqltext.Position(text, at))
	case r.name != "" && !s.dollarNames():
		return atom{}, noValue(r, messages.AtPlace.With(sqltext.Position(text, at)))
	case r.name != "":
		return special(unknown, r), nil
	case s.leadingList(rest) != "":
		return special(varies, reference{text: s.leadingList(rest)}), nil
	}
	if strings.IndexByte("'\"`-/", rest[0]) >= 0 {
		stop = len(text)
	}
	token, err := sqltext.Next(s.dialect, text[:stop], at)
	if err == nil && token.Kind == sqltext.QuotedName && s.namesVariable(token) {
		return atom{Token: token, class: varies}, nil
	}
	return atom{Token: token}, err
}

// dollarNames reports whether the server takes a $ in a bare name, so that $v need not be a variable.
func (s Scope) dollarNames() bool {
	return s.dialect == sqltext.Tree012 || s.dialect == sqltext.Tree013
}

func noValue(r reference, where any) error {
	return messages.UnknownVariable.With(sqltext.Excerpt(r.text), where)
}

func (s Scope) namesVariable(name sqltext.Token) bool {
	for at := range len(name.Text) {
		if _, ok := s.variable(name.Text[at:]); ok && s.pasted.isCopied(name.Start+at) {
			return true
		}
	}
	return false
}

// readArguments takes the parentheses after a macro into its atom.
func (s Scope) readArguments(a *atom, text string) error {
	at := len(text) - len(strings.TrimLeft(text[a.End():], " \t"))
	if !strings.HasPrefix(text[at:], "(") {
		return nil
	}
	for depth, start := 0, at+1; at < len(text); {
		token, err := sqltext.Next(s.dialect, text, at)
		if err != nil {
			return err
		}
		if token.Is("(") {
			depth++
		} else if token.Is(")") {
			depth--
		}
		if depth == 0 || (depth == 1 && token.Is(",")) {
			if argument := strings.TrimSpace(text[start:at]); argument != "" || depth == 1 || len(a.args) > 0 {
				a.args = append(a.args, argument)
			}
			start = token.End()
		}
		if at = token.End(); depth == 0 {
			a.Text = text[a.Start:at]
			return nil
		}
	}
	return messages.UnclosedMacro.With(a.ref.text, sqltext.Position(text, a.Start))
}

// pathEnd returns the end of the atoms from i on that together make one path or name. Where only a path can stand, -
// and * are part of it; elsewhere they may be arithmetic.
func (s Scope) pathEnd(as atoms, i int, onlyPath bool) (end int, varied bool) {
	tree := s.dialect != sqltext.Table
	bare := func(i int) bool {
		return i < len(as) && (as[i].Kind == sqltext.Word || as[i].class == unknown ||
			(as[i].class == varies && as[i].call != nil))
	}
	star := func(i int) bool { return tree && i < len(as) && as[i].Is("*") }
	node := func(i int) bool {
		return i < len(as) && (bare(i) || star(i) || (as[i].Kind == sqltext.QuotedName && as[i].class != macro) ||
			(tree && as[i].Kind == sqltext.String && as[i].Text[0] == '"' && i > 0 && as[i-1].Is(".")))
	}
	if !node(i) || (star(i) && !star(i+1) && (i+1 == len(as) || !as[i+1].Is("."))) {
		return i, false
	}
	dotted := false
	for end = i + 1; end < len(as); end++ {
		varied = varied || as[end-1].class == varies
		last := as[end-1]
		switch {
		case as[end].Is(".") && node(end+1):
			dotted = true
		case last.Is("."), bare(end-1) && bare(end), star(end-1) && star(end):
		case onlyPath && tree && (bare(end) || star(end) || as[end].Is("-")) &&
			(last.Kind != sqltext.QuotedName || last.class != plain):
		case star(end) && (dotted || varied) && (end+1 == len(as) || as[end+1].Is(".", ",", ")")):
		case star(end-1) && end-2 > i && as[end-2].Is(".") && bare(end):
		default:
			return end, varied
		}
	}
	return end, varied || as[end-1].class == varies
}
