package outline

import (
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Expression is a select item, or the name that the tree model gives its column.
type Expression struct {
	// Function is the outermost call, in lower case, if it has one series to work on.
	Function string
	// Path is what the function works on, or else the whole expression, where that is a bare path or column.
	Path sqltext.Path

	dialect        sqltext.Dialect
	whole, operand sqltext.Tokens
}

// Parse reads a column's name as an expression.
func Parse(d sqltext.Dialect, name string) Expression {
	tokens, err := sqltext.Lex(d, name)
	if err != nil {
		tokens = sqltext.Tokens{{Kind: sqltext.Symbol, Text: name}}
	}
	return expressionOf(d, tokens.Code())
}

func itemOf(d sqltext.Dialect, tokens sqltext.Tokens) Item {
	n := len(tokens)
	last, before := tokens.At(n-1), tokens.At(n-2)
	switch {
	case n > 2 && before.Is("as"):
		return Item{Expression: expressionOf(d, tokens[:n-2]), Alias: last.Name()}
	case d == sqltext.Table && n > 1 && isName(last) && !last.Is("end", "null", "true", "false") &&
		(before.Is(")") || before.Kind != sqltext.Symbol) && !before.Is("and", "or", "not", "like", "from", "between", "over"):
		return Item{Expression: expressionOf(d, tokens[:n-1]), Alias: last.Name()}
	}
	return Item{Expression: expressionOf(d, tokens)}
}

func expressionOf(d sqltext.Dialect, tokens sqltext.Tokens) Expression {
	e := Expression{dialect: d, whole: tokens, operand: tokens}
	if len(tokens) > 3 && isName(tokens[0]) && tokens[1].Is("(") && closes(tokens[1:]) && !tokens[0].Is("cast") {
		arguments := slices.DeleteFunc(splitList(tokens[2:len(tokens)-1]), func(argument sqltext.Tokens) bool {
			// Attributes, constants and the time are settings of the call.
			first := argument.At(0)
			return first.Kind == sqltext.String || (len(argument) == 1 && (first.Is("time") || isNumber(first)))
		})
		if len(arguments) == 1 {
			e.Function, e.operand = strings.ToLower(tokens[0].Name()), arguments[0]
		}
	}
	if len(e.operand) > 0 && pathEnd(e.operand, 0) == len(e.operand) && !isNumber(e.operand[0]) {
		e.Path, _ = sqltext.ParseNodes(d, text(e.operand))
		if d == sqltext.Table && e.Path != nil {
			last := e.operand[len(e.operand)-1]
			e.Path = sqltext.Path{{Name: strings.ToLower(last.Name()), Wild: last.Is("*")}}
		}
	}
	return e
}

// FullPaths returns the paths from root that the expression holds.
func (e Expression) FullPaths() []sqltext.Path {
	var paths []sqltext.Path
	e.rewrite(e.whole, func(path sqltext.Path) string {
		paths = append(paths, path)
		return ""
	})
	return paths
}

// Suffixes returns the paths that a select item of the tree model names below its FROM.
func (e Expression) Suffixes() []sqltext.Path {
	var paths []sqltext.Path
	for i := 0; i < len(e.whole); i++ {
		end := pathEnd(e.whole, i)
		if !isName(e.whole[i]) || isNumber(e.whole[i]) || e.whole.At(end).Is("(") {
			continue
		}
		if path, err := sqltext.ParseNodes(e.dialect, text(e.whole[i:end])); err == nil {
			paths = append(paths, path)
		}
		i = max(i, end-1)
	}
	return paths
}

// Text returns the expression with the first nodes of each full path left out.
func (e Expression) Text(skip int) string {
	return e.rewrite(e.whole, func(path sqltext.Path) string { return path[min(skip, len(path)-1):].String() })
}

// Operand returns the name of Path's last node, or else is Text for what the function works on.
func (e Expression) Operand(skip int) string {
	if e.Path != nil {
		return e.Path[len(e.Path)-1].Name
	}
	e.whole = e.operand
	return e.Text(skip)
}

func (e Expression) rewrite(tokens sqltext.Tokens, replace func(sqltext.Path) string) string {
	var out strings.Builder
	for i := 0; i < len(tokens); i++ {
		if i > 0 && tokens[i].Start > tokens[i-1].End() {
			out.WriteByte(' ')
		}
		if e.dialect != sqltext.Table && tokens[i].Is("root") && tokens.At(i+1).Is(".") {
			end := pathEnd(tokens, i)
			if path, err := sqltext.ParsePath(e.dialect, text(tokens[i:end])); err == nil {
				out.WriteString(replace(path))
				i = end - 1
				continue
			}
		}
		out.WriteString(tokens[i].Text)
	}
	return out.String()
}

// Wild reports whether the expression can name several measurements or columns.
func (e Expression) Wild() bool {
	for i, token := range e.whole {
		if e.dialect == sqltext.Table && token.Is("columns") && e.whole.At(i+1).Is("(") {
			return true
		}
	}
	if e.Path != nil {
		return e.Path[len(e.Path)-1].Wild && (e.dialect != sqltext.Table || e.Function == "")
	}
	for i, token := range e.whole {
		// A * that multiplies has an operand on each side.
		before, after := e.whole.At(i-1), e.whole.At(i+1)
		if token.Is("*") && e.dialect != sqltext.Table && (!ends(before) || (!isName(after) && !after.Is("(", "-", "."))) {
			return true
		}
	}
	return false
}

var aggregates = strings.Fields(`count count_if sum avg min max first last first_by last_by max_by min_by mode extreme
	stddev stddev_pop stddev_samp variance var_pop var_samp approx_count_distinct approx_most_frequent approx_percentile`)

// Aggregates reports whether the expression calls one of the table model's aggregate functions.
func (e Expression) Aggregates() bool {
	for i, token := range e.whole {
		if token.Is(aggregates...) && e.whole.At(i+1).Is("(") {
			return true
		}
	}
	return false
}

// Mentions reports whether the expression holds a name, in lower case, that the test accepts.
func (e Expression) Mentions(test func(name string) bool) bool {
	return slices.ContainsFunc(e.whole, func(t sqltext.Token) bool { return isName(t) && test(strings.ToLower(t.Name())) })
}

// identity is the same for two spellings of one expression of the table model.
func (e Expression) identity() string {
	if e.Path != nil && e.Function == "" {
		return e.Path[0].Name
	}
	words := make([]string, len(e.whole))
	for i, token := range e.whole {
		words[i] = strings.ToLower(token.Name())
	}
	return strings.Join(words, " ")
}
