// Package tosql rewrites a builder query for "Edit as SQL".
package tosql

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

var (
	// lastNode splits a typed pattern at its last dot outside backticks and braces.
	lastNode = regexp.MustCompile("^(.+)\\.(`(?:[^`]|``)*`|[^.`{}]*(?:\\{[^}]*\\})?[^.`{}]*)$")
	variable = regexp.MustCompile(`^(\$\w+|\$\{[^}]+\}|\[\[[^\]]+\]\])$`)
)

// converter rewrites one query.
type converter struct {
	query    query.Query
	traits   iotdb.Traits
	scope    interpolate.Scope
	resolver resolve.Resolver
}

// ToEditorSQL returns a builder query as one statement for the SQL editor, with its
// variables kept, and how its result differs. An error says why SQL cannot say the same.
func ToEditorSQL(
	ctx context.Context, source catalog.Source, traits iotdb.Traits, q query.Query,
) (sql string, differences []*messages.Message, err error) {
	c := converter{q, traits, interpolate.NewScope(q, traits), resolve.New(catalog.New(source, traits), traits, q, &frames.Log{})}
	if option := q.HeldOrCalculated(); option != nil {
		return "", nil, messages.SQLLacksCalculation.With(option)
	}
	if q.Builder.Steps && (q.Builder.Read == query.Auto || q.Builder.Read == query.Raw) {
		return "", nil, messages.SQLLacksSteps
	}
	draft := statement{Query: q, BoundedLast: traits.BoundedLast}
	if where := q.Builder.Where; where != "" {
		if strings.Contains(where, "--") {
			where += "\n" // Ends a comment that the condition may close with.
		}
		draft.Conditions = []string{"(" + where + ")"}
	}
	if q.Model == iotdb.Table {
		err = c.fillTable(ctx, &draft)
	} else {
		err = c.fillTree(&draft)
	}
	if err == nil && q.Model == iotdb.Tree {
		differences, err = c.treeDifferences(ctx)
	}
	if err != nil {
		return "", nil, err
	}
	sql, err = draft.SQL()
	return sql, append(c.differences(), differences...), err
}

func hasVariable(text string) bool {
	return strings.Contains(text, "$") || strings.Contains(text, "[[")
}

func (c converter) fillTree(draft *statement) error {
	b := c.query.Builder
	fillsLevels := b.Read == query.Aggregate && len(b.Level) > 0 && b.Fill != query.FillNone
	if fillsLevels && c.traits.TreeDialect != sqltext.Tree {
		return messages.SQLFillOfCombined
	}
	if len(b.Filters) > 0 {
		return messages.SQLLacksLabelFilter
	}
	var whole []string
	for _, pattern := range c.query.Builder.Series {
		pattern = interpolate.PlainPath(pattern)
		if !hasVariable(pattern) && !strings.Contains(pattern, "{") {
			path, err := sqltext.ParsePath(c.traits.TreeDialect, pattern)
			if err == nil {
				pattern, err = path.SQL(c.traits.TreeDialect)
			}
			if err != nil {
				return err
			}
		}
		parts := lastNode.FindStringSubmatch(pattern)
		if parts == nil {
			return messages.SQLWholePathVariable
		}
		draft.From, draft.Fields = append(draft.From, parts[1]), append(draft.Fields, parts[2])
		whole = append(whole, pattern)
	}
	draft.From, draft.Fields, whole = column.Distinct(draft.From), column.Distinct(draft.Fields), column.Distinct(whole)
	// SELECT reads each field of each prefix. If that is more than the patterns, list them all from root.
	if len(draft.From)*len(draft.Fields) == len(whole) {
		return nil
	}
	draft.From, draft.Fields = []string{"root"}, nil
	for _, pattern := range whole {
		rest, rooted := strings.CutPrefix(pattern, "root.")
		if !rooted {
			return messages.SQLNeedsSeveralSelects
		}
		draft.Fields = append(draft.Fields, rest)
	}
	return nil
}

func (c converter) fillTable(ctx context.Context, draft *statement) error {
	t, err := c.resolver.Describe(ctx)
	if err != nil {
		return err
	}
	names := func(texts []string, star catalog.Category) (names []string) {
		for _, text := range texts {
			if text == "*" {
				for _, c := range t.OfCategory(star) {
					names = append(names, sqltext.QuoteName(c.Name))
				}
			} else if hasVariable(text) {
				names = append(names, text)
			} else {
				names = append(names, sqltext.QuoteName(text))
			}
		}
		return column.Distinct(names)
	}
	b := c.query.Builder
	if c.needsNumbers() {
		if b.Columns, err = c.numericFields(t); err != nil {
			return err
		}
	}
	draft.Time = t.TimeSQL()
	draft.From, draft.Fields, draft.Keys = names([]string{b.Table}, ""), names(b.Columns, catalog.Field),
		names(b.SplitBy, catalog.Tag)
	if b.SplitBy == nil {
		draft.Keys = names([]string{"*"}, catalog.Tag)
	}
	for _, f := range b.Filters {
		tested, err := t.Find(f.Key)
		if err != nil {
			return err
		}
		condition, err := c.filterSQL(f, tested)
		if err != nil {
			return err
		}
		draft.Conditions = append(draft.Conditions, condition)
	}
	return nil
}

// filterSQL keeps a filter's variable, so that the SQL goes on following it.
func (c converter) filterSQL(f query.Filter, tested catalog.Column) (string, error) {
	name := sqltext.QuoteName(tested.Name)
	if !slices.ContainsFunc(f.Values, hasVariable) {
		conditions, _, err := c.scope.WithColumns(map[string]column.Type{tested.Name: tested.Type}).Where("",
			[]query.Filter{f})
		return filter.Join(conditions), err
	}
	value := f.Values[0]
	if len(f.Values) > 1 || !variable.MatchString(value) || strings.Contains(f.Operator, "~") {
		return "", messages.SQLMixedFilterValue
	}
	if tested.Type.Textual() {
		bare, _, _ := strings.Cut(strings.Trim(value, "${}[]"), ":")
		value = "${" + bare + ":sqlstring}"
	}
	switch strings.TrimSuffix(f.Operator, "|") {
	case "=":
		return name + " IN (" + value + ")", nil
	case "!=":
		return "(" + name + " IS NULL OR " + name + " NOT IN (" + value + "))", nil
	default:
		return name + " " + f.Operator + " " + value, nil
	}
}
