package formula

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/keyboard"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

type tokenKind int

const (
	endToken tokenKind = iota
	numberToken
	textToken
	// wordToken is a bare name, which may be a keyword or a function. A nameToken is always a name.
	wordToken
	nameToken
	symbolToken
)

type token struct {
	kind tokenKind
	text string
	// at is the byte offset in the expression.
	at int
}

func (t token) is(texts ...string) bool {
	return (t.kind == symbolToken || t.kind == wordToken) && slices.Contains(texts, strings.ToLower(t.text))
}

var (
	numberForm   = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?`)
	wordForm     = regexp.MustCompile(`^[\pL_][\pL\pN_]*`)
	variableForm = regexp.MustCompile("^(" + variable + ")")
	textForm     = regexp.MustCompile(`^'([^']|'')*'`)
	quotedForm   = regexp.MustCompile("^" + quotedName)
	symbolForm   = regexp.MustCompile(`^(<=|>=|<>|!=|==|[-+*/%=<>(),])`)
)

const variable = `\$\w+|\$\{[^{}]+\}|\[\[[\w:]+\]\]`

var comparisons = []string{"=", "==", "!=", "<>", "<", "<=", ">", ">="}

// typographic holds the symbols of print.
var typographic = map[rune]string{'×': "*", '÷': "/", '≤': "<=", '≥': ">=", '≠': "!=", '《': "<", '》': ">"}

// findPlain matches a form at the start of a text that may be in full-width characters. size is the length as typed.
func findPlain(form *regexp.Regexp, text string) (found string, size int) {
	found = form.FindString(keyboard.Plain(text))
	for range len(found) {
		_, more := utf8.DecodeRuneInString(text[size:])
		size += more
	}
	return found, size
}

// lex puts in the variables. A variable's value is one token, so it cannot change the expression's structure.
func lex(source string, expand func(string) (string, error)) (tokens []token, err error) {
	for at := 0; ; {
		at = len(source) - len(strings.TrimLeftFunc(source[at:], unicode.IsSpace))
		if at == len(source) {
			return append(tokens, token{kind: endToken, at: at}), nil
		}
		follows := len(tokens) > 0 && tokens[len(tokens)-1].is(comparisons...)
		next, size, err := nextToken(source[at:], follows, expand)
		if err != nil {
			return nil, &Error{At: at, Reason: err}
		}
		next.at = at
		tokens, at = append(tokens, next), at+size
	}
}

func nextToken(rest string, afterComparison bool, expand func(string) (string, error)) (token, int, error) {
	if found, size := findPlain(numberForm, rest); found != "" {
		return token{kind: numberToken, text: found}, size, nil
	}
	if found := leadingPath(rest); found != "" {
		// The path's variables are put in when it is looked up, each as a node needs it.
		return token{kind: nameToken, text: found}, len(found), nil
	}
	if found := dottedForm.FindString(rest); found != "" {
		name, err := expand(quotedPart.ReplaceAllStringFunc(found, unquote))
		return token{kind: nameToken, text: name}, len(found), err
	}
	if found := wordForm.FindString(rest); found != "" {
		return token{kind: wordToken, text: found}, len(found), nil
	}
	if found, size := findPlain(symbolForm, rest); found != "" {
		return token{kind: symbolToken, text: found}, size, nil
	}
	if first, size := utf8.DecodeRuneInString(rest); typographic[first] != "" {
		return token{kind: symbolToken, text: typographic[first]}, size, nil
	}
	if found := textForm.FindString(rest); found != "" {
		text, err := expand(strings.ReplaceAll(found[1:len(found)-1], "''", "'"))
		return token{kind: textToken, text: text}, len(found), err
	}
	if found := quotedForm.FindString(rest); found != "" {
		name, err := expand(unquote(found))
		return token{kind: nameToken, text: name}, len(found), err
	}
	if found := variableForm.FindString(rest); found != "" {
		value, err := expand(found)
		if err == nil && value == found {
			err = messages.UnknownFormulaVariable.With(found)
		}
		return valueToken(value, afterComparison), len(found), err
	}
	return token{}, 0, strayCharacter([]rune(rest)[0])
}

// valueToken takes a variable's value for a number if it is one, for text after a comparison, and else for a name.
func valueToken(value string, afterComparison bool) token {
	switch trimmed := strings.TrimSpace(value); {
	case sqltext.IsNumber(trimmed):
		return token{kind: numberToken, text: trimmed}
	case trimmed == "true" || trimmed == "false":
		return token{kind: wordToken, text: trimmed}
	case afterComparison:
		return token{kind: textToken, text: value}
	}
	return token{kind: nameToken, text: strings.TrimSpace(value)}
}

func strayCharacter(r rune) error {
	switch r {
	case '\'', '`':
		return messages.UnclosedFormulaQuote.With(r)
	case '"', '“', '”', '‘', '’':
		return messages.WrongFormulaQuote.With(r)
	case '^':
		return messages.NoPowerOperator
	case '&', '|', '!':
		return messages.NoLogicalSymbol.With(r)
	}
	return messages.StrayCharacter.With(r)
}
