package official

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/sqlquery/result"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// longResult is a table result as the official plugin saw it: the first TIMESTAMP is
// the time, and text tells the series apart.
type longResult struct {
	*result.Rows
	// time is -1 where there is none.
	time           int
	labels, values []int
}

func newLongResult(rows *result.Rows) longResult {
	l := longResult{Rows: rows, time: slices.Index(rows.Types, column.Timestamp)}
	for i, t := range rows.Types {
		if t.Textual() || t == column.Blob || t == column.Date {
			l.labels = append(l.labels, i)
		} else if i != l.time {
			l.values = append(l.values, i)
		}
	}
	return l
}

// hasOnlyNulls reports whether there are value columns, and no value in them.
func (l longResult) hasOnlyNulls() bool {
	hasValue := func(i int) bool { return l.Columns[i].Nulls == nil || slices.Contains(l.Columns[i].Nulls, false) }
	return len(l.values) > 0 && !slices.ContainsFunc(l.values, hasValue)
}

// series numbers the combinations of labels, and returns each row's number and each number's first row.
func (l longResult) series() (ofRow, firstRows []int) {
	ofRow = make([]int, l.Len)
	numbers := map[string]int{}
	var key []byte
	for row := range ofRow {
		key = key[:0]
		for _, i := range l.labels {
			key = l.Columns[i].AppendKey(key, row)
		}
		number, seen := numbers[string(key)]
		if !seen {
			number, numbers[string(key)] = len(firstRows), len(firstRows)
			firstRows = append(firstRows, row)
		}
		ofRow[row] = number
	}
	return ofRow, firstRows
}

// Frame returns a table result in the query's format. Time series are one wide
// frame, which can be far larger than the rows: reserve may refuse its cells.
func (t *Table) Frame(rows *result.Rows, clock frames.Clock, reserve func(values int64) error) (*frames.Frame, error) {
	l := newLongResult(rows)
	if (rows.Len == 0 || l.hasOnlyNulls()) && !t.AsTable() {
		return frames.NoData()[0], nil
	}
	if t.AsTable() || l.time < 0 || len(l.values) == 0 || slices.Contains(l.Columns[l.time].Nulls, true) {
		frame := rows.Table(clock)
		frame.Name = frameName
		return frame, nil
	}
	ofRow, firstRows := l.series()
	if err := limits.CheckSeries(len(firstRows) * len(l.values)); err != nil {
		return nil, err
	}
	times, places := l.align(ofRow, len(firstRows))
	cells := int64(len(times)) * int64(len(firstRows)*len(l.values))
	if err := reserve(max(0, cells-int64(rows.Len*len(rows.Names)))); err != nil {
		return nil, err
	}
	bySeries := make([][]int, len(firstRows))
	for row, n := range ofRow {
		bySeries[n] = append(bySeries[n], row)
	}
	var fields []frames.Field
	picks := make([]int, len(times))
	for n, own := range bySeries {
		for i := range picks {
			picks[i] = -1
		}
		for _, row := range own {
			picks[places[row]] = row
		}
		for _, i := range l.values {
			field := clock.Field(l.Names[i], l.Columns[i].Take(picks))
			field.Labels = l.labelsOf(firstRows[n])
			if t.LegendFormat != "" {
				field.Config = &data.FieldConfig{DisplayNameFromDS: legend(t.LegendFormat, field.Labels)}
			}
			fields = append(fields, field)
		}
	}
	if len(l.labels) > 0 {
		slices.SortStableFunc(fields, func(a, b frames.Field) int {
			return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Labels.String(), b.Labels.String()))
		})
	}
	frame := frames.Typed(data.FrameTypeTimeSeriesWide, slices.Insert(fields, 0, clock.TimeField(l.Names[l.time], times))...)
	frame.Name = frameName
	return frame, nil
}

// align returns the wide frame's times and each row's place among them. A time
// that one series has twice comes twice, so that no value is lost.
func (l longResult) align(ofRow []int, series int) (times []int64, places []int) {
	stamps, order := l.Columns[l.time].Int64s, column.AllRows(l.Len)
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(stamps[a], stamps[b]), a-b) })
	places = make([]int, l.Len)
	next, first := make([]int, series), 0
	for i, row := range order {
		if i > 0 && stamps[row] != stamps[order[i-1]] {
			first = len(times)
		}
		places[row] = max(first, next[ofRow[row]])
		next[ofRow[row]] = places[row] + 1
		if places[row] == len(times) {
			times = append(times, stamps[row])
		}
	}
	return times, places
}

func (l longResult) labelsOf(row int) data.Labels {
	labels := data.Labels{}
	for _, i := range l.labels {
		if !l.Columns[i].IsNull(row) {
			labels[l.Names[i]] = l.Columns[i].Text(row)
		}
	}
	return labels
}

var (
	placeholder = regexp.MustCompile(`\{\{\s*([^{}]+?)\s*\}\}`)
	capital     = regexp.MustCompile(`[A-Z]`)
)

// legend fills in a legendFormat. Dashboards that came from Prometheus name a
// label as it was there, not as its column; one that is missing shows its name.
func legend(format string, labels data.Labels) string {
	return placeholder.ReplaceAllStringFunc(format, func(match string) string {
		key := placeholder.FindStringSubmatch(match)[1]
		snake := strings.ToLower(capital.ReplaceAllString(key, "_$0"))
		return cmp.Or(labels[key], labels[snake], labels[strings.ToLower(key)], labels["label_"+key], labels[key+"_name"],
			labels["source_"+key], key)
	})
}
