package fetch

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

func timeColumn(b *source.Batch) string { return cmp.Or(b.Time, "time") }

// alignsByDevice reports whether statements need ALIGN BY DEVICE. Without it, a condition must hold
// on all devices at once, and unequal times fill the result with nulls.
func alignsByDevice(b *source.Batch) bool { return b.Model == iotdb.Tree && len(b.From) > 1 }

// keyCount returns the number of key columns in a result.
func keyCount(b *source.Batch) int {
	if alignsByDevice(b) {
		return 1
	}
	return len(b.Keys)
}

// rowOrder is the order in which points are wanted.
type rowOrder int

// The orders.
const (
	anyOrder rowOrder = iota
	// eachInTime keeps each series' points in order of time.
	eachInTime
	earliestFirst
	latestFirst
)

// pointsSQL selects the points themselves. A limit may be left to the caller, who stops reading at it.
func pointsSQL(b *source.Batch, within span, order rowOrder, limit int) string {
	columns, tail := b.Fields, ""
	if b.Model == iotdb.Table {
		columns = append([]string{timeColumn(b)}, columns...)
	}
	switch {
	case order == latestFirst:
		tail = " ORDER BY " + timeColumn(b) + " DESC"
	case order == earliestFirst && (b.Model == iotdb.Table || alignsByDevice(b)):
		tail = " ORDER BY " + timeColumn(b)
	case order == eachInTime && b.Model == iotdb.Table:
		tail = " ORDER BY " + strings.Join(slices.Concat(b.Keys, []string{timeColumn(b)}), ", ")
	}
	var extra []string
	// A row can be null in every field that was asked for, and would use up the limit.
	if limit > 0 && b.Model == iotdb.Table {
		extra = []string{"(" + strings.Join(b.Fields, " IS NOT NULL OR ") + " IS NOT NULL)"}
	}
	if limit > 0 && (b.Model == iotdb.Table || !b.OnValues) {
		tail += " LIMIT " + strconv.Itoa(min(limit, math.MaxInt32))
	}
	return selectSQL(b, slices.Concat(b.Keys, columns), within, extra, tail)
}

// devicesSQL lists the devices of a table that pass OnDevices, with or without points.
func devicesSQL(b *source.Batch) string {
	sql := "SHOW DEVICES FROM " + b.From[0]
	if conditions := conditionsSQL(b, b.OnDevices); len(conditions) > 0 {
		sql += " WHERE " + strings.Join(conditions, " AND ")
	}
	return sql
}

func selectSQL(b *source.Batch, columns []string, within span, extra []string, tail string) string {
	var conditions []string
	if within.First != calendar.Unbounded {
		conditions = append(conditions, fmt.Sprintf("%s >= %d", timeColumn(b), within.First))
	} else if b.Traits.NeedsLowerBound {
		conditions = append(conditions, timeColumn(b)+" >= 0")
	}
	if within.Last != endless {
		conditions = append(conditions, fmt.Sprintf("%s <= %d", timeColumn(b), within.Last))
	}
	conditions = slices.Concat(conditions, conditionsSQL(b, b.Conditions), extra)
	if alignsByDevice(b) {
		tail += " ALIGN BY DEVICE"
	}
	return fmt.Sprintf("SELECT %s FROM %s WHERE %s%s", strings.Join(columns, ", "),
		strings.Join(b.From, ", "), strings.Join(conditions, " AND "), tail)
}

// conditionsSQL returns some conditions, and the one that keeps only the batch's devices. Each stands in its own
// parentheses, so none can widen the time range.
func conditionsSQL(b *source.Batch, conditions []filter.Condition) (all []string) {
	for _, condition := range conditions {
		all = append(all, condition.SQL)
	}
	if len(b.Only) == 0 || len(b.Keys) == 0 || b.Only[0] == "" {
		return all
	}
	choices := make([]string, len(b.Only))
	for i, device := range b.Only {
		var tests []string
		values := column.SplitKey(device)
		for k, text := range values.Strings {
			literal, _ := sqltext.QuoteString(sqltext.Table, text) // The table model can write any text.
			test := b.Keys[k] + " = " + literal
			if filter.HasPattern(conditions) {
				test = filter.HiddenKey(b.Keys[k]) + " = " + literal
			} else if values.IsNull(k) {
				test = b.Keys[k] + " IS NULL"
			}
			tests = append(tests, test)
		}
		choices[i] = strings.Join(tests, " AND ")
	}
	return append(all, "("+strings.Join(choices, " OR ")+")")
}
