package builder

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/compile"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

var (
	// lastNode splits a typed pattern at its last dot outside backticks and braces.
	lastNode = regexp.MustCompile("^(.+)\\.(`(?:[^`]|``)*`|[^.`{}]*(?:\\{[^}]*\\})?[^.`{}]*)$")
	variable = regexp.MustCompile(`^(\$\w+|\$\{[^}]+\}|\[\[[^\]]+\]\])$`)
)

// Handover returns a builder query as one statement for the SQL editor, with its
// variables kept, and how its result differs. An error says why SQL cannot say the same.
func Handover(ctx context.Context, reader *read.Reader, q query.Query) (sql string, differences []string, err error) {
	j := newJob(reader, nil, q)
	h := compile.Handover{Query: q, BoundedLast: reader.Traits.BoundedLast}
	if q.Builder.Where != "" {
		// The line break ends a comment that the condition may close with.
		h.Conditions = []string{"(" + q.Builder.Where + map[bool]string{true: "\n"}[strings.Contains(q.Builder.Where, "--")] + ")"}
	}
	describe := j.handOverTree
	if q.Model == iotdb.Table {
		describe = j.handOverTable
	}
	if err := describe(ctx, &h); err != nil {
		return "", nil, err
	}
	if q.Model == iotdb.Tree {
		if differences, err = j.treeDifferences(ctx); err != nil {
			return "", nil, err
		}
	}
	sql, err = h.SQL()
	return sql, append(j.differences(), differences...), err
}

func hasVariable(text string) bool {
	return strings.Contains(text, "$") || strings.Contains(text, "[[")
}

func (j *job) handOverTree(_ context.Context, h *compile.Handover) error {
	if len(j.q.Builder.Filters) > 0 {
		return errors.New("The tree model's SQL cannot filter series by label. Put the filters into the paths first.")
	}
	var whole []string
	for _, pattern := range j.q.Builder.Series {
		if !hasVariable(pattern) && !strings.Contains(pattern, "{") {
			path, err := sqltext.ParsePath(j.reader.Traits.TreeDialect, pattern)
			if err == nil {
				pattern, err = path.SQL(j.reader.Traits.TreeDialect)
			}
			if err != nil {
				return err
			}
		}
		parts := lastNode.FindStringSubmatch(pattern)
		if parts == nil {
			return errors.New("A variable that holds a whole path has no place in a SELECT. End the path with its measurement first.")
		}
		h.From, h.Fields = appendNew(h.From, parts[1]), appendNew(h.Fields, parts[2])
		whole = appendNew(whole, pattern)
	}
	// SELECT reads each field of each prefix. If that is more than the patterns, list them all from root.
	if len(h.From)*len(h.Fields) == len(whole) {
		return nil
	}
	h.From, h.Fields = []string{"root"}, nil
	for _, pattern := range whole {
		rest, rooted := strings.CutPrefix(pattern, "root.")
		if !rooted {
			return errors.New("These paths do not fit into one SELECT. Give each a query of its own first.")
		}
		h.Fields = append(h.Fields, rest)
	}
	return nil
}

func (j *job) handOverTable(ctx context.Context, h *compile.Handover) error {
	t, err := j.describe(ctx)
	if err != nil {
		return err
	}
	names := func(texts []string, star catalog.Category) (names []string) {
		for _, text := range texts {
			if text == "*" {
				for _, c := range t.ofCategory(star) {
					names = appendNew(names, sqltext.QuoteName(c.Name))
				}
			} else if hasVariable(text) {
				names = appendNew(names, text)
			} else {
				names = appendNew(names, sqltext.QuoteName(text))
			}
		}
		return names
	}
	b := j.q.Builder
	if j.needsNumbers() {
		if b.Columns, err = j.numericFields(t); err != nil {
			return err
		}
	}
	h.Time = t.source.Time
	h.From, h.Fields, h.Keys = names([]string{b.Table}, ""), names(b.Columns, catalog.Field), names(b.SplitBy, catalog.Tag)
	if b.SplitBy == nil {
		h.Keys = names([]string{"*"}, catalog.Tag)
	}
	for _, filter := range b.Filters {
		c, err := t.find(filter.Key)
		if err != nil {
			return err
		}
		condition, err := j.filterSQL(filter, c)
		if err != nil {
			return err
		}
		h.Conditions = append(h.Conditions, condition)
	}
	return nil
}

// filterSQL keeps a filter's variable, so that the SQL goes on following it.
func (j *job) filterSQL(filter query.Filter, c catalog.Column) (string, error) {
	name := sqltext.QuoteName(c.Name)
	if !slices.ContainsFunc(filter.Values, hasVariable) {
		return j.scope.FilterCondition(filter, name, c.Type)
	}
	value := filter.Values[0]
	if len(filter.Values) > 1 || !variable.MatchString(value) || strings.Contains(filter.Operator, "~") {
		return "", errors.New("A filter that mixes a variable with other text has no equal in SQL. Put it into the condition first.")
	}
	if c.Type.Textual() {
		bare, _, _ := strings.Cut(strings.Trim(value, "${}[]"), ":")
		value = "${" + bare + ":sqlstring}"
	}
	switch strings.TrimSuffix(filter.Operator, "|") {
	case "=":
		return name + " IN (" + value + ")", nil
	case "!=":
		return "(" + name + " IS NULL OR " + name + " NOT IN (" + value + "))", nil
	default:
		return name + " " + filter.Operator + " " + value, nil
	}
}
