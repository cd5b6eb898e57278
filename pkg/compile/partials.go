package compile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/reduce"
)

// Part is one column that the server works out for a field.
type Part int

// The parts. Count comes first, and a point's time right before its value.
const (
	Count Part = iota
	Sum
	// Variance is that of the population.
	Variance
	MinTime
	Min
	MaxTime
	Max
	// QuickMax is Max from the file statistics. In the table model it can be null where Max is 0 or less.
	QuickMax
	FirstTime
	First
	LastTime
	Last
)

var parts = []struct {
	needs       reduce.Needs
	tree, table string
}{
	Count:     {0, "count(%s)", "count(%s)"},
	Sum:       {reduce.Sum, "sum(%s)", "sum(%s)"},
	Variance:  {reduce.Spread, "var_pop(%s)", "var_pop(%s)"},
	MinTime:   {reduce.Min | reduce.ExtremeTimes, "min_by(time, %s)", "min_by(time, %s)"},
	Min:       {reduce.Min, "min_value(%s)", "min(%s)"},
	MaxTime:   {reduce.Max | reduce.ExtremeTimes, "max_by(time, %s)", "max_by(time, %s)"},
	Max:       {reduce.Max, "max_value(%s)", "max_by(%[1]s, %[1]s)"},
	QuickMax:  {^reduce.Needs(0), "max_value(%s)", "max(%s)"},
	FirstTime: {reduce.First, "min_time(%s)", "first_by(time, %s)"},
	First:     {reduce.First, "first_value(%s)", "first(%s)"},
	LastTime:  {reduce.Last, "max_time(%s)", "last_by(time, %s)"},
	Last:      {reduce.Last, "last_value(%s)", "last(%s)"},
}

// PartsOf returns the columns that give the needs.
func PartsOf(needs reduce.Needs) []Part {
	// Without a count, the server reads from that end and stops at the first point.
	switch needs {
	case reduce.First:
		return []Part{FirstTime, First}
	case reduce.Last:
		return []Part{LastTime, Last}
	}
	var wanted []Part
	for part, spec := range parts {
		if needs&spec.needs == spec.needs {
			wanted = append(wanted, Part(part))
		}
	}
	return wanted
}

// Fingerprint holds the columns that the server answers from its file statistics alone.
var Fingerprint = []Part{Count, Sum, Min, QuickMax}

// Serves reports whether the server works out these needs rightly for fields of one kind.
func (s Source) Serves(needs reduce.Needs) bool {
	switch {
	case needs.Has(reduce.Ordered):
		return false // diff() runs on across devices, and is wrong when it is used twice.
	case needs.Has(reduce.Sum|reduce.Min|reduce.Max) && !s.Types[0].Numeric():
		return false
	case needs.Has(reduce.ExtremeTimes|reduce.Spread) && !s.Traits.ExtremeTimes:
		return false
	case s.OnRows && needs.Has(reduce.First|reduce.Last) && slices.ContainsFunc(s.Types, isText):
		return false // first_by and last_by fail on text that is grouped after a condition.
	case s.Model == iotdb.Tree && s.OnValues:
		return s.Traits.AcrossDevices && !needs.Has(reduce.ExtremeTimes) // min_by fails under a condition on values.
	default:
		return true
	}
}

func isText(t column.Type) bool { return !t.Countable() }

// Totals selects the parts of each field over a whole span.
func (s Source) Totals(wanted []Part, span Span) string {
	return s.grouped().statement(s.partColumns(wanted), span, nil, groupBy(len(s.Keys), 1))
}

// Even is buckets of one length, in milliseconds.
type Even struct{ Start, Length, Count int64 }

// Buckets selects the parts of each field for each bucket. span bounds the
// points, and the buckets are whole: 0.12 drops one that its end cuts.
func (s Source) Buckets(wanted []Part, span Span, run Even, ticks func(millis int64) int64) string {
	if s.Model == iotdb.Tree {
		return s.statement(s.partColumns(wanted), span, nil,
			fmt.Sprintf(" GROUP BY ([%d, %d), %dms)", ticks(run.Start), ticks(run.Start+run.Length*run.Count), run.Length))
	}
	bin := fmt.Sprintf("date_bin(%dms, %s, %d)", run.Length, s.time(), ticks(run.Start))
	return s.grouped().statement(append([]string{bin}, s.partColumns(wanted)...), span, nil, groupBy(len(s.Keys)+1, 1))
}

// grouped hides the keys in expressions under a condition on rows. Given plain
// tags, the server groups a table's rows as they stream by, and then fails, adds
// a group of nulls or splits a group wherever the condition empties a block.
func (s Source) grouped() Source {
	if s.OnRows {
		s.Keys = slices.Clone(s.Keys)
		for i, key := range s.Keys {
			s.Keys[i] = ComputedKey(key)
		}
	}
	return s
}

// ComputedKey writes a key of GROUP BY so that the server does not take it for a tag.
func ComputedKey(key string) string {
	return fmt.Sprintf("CASE WHEN %[1]s IS NOT NULL THEN %[1]s END", key)
}

func (s Source) partColumns(wanted []Part) []string {
	var columns []string
	for i, field := range s.Fields {
		for _, part := range wanted {
			form := parts[part].tree
			if s.Model == iotdb.Table {
				form = parts[part].table
			}
			if s.Model == iotdb.Table && !s.Types[i].Countable() && (part == First || part == Last) {
				// In some groupings, first and last give an empty text or crash.
				form = strings.Replace(form, "(%s)", "_by(%[1]s, %[1]s)", 1)
			}
			form = strings.Replace(form, "(time,", "("+strings.ReplaceAll(s.time(), "%", "%%")+",", 1)
			columns = append(columns, fmt.Sprintf(form, field))
		}
	}
	return columns
}

// groupBy groups by count columns, from the one at a position on.
func groupBy(count, first int) string {
	if count == 0 {
		return ""
	}
	positions := make([]string, count)
	for i := range positions {
		positions[i] = strconv.Itoa(first + i)
	}
	return " GROUP BY " + strings.Join(positions, ", ")
}

// ReadParts adds one row of a field's columns to bucket i. Under a condition on
// rows, the table model sends a bucket in several rows, one for each block that it read.
func ReadParts(b *reduce.Buckets, i int, wanted []Part, columns []column.Column, row int) {
	if columns[0].IsNull(row) {
		return
	}
	count := int64(1)
	if wanted[0] == Count {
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
		case Count:
		case Sum:
			sum = values.Number(row)
		case Variance:
			spread = values.Number(row) * float64(count)
		case MinTime, MaxTime, FirstTime, LastTime:
			at = values.Int64s[row]
		case Min, Max, First, Last:
			b.Offer(parts[part].needs, i, at, values, row)
		case QuickMax:
			b.Offer(reduce.Max, i, at, values, row)
		}
	}
	b.AddTotals(i, count, sum, spread)
}
