package tosql

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// form is how each model writes an aggregate.
type form struct{ tree, table string }

// forms holds the aggregates that SQL has.
var forms = map[string]form{
	"avg":      {"avg(%s)", "avg(%s)"},
	"sum":      {"sum(%s)", "sum(%s)"},
	"count":    {"count(%s)", "count(%s)"},
	"min":      {"min_value(%s)", "min(%s)"},
	"max":      {"max_value(%s)", "max_by(%[1]s, %[1]s)"},
	"first":    {"first_value(%s)", "first_by(%[1]s, %[1]s)"},
	"last":     {"last_value(%s)", "last_by(%[1]s, %[1]s)"},
	"stddev":   {"stddev(%s)", "stddev(%s)"},
	"variance": {"variance(%s)", "variance(%s)"},
}

// treeFills holds what FILL takes for each choice.
var treeFills = map[query.Fill]string{query.FillPrevious: "PREVIOUS", query.FillLinear: "LINEAR", query.FillZero: "0"}

// statement holds the parts of the SQL. Its texts are SQL already, and still hold their variables.
type statement struct {
	Query query.Query
	// From holds path prefixes, or one table. With just root, the fields are whole paths.
	From, Fields, Conditions []string
	// Keys are the table's columns that tell series apart, and Time is its time column.
	Keys []string
	Time string
	// BoundedLast is the server's trait of that name.
	BoundedLast bool
}

// SQL returns one statement with macros that reads what the builder does, or says why there is none.
func (draft statement) SQL() (string, error) {
	b, table := draft.Query.Builder, draft.Query.Model == iotdb.Table
	if b.CarryIn && b.Read != query.Latest {
		return "", messages.SQLLacksLastValue
	}
	inRange := "$__timeFilter"
	draft.Time = cmp.Or(draft.Time, "time")
	if draft.Time != "time" {
		inRange += "(" + draft.Time + ")"
	}
	s := clauses{columns: draft.Fields, where: append([]string{inRange}, draft.Conditions...)}
	if table {
		s.where = append(s.where, "$__adHocFilters")
	}
	var err error
	switch {
	case b.Read == query.Aggregate:
		err = draft.aggregate(&s, table)
	case b.Read == query.Latest:
		err = draft.latest(&s, table)
	case table:
		s.columns = slices.Concat([]string{draft.Time}, draft.Keys, draft.Fields)
	}
	if draft.Query.Format.HasRows() && b.Read != query.Aggregate && b.Read != query.Latest {
		s.tail = append(s.tail, "ORDER BY "+draft.Time+" "+strings.ToUpper(string(b.Order)))
		if b.Limit > 0 {
			s.tail = append(s.tail, fmt.Sprint("LIMIT ", b.Limit))
		}
	}
	if !table && len(draft.Conditions) > 0 {
		if draft.From[0] == "root" || len(b.Level) > 0 {
			return "", messages.SQLConditionPerDevice
		}
		if slices.Contains(s.tail, "FILL(PREVIOUS)") || slices.Contains(s.tail, "FILL(LINEAR)") {
			return "", messages.SQLFillUnderCondition
		}
		s.tail = append(s.tail, "ALIGN BY DEVICE")
	}
	return strings.Join(append([]string{
		"SELECT " + s.prefix + strings.Join(s.columns, ", "), "FROM " + strings.Join(draft.From, ", "),
		"WHERE " + strings.Join(s.where, " AND "),
	}, s.tail...), "\n"), err
}

type clauses struct {
	prefix               string
	columns, where, tail []string
}

func (draft statement) latest(s *clauses, table bool) error {
	s.where[0] = draft.Time + " <= $__timeTo"
	switch {
	case table:
		s.columns = slices.Concat([]string{"max(" + draft.Time + ") AS time"}, draft.Keys,
			draft.applied([]string{forms["last"].table}, []string{"last"}, true))
		s.groupBy(len(draft.Keys), 2)
	case len(draft.Conditions) > 0 || !draft.BoundedLast:
		if !draft.BoundedLast {
			s.where[0] = "time >= 0 AND " + s.where[0] // 1.0 needs both bounds.
		}
		s.columns = draft.applied([]string{"last_value(%s)"}, nil, false)
	default:
		s.prefix = "LAST "
	}
	return nil
}

func (draft statement) aggregate(s *clauses, table bool) error {
	b := draft.Query.Builder
	calls := make([]string, len(b.Aggregates))
	for i, name := range b.Aggregates {
		form, known := forms[strings.ToLower(name)]
		if !known {
			return messages.SQLLacksCalculation.With(name)
		}
		calls[i] = form.tree
		if table {
			calls[i] = form.table
		}
	}
	if strings.EqualFold(b.Interval, "auto") {
		b.Interval = ""
	}
	whole := strings.EqualFold(b.Interval, "range")
	if !whole && (b.Offset != "" || b.WholeBuckets || b.FillFor != "" || (table && b.Fill != query.FillNone)) {
		return messages.SQLLacksBucketOption
	}
	s.columns = draft.applied(calls, b.Aggregates, table)
	if table {
		s.columns = slices.Concat(draft.Keys, s.columns)
		if whole {
			s.groupBy(len(draft.Keys), 1)
			return nil
		}
		s.columns = slices.Insert(s.columns, 0,
			fmt.Sprintf("$__timeGroup(%s, %s) AS time", draft.Time, cmp.Or(b.Interval, "$__interval")))
		s.groupBy(len(draft.Keys)+1, 1)
		return nil
	}
	var groups []string
	if !whole {
		groups = append(groups, strings.TrimSuffix("$__timeGroup("+b.Interval+")", "()"))
	}
	if len(b.Level) > 0 {
		groups = append(groups, "LEVEL = "+strings.ReplaceAll(strings.Trim(fmt.Sprint(b.Level), "[]"), " ", ", "))
	}
	if len(groups) > 0 {
		s.tail = append(s.tail, "GROUP BY "+strings.Join(groups, ", "))
	}
	if fill := treeFills[b.Fill]; fill != "" && !whole {
		s.tail = append(s.tail, "FILL("+fill+")")
	}
	return nil
}

// applied puts each field into each form. A table's columns get names, or the server would call them _col1.
func (draft statement) applied(forms, names []string, alias bool) (columns []string) {
	for _, field := range draft.Fields {
		for i, form := range forms {
			text := fmt.Sprintf(form, field)
			if alias && !strings.ContainsAny(field, "$[") {
				name := field
				if len(forms) > 1 {
					name = `"` + names[i] + "_" + strings.TrimSuffix(strings.TrimPrefix(field, `"`), `"`) + `"`
				}
				text += " AS " + name
			}
			columns = append(columns, text)
		}
	}
	return columns
}

func (s *clauses) groupBy(count, first int) {
	if count > 0 {
		s.tail = append(s.tail, "GROUP BY "+sqltext.Positions(first, count))
	}
}
