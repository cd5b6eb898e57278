package interpolate

import (
	"regexp"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// FromOfficial rewrites SQL of the official plugin so that it means the same by our rules, whatever values its
// variables come to have: they get the format auto, and $__from and $__to become the server's times.
func FromOfficial(d sqltext.Dialect, text string) (string, error) {
	var out strings.Builder
	named := map[string][]string{}
	convert := func(r reference, inString bool) string {
		switch {
		case r.format == "" && timeMacros[r.name] != "" && !inString:
			return "$" + timeMacros[r.name]
		case r.builtIn() || isMacro(r.name):
			return r.text
		}
		named[r.name] = nil
		switch {
		case r.format == "":
			return r.inFormat("auto")
		case r.onlyJoins():
			return r.inFormat("raw")
		}
		return r.text
	}
	for at := 0; at < len(text); {
		if r, found := leadingReference(text[at:]); found {
			out.WriteString(convert(r, false))
			at += len(r.text)
			continue
		}
		token := sqltext.Token{Text: text[at : at+1]}
		if strings.IndexByte("'\"`-/", text[at]) >= 0 {
			whole, err := sqltext.Next(d, text, at)
			if err != nil {
				return "", err
			}
			if whole.Kind != sqltext.Word {
				token = whole
			}
		}
		if token.Kind == sqltext.String {
			out.WriteString(replaceReferences(token.Text, func(r reference, _ int) string { return convert(r, true) }))
		} else {
			out.WriteString(token.Text)
		}
		at += len(token.Text)
	}
	if d != sqltext.Table {
		return out.String(), nil
	}
	s := Scope{dialect: d, options: map[string][]template{}}
	s.query.Variables = named
	return s.castTimeItems(out.String())
}

// castTimeItems gives each time macro that is a whole select item the type that it had in the official plugin.
func (s Scope) castTimeItems(text string) (string, error) {
	as, err := s.scan(text)
	if err != nil {
		return "", err
	}
	var edits []sqltext.Edit
	code, w := as.withoutBlanks(), walker{table: true, levels: []level{{}}}
	for i, a := range code {
		if isTimeItem(a, *w.level(), w.startsItem(), code.at(i+1)) {
			edits = append(edits, sqltext.Edit{Start: a.Start, End: a.End(), Text: asTimestamp(a.Text)})
		}
		w.pass(a, code.at(i+1))
	}
	cast, err := applyEdits(text, edits)
	if err != nil {
		return "", err
	}
	return cast.out.String(), nil
}

// PathFromOfficial rewrites a path pattern of the official plugin. Its variables get the format nodes, so that a value
// with dots still names several nodes.
func PathFromOfficial(pattern string) string {
	unquoted := map[int]bool{}
	for at := range outsideQuotes(pattern) {
		unquoted[at] = true
	}
	return replaceReferences(pattern, func(r reference, at int) string {
		// At the start of a path, a value has several nodes by our rules too.
		if !unquoted[at] || r.builtIn() || (r.format == "" && at == 0) || (r.format != "" && !r.onlyJoins()) {
			return r.text
		}
		return r.inFormat("nodes")
	})
}

var bracedReference = regexp.MustCompile(`\$\{[^{}]*\}`)

// Masked writes digits over each variable of a converted text, so that its clauses can be found. Offsets stay the same.
func Masked(text string) string {
	return bracedReference.ReplaceAllStringFunc(text, func(found string) string { return strings.Repeat("1", len(found)) })
}

func replaceReferences(text string, replace func(r reference, at int) string) string {
	var out strings.Builder
	for at := 0; at < len(text); {
		r, found := leadingReference(text[at:])
		if found {
			out.WriteString(replace(r, at))
		} else {
			out.WriteByte(text[at])
		}
		at += max(1, len(r.text))
	}
	return out.String()
}

func (r reference) inFormat(format string) string { return "${" + r.name + ":" + format + "}" }

// onlyJoins reports whether the format changes no value.
func (r reference) onlyJoins() bool {
	return r.format == "raw" || r.format == "csv" || r.format == "glob"
}

// unconverted returns the text that Convert mistook for a variable, such as the end of 'cost$usd'. Only a dashboard
// knows that it has no such variable.
func (r reference) unconverted() string { return "$" + r.name }
