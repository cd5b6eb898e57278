package compile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// functions holds the aggregates that SQL has, in the tree and in the table model.
var functions = map[string][2]string{
	"avg": {"avg(%s)", "avg(%s)"}, "sum": {"sum(%s)", "sum(%s)"}, "count": {"count(%s)", "count(%s)"},
	"min": {"min_value(%s)", "min(%s)"}, "max": {"max_value(%s)", "max_by(%[1]s, %[1]s)"},
	"first": {"first_value(%s)", "first_by(%[1]s, %[1]s)"}, "last": {"last_value(%s)", "last_by(%[1]s, %[1]s)"},
	"stddev": {"stddev(%s)", "stddev(%s)"}, "variance": {"variance(%s)", "variance(%s)"},
}

// Handover is a builder query on its way to the SQL editor. Its texts are SQL
// already, and still hold their variables.
type Handover struct {
	Query query.Query
	// From, Fields and Keys are as in Source. With From of just root, the fields are whole paths.
	From, Fields, Keys, Conditions []string
	// Time is as in Source.
	Time string
	// BoundedLast is the server's trait of that name.
	BoundedLast bool
}

// SQL returns one statement with macros that reads what the builder does, or says why there is none.
func (h Handover) SQL() (string, error) {
	b, table := h.Query.Builder, h.Query.Model == iotdb.Table
	if b.CarryIn && b.Read != query.Latest {
		return "", errors.New("SQL has nothing like Carry in. Turn it off first.")
	}
	inRange := "$__timeFilter"
	if h.Time = cmp.Or(h.Time, "time"); h.Time != "time" {
		inRange += "(" + h.Time + ")"
	}
	s := clauses{columns: h.Fields, where: append([]string{inRange}, h.Conditions...)}
	if table {
		s.where = append(s.where, "$__adHocFilters")
	}
	var err error
	switch {
	case b.Read == query.Aggregate:
		err = h.aggregate(&s, table)
	case b.Read == query.Latest:
		err = h.latest(&s, table)
	case table:
		s.columns = slices.Concat([]string{h.Time}, h.Keys, h.Fields)
	}
	if h.Query.Format != query.TimeSeries && b.Read != query.Aggregate && b.Read != query.Latest {
		s.tail = append(s.tail, "ORDER BY "+h.Time+" "+strings.ToUpper(string(b.Order)))
		if b.Limit > 0 {
			s.tail = append(s.tail, fmt.Sprint("LIMIT ", b.Limit))
		}
	}
	if !table && len(h.Conditions) > 0 {
		if h.From[0] == "root" || len(b.Level) > 0 {
			return "", errors.New("In SQL, a condition applies to each device only if all have the same measurements, and without a level.")
		}
		s.tail = append(s.tail, "ALIGN BY DEVICE")
	}
	return strings.Join(append([]string{
		"SELECT " + s.prefix + strings.Join(s.columns, ", "), "FROM " + strings.Join(h.From, ", "), "WHERE " + strings.Join(s.where, " AND "),
	}, s.tail...), "\n"), err
}

type clauses struct {
	prefix               string
	columns, where, tail []string
}

func (h Handover) latest(s *clauses, table bool) error {
	s.where[0] = h.Time + " <= $__timeTo"
	switch {
	case table:
		s.columns = slices.Concat([]string{"max(" + h.Time + ") AS time"}, h.Keys, h.applied([]string{functions["last"][1]}, []string{"last"}, true))
		s.groupBy(len(h.Keys), 2)
	case len(h.Conditions) > 0 || !h.BoundedLast:
		if !h.BoundedLast {
			s.where[0] = "time >= 0 AND " + s.where[0] // 1.0 needs both bounds.
		}
		s.columns = h.applied([]string{"last_value(%s)"}, nil, false)
	default:
		s.prefix = "LAST "
	}
	return nil
}

func (h Handover) aggregate(s *clauses, table bool) error {
	b := h.Query.Builder
	forms := make([]string, len(b.Aggregates))
	for i, name := range b.Aggregates {
		form, known := functions[name]
		if !known {
			return fmt.Errorf("SQL has nothing like %s: the plugin works it out from the points.", name)
		}
		if forms[i] = form[0]; table {
			forms[i] = form[1]
		}
	}
	if strings.EqualFold(b.Interval, "auto") {
		b.Interval = ""
	}
	whole := strings.EqualFold(b.Interval, "range")
	if !whole && (b.Offset != "" || b.WholeBuckets || b.FillFor != "" || (table && b.Fill != query.FillNone)) {
		return errors.New("This offset, fill or choice of whole buckets has no equal in SQL. Turn it off first.")
	}
	s.columns = h.applied(forms, b.Aggregates, table)
	if table {
		s.columns = slices.Concat(h.Keys, s.columns)
		if whole {
			s.groupBy(len(h.Keys), 1)
			return nil
		}
		s.columns = slices.Insert(s.columns, 0, fmt.Sprintf("$__timeGroup(%s, %s) AS time", h.Time, cmp.Or(b.Interval, "$__interval")))
		s.groupBy(len(h.Keys)+1, 1)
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
	if fill := map[query.Fill]string{query.FillPrevious: "PREVIOUS", query.FillLinear: "LINEAR", query.FillZero: "0"}[b.Fill]; fill != "" && !whole {
		s.tail = append(s.tail, "FILL("+fill+")")
	}
	return nil
}

// applied puts each field into each form. A table's columns get names, or the server would call them _col1.
func (h Handover) applied(forms, names []string, alias bool) (columns []string) {
	for _, field := range h.Fields {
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
		s.tail = append(s.tail, strings.TrimSpace(groupBy(count, first)))
	}
}
