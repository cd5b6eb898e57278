package sqltext

import (
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// CheckRead refuses all but one statement that is known to be a read. It
// returns the text to send: the statement without comments or a closing semicolon.
func CheckRead(d Dialect, sql string) (string, error) {
	clean, code, err := Clean(d, sql)
	if err != nil {
		return "", err
	}
	if len(code) == 0 {
		return "", messages.NoStatement
	}
	if i := slices.IndexFunc(code, func(t Token) bool { return t.Is(";") }); i >= 0 {
		return "", messages.SecondStatement.With(messages.ReadOnly, Position(sql, code[i].Start))
	}
	if inner, isInference := InferenceInput(d, code); isInference {
		checked, err := CheckRead(d, inner)
		if err != nil {
			return "", messages.InInferenceQuery.With(err)
		}
		// The server gets that text as it is, and would read a comment in it as code.
		if checked != strings.TrimSuffix(strings.TrimSpace(inner), ";") {
			return "", messages.CommentInInferenceQuery
		}
		return clean, checkLimits(d, sql, code)
	}
	if verb, ok := readVerb(d, code); !ok {
		return "", messages.NotARead.With(messages.ReadOnly, Excerpt(verb.Text), Position(sql, verb.Start))
	}
	if i := intoClause(d, code); i >= 0 {
		return "", messages.IntoWouldWrite.With(messages.ReadOnly, Position(sql, code[i].Start))
	}
	if err := checkLimits(d, sql, code); err != nil {
		return "", err
	}
	return clean, nil
}

// InferenceInput returns the query in CALL INFERENCE(model, "select …"), which the server runs to feed a model.
func InferenceInput(d Dialect, code Tokens) (sql string, found bool) {
	calls := d == Tree && code.At(0).Is("call") && code.At(1).Is("inference") && code.At(2).Is("(")
	if !calls || !code.At(4).Is(",") || code.At(5).Kind != String || !code.At(6).Is(",", ")") {
		return "", false
	}
	return code[5].Name(), true
}

// readVerb returns the word that says what the statement does, and whether that is to read.
func readVerb(d Dialect, code Tokens) (Token, bool) {
	at := 0
	skip := func(words ...string) bool {
		found := code.At(at).Is(words...) && at+1 < len(code)
		if found {
			at++
		}
		return found
	}
	if !skip("debug") && d != Table {
		skip("tracing")
	}
	if !skip("explain") && (code[at].Is("show", "count", "list") || (d == Table && code[at].Is("desc", "describe"))) {
		return code[at], true
	}
	if code.At(at - 1).Is("explain") {
		_ = skip("analyze") && skip("verbose")
		// Options, as in EXPLAIN (FORMAT JSON).
		if code[at].Is("(") && code.At(at+1).Is("format") && code.At(at+3).Is(")") && at+4 < len(code) {
			at += 4
		}
	}
	for d == Table && (code[at].Is("with") || skip("(")) {
		if code[at].Is("with") {
			body := afterNamedQueries(code, at)
			if body == len(code) {
				break
			}
			at = body
		}
	}
	return code[at], code[at].Is("select") || (d == Table && code[at].Is("table", "values", "from"))
}

// afterNamedQueries returns where the statement proper starts after the WITH at code[at].
func afterNamedQueries(code Tokens, at int) int {
	depth := 0
	for ; at < len(code); at++ {
		if code[at].Is("(") {
			depth++
		} else if code[at].Is(")") {
			if depth--; depth == 0 && !code.At(at+1).Is(",", "as") {
				return at + 1
			}
		}
	}
	return len(code)
}

// intoClause returns the index of a token that may open an INTO clause, or -1.
// Keywords are legal nodes in the tree model, so there an INTO passes where a
// neighbour proves it to be a name, and wherever it follows FROM root.
func intoClause(d Dialect, code Tokens) int {
	if d == Table {
		return slices.IndexFunc(code, func(t Token) bool { return t.Is("into") })
	}
	verb := slices.IndexFunc(code, func(t Token) bool { return t.Is("select", "show", "count", "list") })
	if !code[verb].Is("select") {
		return -1
	}
	fromRoot := func(i int) bool { return code.At(i).Is("from") && code.At(i+1).Is("root") }
	for i := verb + 1; i < len(code) && !fromRoot(i); i++ {
		// The server ends a number or a date in the middle of our word: 1e+5into.
		glued := numeric(code[i]) && strings.HasSuffix(strings.ToLower(code[i].Text), "into")
		if !glued && !code[i].Is("into") {
			continue
		}
		// A dot after digits ends a number, as in v+1.into.
		inPath := code[i-1].Is(".") && !numeric(code[i-2]) && (code[i-2].Kind == Word || code[i-2].Kind == QuotedName)
		operand := !glued && (i == verb+1 || inPath || code[i-1].Is(",", "(", "+", "-", "/", "%", "=", "<", ">"))
		noTarget := fromRoot(i+1) || code.At(i+1).Is(",", ")", ".", "+", "-", "/", "%", "=", "<", ">")
		if !operand && !noTarget {
			return i
		}
	}
	return -1
}

func numeric(t Token) bool { return t.Kind == Word && digit(rune(t.Text[0])) }

// CheckCondition refuses a text that could leave the parentheses put around
// it. It returns the text without comments, which is empty if there is no condition.
func CheckCondition(d Dialect, text string) (string, error) {
	clean, code, err := Clean(d, text)
	if err != nil {
		return "", err
	}
	if err := checkLimits(d, text, code); err != nil {
		return "", err
	}
	var open []Token
	for _, token := range code {
		switch {
		case token.Is(";"):
			return "", messages.StatementInCondition.With(messages.ReadOnly, Position(text, token.Start))
		case token.Is("("):
			open = append(open, token)
		case token.Is(")") && len(open) == 0:
			return "", messages.StrayParenthesis.With(Position(text, token.Start))
		case token.Is(")"):
			open = open[:len(open)-1]
		}
	}
	if len(open) > 0 {
		return "", messages.UnclosedParenthesis.With(Position(text, open[0].Start))
	}
	return clean, nil
}
