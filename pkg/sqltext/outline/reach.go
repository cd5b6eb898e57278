package outline

import (
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Reach says which series a text of the tree model can read. It errs on one side only: what it does not fully
// understand counts as a wildcard.
type Reach struct {
	// From holds the paths of the FROM clause, and Others every other path from root.
	From, Others []RootPath
	// SeriesInClauses says that a clause after FROM may name a series, as a condition on values does.
	SeriesInClauses bool
	// SelectsAnyDepth says that a ** stands outside the paths from root.
	SelectsAnyDepth bool

	dialect sqltext.Dialect
	// items holds the select items that are one path, or one function of it.
	items []sqltext.Path
	// names and hasWildcard tell of the rest of the text.
	names       map[string]bool
	hasWildcard bool
}

// RootPath is a path from root, and its place in the text.
type RootPath struct {
	sqltext.Path
	Start, End int
	// Unclear says that the server could read more into the text. The path then ends in **, after its clear nodes.
	Unclear bool
}

// clauseWords are the words that can follow FROM and name no series.
var clauseWords = strings.Fields(`where time timestamp and or not between in now group by level fill previous linear
	order asc desc timeseries limit offset slimit soffset align device session`)

// ReachOf reads a statement, or a part of one, that has passed the read-only check.
func ReachOf(d sqltext.Dialect, sql string) Reach {
	tokens, _ := sqltext.Lex(d, sql) // The check has lexed it.
	code := tokens.Code()
	r := Reach{dialect: d, names: map[string]bool{}}
	var beforeFrom, afterFrom sqltext.Tokens
	for i := 0; i < len(code); i++ {
		if !isRoot(code, i) {
			if len(r.From) == 0 {
				beforeFrom = append(beforeFrom, code[i])
			} else if !code[i].Is(",") || len(afterFrom) > 0 {
				afterFrom = append(afterFrom, code[i])
			}
			continue
		}
		path, end := rootPathAt(d, code, i)
		opensFrom := len(r.From) == 0 && code.At(i-1).Is("from")
		continuesFrom := len(r.From) > 0 && len(afterFrom) == 0 && code.At(i-1).Is(",")
		if !path.Unclear && (opensFrom || continuesFrom) {
			r.From = append(r.From, path)
		} else {
			r.Others = append(r.Others, path)
		}
		i = end - 1
	}
	r.SelectsAnyDepth = strings.Contains(text(beforeFrom)+text(afterFrom), "**")
	r.readSelectList(beforeFrom)
	r.readClauses(afterFrom)
	return r
}

// isRoot also takes a quoted root, and one that 0.12's lexer leaves glued to an operator.
func isRoot(code sqltext.Tokens, i int) bool {
	name := strings.ToLower(code[i].Name())
	switch {
	case code.At(i - 1).Is("."):
		return false
	case code[i].Is("root"):
		return true
	default:
		before, ends := strings.CutSuffix(name, "root")
		return ends && code.At(i+1).Is(".") && (before == "" || strings.ContainsAny(before[len(before)-1:], "+-/%&"))
	}
}

// rootPathAt reads the path that starts at code[start], and returns the index after it.
func rootPathAt(d sqltext.Dialect, code sqltext.Tokens, start int) (path RootPath, end int) {
	path = RootPath{Path: sqltext.Path{{Name: "root"}}, Start: code[start].Start, End: code[start].End()}
	for end = start + 1; code.At(end).Is("."); {
		next := end + 1
		for inNode(code.At(next)) && (next == end+1 || code[next].Start == code[next-1].End()) {
			next++
		}
		node := sqltext.ParseNode(d, text(code[end+1:next]))
		isOneName := next == end+2 && !node.Wild
		if continuesNode(code, next) || (!isOneName && !sqltext.IsPattern(node.Name)) {
			path.Path, path.Unclear = append(path.Path, sqltext.AnyDepth), true
			return path, end
		}
		path.Path, path.End, end = append(path.Path, node), code[next-1].End(), next
	}
	return path, end
}

// continuesNode reports whether the server could take code[i] for a part of the node before it. It skips the space in
// `fan *` and `* fan`.
func continuesNode(code sqltext.Tokens, i int) bool {
	token := code.At(i)
	opensClause := token.Is(clauseWords...) || token.Is("having", "with")
	return token.Is("*") || (code[i-1].Is("*") && inNode(token) && (!opensClause || code.At(i+1).Is(".")))
}

func inNode(t sqltext.Token) bool { return isName(t) || t.Kind == sqltext.String || t.Is("*") }

func (r *Reach) readSelectList(tokens sqltext.Tokens) {
	tokens = tokens[slices.IndexFunc(tokens, func(t sqltext.Token) bool { return t.Is("select") })+1:]
	if tokens.At(len(tokens) - 1).Is("from") {
		tokens = tokens[:len(tokens)-1]
	}
	if tokens.At(0).Is("last") && !tokens.At(1).Is(".", "(") {
		r.names[tokens[0].Text] = true
		tokens = tokens[1:]
	}
	for _, item := range splitList(tokens) {
		if path := plainPath(r.dialect, item); path != nil {
			r.items = append(r.items, path)
		} else {
			r.mention(item)
		}
	}
}

// plainPath returns the path of a select item that holds nothing else but one function and an alias.
func plainPath(d sqltext.Dialect, tokens sqltext.Tokens) sqltext.Path {
	item := itemOf(d, tokens)
	isOdd := func(node sqltext.Node) bool { return node.Wild && !sqltext.IsPattern(node.Name) }
	aroundOperand := len(item.whole) - len(item.operand)
	if (aroundOperand != 0 && aroundOperand != len("f()")) || slices.ContainsFunc(item.Path, isOdd) {
		return nil
	}
	return item.Path
}

func (r *Reach) readClauses(tokens sqltext.Tokens) {
	r.mention(tokens)
	for i := 0; i < len(tokens); i++ {
		if token := tokens[i]; token.Is("tags") && tokens.At(i+1).Is("(") {
			for i < len(tokens) && !tokens[i].Is(")") {
				i++
			}
		} else if inNode(token) && token.Kind != sqltext.String && !token.Is(clauseWords...) && !startsWithDigit(token) {
			r.SeriesInClauses = true
		}
	}
}

func startsWithDigit(t sqltext.Token) bool { return t.Text[0] >= '0' && t.Text[0] <= '9' }

func (r *Reach) mention(tokens sqltext.Tokens) {
	for _, token := range tokens {
		r.names[token.Name()] = true
		r.hasWildcard = r.hasWildcard || token.Is("*")
	}
}

// SelectsOnly reports whether each select item is the given node, or a function of it, and no clause names a series.
func (r Reach) SelectsOnly(node sqltext.Node) bool {
	isOther := func(item sqltext.Path) bool { return !slices.Equal(item, sqltext.Path{node}) }
	return len(r.items) > 0 && !slices.ContainsFunc(r.items, isOther) && !r.hasWildcard && !r.SeriesInClauses
}

// Patterns returns what the statement can read below one path of its FROM clause.
func (r Reach) Patterns(prefix sqltext.Path) []sqltext.Path {
	if r.hasWildcard {
		return []sqltext.Path{slices.Concat(prefix, sqltext.Path{sqltext.AnyDepth})}
	}
	var patterns []sqltext.Path
	for _, item := range r.items {
		patterns = append(patterns, slices.Concat(prefix, item))
		// Before 1.0, a path can stand for all that lies below it.
		if r.dialect != sqltext.Tree {
			patterns = append(patterns, slices.Concat(prefix, item, sqltext.Path{sqltext.AnyDepth}))
		}
	}
	for name := range r.names {
		named := slices.Concat(prefix, sqltext.Path{{Name: name}})
		patterns = append(patterns, named, slices.Concat(named, sqltext.Path{sqltext.AnyDepth}))
	}
	return patterns
}

// OtherPatterns returns what the statement can read through the paths outside its FROM clause.
func (r Reach) OtherPatterns() (patterns []sqltext.Path) {
	for _, other := range r.Others {
		patterns = append(patterns, other.Path, slices.Concat(other.Path, sqltext.Path{sqltext.AnyDepth}))
	}
	return patterns
}
