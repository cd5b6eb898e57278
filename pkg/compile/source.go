package compile

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
)

// Source is what one statement reads: the same fields of some devices.
//
// Every result has one layout. The keys come first: the Device column of a tree
// source with several devices, or a table's Keys. In the table model the time
// follows, where there is one. Then come each field's columns.
type Source struct {
	Traits iotdb.Traits
	Model  iotdb.Model
	// From holds device paths, or one table.
	From []string
	// Time is a table's time column. Empty means time.
	Time string
	// Keys are the table's columns that tell series apart.
	Keys   []string
	Fields []string
	// Types has an entry for each field.
	Types []column.Type
	// Conditions each stand in their own parentheses, so none can widen the time range.
	Conditions []string
	// OnDevices holds those of a table's Conditions that name neither a field nor the time.
	OnDevices []string
	// OnValues says that a condition looks at more than the device.
	OnValues bool
	// OnRows says that a table's condition names a field or the time.
	OnRows bool
}

// Span is a range of the server's timestamps that includes both ends.
type Span struct{ First, Last int64 }

// Ever as a span's First reaches back without limit.
const Ever = math.MinInt64

func (s Source) time() string { return cmp.Or(s.Time, "time") }

// PicksPoints reports whether some points of a series can pass the conditions while others fail.
func (s Source) PicksPoints() bool { return s.OnRows || (s.Model == iotdb.Tree && s.OnValues) }

// AllPoints returns the source without the conditions that pick points.
func (s Source) AllPoints() Source {
	s.Conditions, s.OnValues, s.OnRows = s.OnDevices, false, false
	return s
}

// KeyCount returns the number of key columns in a result.
func (s Source) KeyCount() int {
	if s.byDevice() {
		return 1
	}
	return len(s.Keys)
}

// byDevice gives each device rows of its own. Without it, a condition must hold
// on all devices at once, and unequal times fill the result with nulls.
func (s Source) byDevice() bool { return s.Model == iotdb.Tree && len(s.From) > 1 }

// Order is the order in which points are wanted.
type Order int

// The orders.
const (
	AnyOrder Order = iota
	// EachInTime keeps each series' points in order of time.
	EachInTime
	Earliest
	Latest
)

// Points selects the points themselves. A limit, which goes with Earliest or
// Latest, may be left to the caller, who stops reading at it.
func (s Source) Points(span Span, order Order, limit int) string {
	columns, tail := s.Fields, ""
	if s.Model == iotdb.Table {
		columns = append([]string{s.time()}, columns...)
	}
	switch {
	case order == Latest:
		tail = " ORDER BY " + s.time() + " DESC"
	case order == Earliest && (s.Model == iotdb.Table || s.byDevice()):
		tail = " ORDER BY " + s.time()
	case order == EachInTime && s.Model == iotdb.Table:
		tail = " ORDER BY " + strings.Join(append(s.Keys[:len(s.Keys):len(s.Keys)], s.time()), ", ")
	}
	var extra []string
	// A row can be null in every field that was asked for, and would use up the limit.
	if limit > 0 && s.Model == iotdb.Table {
		extra = []string{"(" + strings.Join(s.Fields, " IS NOT NULL OR ") + " IS NOT NULL)"}
	}
	if limit > 0 && (s.Model == iotdb.Table || !s.OnValues) {
		tail += " LIMIT " + strconv.Itoa(min(limit, math.MaxInt32))
	}
	return s.statement(columns, span, extra, tail)
}

// Devices lists the devices of a table that pass OnDevices, with or without points.
func (s Source) Devices() string {
	sql := "SHOW DEVICES FROM " + s.From[0]
	if len(s.OnDevices) > 0 {
		sql += " WHERE " + strings.Join(s.OnDevices, " AND ")
	}
	return sql
}

func (s Source) statement(columns []string, span Span, extra []string, tail string) string {
	var conditions []string
	if span.First != Ever {
		conditions = append(conditions, fmt.Sprintf("%s >= %d", s.time(), span.First))
	} else if !s.Traits.OpenRanges {
		conditions = append(conditions, s.time()+" >= 0")
	}
	conditions = append(append(append(conditions, fmt.Sprintf("%s <= %d", s.time(), span.Last)), s.Conditions...), extra...)
	if s.byDevice() {
		tail += " ALIGN BY DEVICE"
	}
	return fmt.Sprintf("SELECT %s FROM %s WHERE %s%s", strings.Join(append(s.Keys[:len(s.Keys):len(s.Keys)], columns...), ", "),
		strings.Join(s.From, ", "), strings.Join(conditions, " AND "), tail)
}
