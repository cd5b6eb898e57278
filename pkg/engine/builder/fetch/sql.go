package fetch

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
)

func (b *Batch) time() string { return cmp.Or(b.Time, "time") }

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

// pointsSQL selects the points themselves. A limit, which goes with Earliest or
// Latest, may be left to the caller, who stops reading at it.
func (b *Batch) pointsSQL(within span, order rowOrder, limit int) string {
	columns, tail := b.Fields, ""
	if b.Model == iotdb.Table {
		columns = append([]string{b.time()}, columns...)
	}
	switch {
	case order == latestFirst:
		tail = " ORDER BY " + b.time() + " DESC"
	case order == earliestFirst && (b.Model == iotdb.Table || b.byDevice()):
		tail = " ORDER BY " + b.time()
	case order == eachInTime && b.Model == iotdb.Table:
		tail = " ORDER BY " + strings.Join(slices.Concat(b.Keys, []string{b.time()}), ", ")
	}
	var extra []string
	// A row can be null in every field that was asked for, and would use up the limit.
	if limit > 0 && b.Model == iotdb.Table {
		extra = []string{"(" + strings.Join(b.Fields, " IS NOT NULL OR ") + " IS NOT NULL)"}
	}
	if limit > 0 && (b.Model == iotdb.Table || !b.OnValues) {
		tail += " LIMIT " + strconv.Itoa(min(limit, math.MaxInt32))
	}
	return b.statement(columns, within, extra, tail)
}

// devicesSQL lists the devices of a table that pass OnDevices, with or without points.
func (b *Batch) devicesSQL() string {
	sql := "SHOW DEVICES FROM " + b.From[0]
	if len(b.OnDevices) > 0 {
		sql += " WHERE " + strings.Join(b.OnDevices, " AND ")
	}
	return sql
}

func (b *Batch) statement(columns []string, within span, extra []string, tail string) string {
	var conditions []string
	if within.First != Unbounded {
		conditions = append(conditions, fmt.Sprintf("%s >= %d", b.time(), within.First))
	} else if b.Traits.NeedsLowerBound {
		conditions = append(conditions, b.time()+" >= 0")
	}
	conditions = append(conditions, fmt.Sprintf("%s <= %d", b.time(), within.Last))
	conditions = slices.Concat(conditions, b.Conditions, extra)
	if b.byDevice() {
		tail += " ALIGN BY DEVICE"
	}
	return fmt.Sprintf("SELECT %s FROM %s WHERE %s%s", strings.Join(slices.Concat(b.Keys, columns), ", "),
		strings.Join(b.From, ", "), strings.Join(conditions, " AND "), tail)
}

// selectPoints is pointsSQL as a scan takes it.
func selectPoints(within span, order rowOrder, limit int) func(*Batch) string {
	return func(b *Batch) string { return b.pointsSQL(within, order, limit) }
}
