package fetch

import (
	"fmt"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// partial is one column that the server works out for a field.
type partial int

// The parts. partCount comes first, and a point's time right before its value.
const (
	partCount partial = iota
	partSum
	// partVariance is that of the population.
	partVariance
	partMinTime
	partMin
	partMaxTime
	partMax
	// partQuickMax is partMax from the file statistics. In the table model it can be null where partMax is 0 or less.
	partQuickMax
	partFirstTime
	partFirst
	partLastTime
	partLast
)

var partials = []struct {
	parts       aggregate.Parts
	tree, table string
}{
	partCount:     {0, "count(%s)", "count(%s)"},
	partSum:       {aggregate.Sum, "sum(%s)", "sum(%s)"},
	partVariance:  {aggregate.Spread, "var_pop(%s)", "var_pop(%s)"},
	partMinTime:   {aggregate.Min | aggregate.ExtremeTimes, "min_by(time, %s)", "min_by(time, %s)"},
	partMin:       {aggregate.Min, "min_value(%s)", "min(%s)"},
	partMaxTime:   {aggregate.Max | aggregate.ExtremeTimes, "max_by(time, %s)", "max_by(time, %s)"},
	partMax:       {aggregate.Max, "max_value(%s)", "max_by(%[1]s, %[1]s)"},
	partQuickMax:  {^aggregate.Parts(0), "max_value(%s)", "max(%s)"},
	partFirstTime: {aggregate.First, "min_time(%s)", "first_by(time, %s)"},
	partFirst:     {aggregate.First, "first_value(%s)", "first(%s)"},
	partLastTime:  {aggregate.Last, "max_time(%s)", "last_by(time, %s)"},
	partLast:      {aggregate.Last, "last_value(%s)", "last(%s)"},
}

// partialsOf returns the columns that give the parts.
func partialsOf(parts aggregate.Parts) []partial {
	// Without a count, the server reads from that end and stops at the first point.
	switch parts &^ aggregate.Rows {
	case aggregate.First:
		return []partial{partFirstTime, partFirst}
	case aggregate.Last:
		return []partial{partLastTime, partLast}
	}
	var wanted []partial
	for part, spec := range partials {
		if parts&spec.parts == spec.parts {
			wanted = append(wanted, partial(part))
		}
	}
	if parts.Has(aggregate.PositiveMax) {
		wanted[slices.Index(wanted, partMax)] = partQuickMax
	}
	return wanted
}

// canSummarize reports whether the server works out these parts rightly.
func canSummarize(b *source.Batch, parts aggregate.Parts) bool {
	switch {
	case parts.Has(aggregate.Sum|aggregate.Min|aggregate.Max) && slices.ContainsFunc(b.Types, isNoNumber):
		return false
	case parts.Has(aggregate.ExtremeTimes) && !b.Traits.ExtremeTimes, parts.Has(aggregate.Spread) && !b.Traits.Variance:
		return false
	case b.OnRows && parts.Has(aggregate.First|aggregate.Last) && slices.ContainsFunc(b.Types, isText):
		return false // first_by and last_by fail on text that is grouped after a condition.
	case b.Model == iotdb.Tree && b.OnValues:
		// min_by fails under a condition on values.
		return b.Traits.AggregatesUnderCondition && !parts.Has(aggregate.ExtremeTimes)
	default:
		return true
	}
}

func isNoNumber(t column.Type) bool { return !t.Numeric() }

func isText(t column.Type) bool { return !t.Countable() }

// totalsSQL selects the parts of each field over a whole span.
func totalsSQL(b *source.Batch, wanted []partial, within span) string {
	return selectSQL(b, append(groupedKeys(b), partialColumns(b, wanted)...), within, nil, groupBy(len(b.Keys)))
}

// uniformBuckets is buckets of one length, in milliseconds.
type uniformBuckets struct{ Start, Length, Count int64 }

// bucketsSQL selects the parts of each field for each bucket. within bounds the
// points, and the buckets are whole: 0.12 drops one that its end cuts.
func bucketsSQL(b *source.Batch, wanted []partial, within span, run uniformBuckets, ticks func(millis int64) int64) string {
	if b.Model == iotdb.Tree {
		return selectSQL(b, partialColumns(b, wanted), within, nil,
			fmt.Sprintf(" GROUP BY ([%d, %d), %dms)", ticks(run.Start), ticks(run.Start+run.Length*run.Count), run.Length))
	}
	bin := fmt.Sprintf("date_bin(%dms, %s, %d)", run.Length, timeColumn(b), ticks(run.Start))
	return selectSQL(b, slices.Concat(groupedKeys(b), []string{bin}, partialColumns(b, wanted)), within, nil, groupBy(len(b.Keys)+1))
}

// groupedKeys returns the batch's keys as they are safe in a GROUP BY.
func groupedKeys(b *source.Batch) []string {
	keys := slices.Clone(b.Keys)
	for i := 0; i < len(keys) && b.OnRows; i++ {
		keys[i] = iotdb.ComputedKey(keys[i])
	}
	return keys
}

func partialColumns(b *source.Batch, wanted []partial) []string {
	var columns []string
	for i, field := range b.Fields {
		for _, part := range wanted {
			form := partials[part].tree
			if b.Model == iotdb.Table {
				form = partials[part].table
			}
			if b.Model == iotdb.Table && !b.Types[i].Countable() && (part == partFirst || part == partLast) {
				// In some groupings, first and last give an empty text or crash.
				form = strings.Replace(form, "(%s)", "_by(%[1]s, %[1]s)", 1)
			}
			form = strings.Replace(form, "(time,", "("+strings.ReplaceAll(timeColumn(b), "%", "%%")+",", 1)
			columns = append(columns, fmt.Sprintf(form, field))
		}
	}
	return columns
}

// readPartials adds one row of a field's columns to bucket i. Under a condition on
// rows, the table model sends a bucket in several rows, one for each block that it read.
func readPartials(buckets *aggregate.Buckets, i int, wanted []partial, columns []column.Column, row int) {
	if columns[0].IsNull(row) {
		return
	}
	count := int64(1)
	if wanted[0] == partCount {
		count = int64(columns[0].Number(row))
	}
	if count == 0 {
		return // 0.12 gives an empty bucket a sum of 0.
	}
	var at int64
	var sum, spread float64
	for k, part := range wanted {
		values := &columns[k]
		if values.IsNull(row) {
			continue
		}
		switch part {
		case partCount:
		case partSum:
			sum = values.Number(row)
		case partVariance:
			spread = values.Number(row) * float64(count)
		case partMinTime, partMaxTime, partFirstTime, partLastTime:
			at = values.Int64s[row]
		case partMin, partMax, partFirst, partLast:
			buckets.Picks(partials[part].parts).Offer(i, at, values, row)
		case partQuickMax:
			buckets.Max.Offer(i, at, values, row)
		}
	}
	buckets.AddTotals(i, count, sum, spread)
}

// groupBy groups by the first count columns.
func groupBy(count int) string {
	if count == 0 {
		return ""
	}
	return " GROUP BY " + sqltext.Positions(1, count)
}

// describe names the form of a statement that selects some parts, without its series and its range.
func describe(b *source.Batch, wanted []partial, byTime bool) string {
	generic := *b
	generic.Fields, generic.Types = []string{"x"}, b.Types[:1]
	form := strings.Join(partialColumns(&generic, wanted), ", ") + " of " + b.Types[0].String()
	if b.OnValues {
		form += " under a condition"
	}
	if byTime {
		form += " by time"
	}
	return form
}
