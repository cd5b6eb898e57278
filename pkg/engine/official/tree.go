package official

import (
	"errors"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// parts is a tree query before its macros and variables are dealt with.
type parts struct {
	expressions, prefixes []string
	// tail is the condition and the clauses after it, in the pieces that they are stored as.
	tail []string
}

var errNoPaths = errors.New("the variables give no path")

// SQL returns the statement for a tree query.
func (t *Tree) SQL(scope interpolate.Scope, traits iotdb.Traits) (string, error) {
	d := traits.TreeDialect
	paths, err := scope.AllPaths(t.patterns())
	if err != nil {
		return "", err
	}
	if len(paths) == 0 {
		return "", errNoPaths
	}
	p, err := t.parts(d, paths)
	if err != nil {
		return "", err
	}
	if !t.dropDown {
		p.expressions, err = mapTexts(p.expressions, scope.SelectItems)
	} else if !blank(t.AggregateFun) {
		var function string
		function, err = scope.Clause(t.AggregateFun)
		p.call(function)
	}
	if err != nil {
		return "", err
	}
	if p.tail, err = mapTexts(p.tail, scope.Clause); err != nil {
		return "", err
	}
	bound, err := scope.Clause(p.bound(traits))
	if err != nil {
		return "", err
	}
	return p.assemble(d, bound)
}

// patterns returns the stored paths. A box may hold several, with commas between.
func (t *Tree) patterns() []string {
	if t.dropDown {
		return []string{"root." + strings.Join(t.Paths, ".")}
	}
	var patterns []string
	for _, box := range t.PrefixPath {
		patterns = append(patterns, interpolate.SplitOutside(box, ',')...)
	}
	return nonBlank(patterns)
}

func (t *Tree) parts(d sqltext.Dialect, paths []sqltext.Path) (parts, error) {
	p := parts{expressions: t.Expression}
	var err error
	if p.tail, err = t.tail(); err != nil {
		return parts{}, err
	}
	seen := map[string]bool{}
	add := func(list []string, text string, failure error) []string {
		if err = errors.Join(err, failure); seen[text] {
			return list
		}
		seen[text] = true
		return append(list, text)
	}
	for i := 0; i < len(paths) && err == nil; i++ {
		path := paths[i]
		if t.dropDown {
			measurement, failure := path[len(path)-1].SQL(d)
			p.expressions, path = add(p.expressions, measurement, failure), path[:len(path)-1]
		}
		prefix, failure := path.SQL(d)
		p.prefixes = add(p.prefixes, prefix, failure)
	}
	return p, err
}

func (t *Tree) tail() ([]string, error) {
	if !t.dropDown {
		return []string{t.Condition, t.Control}, nil
	}
	tail, by := []string{t.Condition}, t.GroupBy
	if !blank(by.SamplingInterval) {
		if blank(t.AggregateFun) {
			return nil, messages.SamplingNeedsFunction
		}
		// These buckets start where the range does, not on the clock.
		lengths := strings.Join(nonBlank([]string{by.SamplingInterval, by.Step}), ", ")
		tail = append(tail, "group by ([$__timeFrom, $__timeTo), "+lengths+")")
	}
	tail = append(tail, by.GroupByLevel)
	if !blank(t.FillClauses) {
		tail = append(tail, "fill"+t.FillClauses)
	}
	return tail, nil
}

func (p *parts) call(function string) {
	for i, measurement := range p.expressions {
		p.expressions[i] = strings.TrimSpace(function) + "(" + measurement + ")"
	}
}

// bound returns the condition on time. The latest value of a quiet device lies before the range.
func (p *parts) bound(traits iotdb.Traits) string {
	switch {
	case !outline.Of(traits.TreeDialect, "select "+interpolate.Masked(strings.Join(p.expressions, ", "))+" from root").Last:
		return "$__timeFilter"
	case traits.BoundedLast:
		return "time <= $__timeTo"
	}
	return ""
}

// assemble puts the condition in parentheses, so that no OR in it can escape the bound.
func (p *parts) assemble(d sqltext.Dialect, bound string) (string, error) {
	tail := strings.Join(nonBlank(p.tail), " ")
	tokens, err := sqltext.Lex(d, interpolate.Masked(tail))
	if err != nil {
		return "", err
	}
	// The official plugin ran the two fields together, so either may hold the end of the condition.
	code, start, end := tokens.Code(), 0, len(tail)
	if code.At(0).Is("and", "or") {
		start = code[0].End()
	}
	if clauses := strings.Join(nonBlank(p.tail[1:]), " "); strings.HasPrefix(clauses, "${") {
		end -= len(clauses) // In a conversion, a variable stands for them.
	}
	for i := 0; i < len(code) && code[i].Start < end; i++ {
		if _, words := outline.TrailingClause(code, i); words > 0 {
			end = code[i].Start
			break
		}
	}
	condition, err := sqltext.CheckCondition(d, tail[start:end])
	if err != nil {
		return "", err
	}
	if condition != "" {
		condition = "(" + condition + ")"
	}
	sql := []string{"select", strings.Join(p.expressions, ", "), "from", strings.Join(p.prefixes, ", ")}
	if conditions := nonBlank([]string{bound, condition}); len(conditions) > 0 {
		sql = append(sql, "where", strings.Join(conditions, " and "))
	}
	return strings.TrimSpace(strings.Join(append(sql, tail[end:]), " ")), nil
}

func mapTexts(texts []string, change func(string) (string, error)) ([]string, error) {
	changed := slices.Clone(texts)
	for i, text := range texts {
		var err error
		if changed[i], err = change(text); err != nil {
			return nil, err
		}
	}
	return changed, nil
}
