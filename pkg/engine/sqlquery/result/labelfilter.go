package result

import (
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Filter tests the value of one label.
type Filter struct {
	filter.Filter
	// Tagged holds the tree model's series that have the key as a tag, by path, and whether each passes.
	Tagged map[string]bool
}

// LabelFilter applies the dashboard's filters to a result: it drops the columns and
// the rows whose labels fail one. The tree model has no condition on a label.
type LabelFilter struct {
	// Plan is for what passes.
	Plan
	Outcome

	// columns holds those that stay. It is nil for all.
	columns []int
	tests   []rowTest
}

// Outcome sorts the keys of the filters by what became of them.
type Outcome struct {
	Applied []string
	// Ignored holds those that the result lacks, and Combined those that would split a column made of several series.
	Ignored, Combined []string
}

type rowTest struct {
	column  int
	matches func(cell string) bool
}

// NewLabelFilter prepares the filters for a planned result.
func NewLabelFilter(plan Plan, filters []Filter) *LabelFilter {
	s := &LabelFilter{Plan: plan}
	dropped := plan.repeatedLevels()
	for _, f := range filters {
		if keys := s.add(f, dropped); len(plan.Names) > 0 && !slices.Contains(*keys, f.Key) {
			*keys = append(*keys, f.Key)
		}
	}
	if len(dropped) > 0 {
		s.drop(dropped)
	}
	return s
}

// repeatedLevels returns the columns that repeat an earlier one: GROUP BY LEVEL sends a level again for each path of
// FROM that lies in it.
func (p Plan) repeatedLevels() map[int]bool {
	repeated := map[int]bool{}
	if !p.shape.Level {
		return repeated
	}
	aliases, seen := map[string]int{}, map[string]int{}
	for _, item := range p.shape.Items {
		aliases[item.Alias]++
	}
	for i, name := range p.Names {
		if seen[name]++; seen[name] > max(1, aliases[name]) {
			repeated[i] = true
		}
	}
	return repeated
}

// add returns the list of the outcome that the filter's key belongs in.
func (s *LabelFilter) add(f Filter, dropped map[int]bool) *[]string {
	if f.Key == frames.DeviceColumn && f.Tagged == nil && s.shape.Dialect != sqltext.Table {
		f.Key = frames.DeviceLabel // From a click on a table's cell.
	}
	pathKey := s.shape.Select && s.shape.Dialect != sqltext.Table &&
		(f.Key == frames.DeviceLabel || f.Key == frames.MeasurementLabel)
	if pathKey && s.Last() {
		s.tests = append(s.tests, rowTest{0, func(name string) bool { return f.Matches(labelOf(s.lastSeries(name), f.Key)) }})
		return &s.Applied
	}
	for _, k := range s.keys {
		if !strings.EqualFold(k.label, f.Key) {
			continue
		}
		matches := f.Matches
		if s.shape.Dialect == sqltext.Table && s.Types[k.column].Textual() {
			matches = f.MatchesText
		}
		if k.column < s.shape.Tags {
			matches = func(tag string) bool { return f.Matches(tagValue(tag)) }
		}
		if k.device {
			matches = func(device string) bool {
				path, err := sqltext.ParsePath(s.shape.Dialect, device)
				return err == nil && f.Matches(path.String())
			}
		}
		s.tests = append(s.tests, rowTest{k.column, matches})
		return &s.Applied
	}
	switch {
	case f.Tagged != nil:
		return s.addTag(f, dropped)
	case !pathKey:
		return &s.Ignored
	}
	outcome := &s.Ignored
	for _, v := range s.values {
		labels, known := s.labelsBehind(v, f.Key)
		passing := slices.DeleteFunc(slices.Clone(labels), func(label string) bool { return !f.Matches(label) })
		switch {
		case !known || (len(passing) > 0 && len(passing) < len(labels)):
			return &s.Combined
		case len(labels) > 0:
			outcome, dropped[v.column] = &s.Applied, dropped[v.column] || len(passing) == 0
		}
	}
	return outcome
}

// labelsBehind returns the device or the measurement of each series that a column is worked out from, if the
// column's name tells.
func (p Plan) labelsBehind(v value, key string) (labels []string, known bool) {
	if key == frames.MeasurementLabel {
		// Before 1.0, the name of a level has no measurement.
		hidden := p.shape.Pools() && (v.item.Wild() || p.shape.Dialect != sqltext.Tree)
		return []string{v.series.Measurement}, !hidden
	}
	for _, path := range v.paths {
		device := path[:len(path)-1]
		if device.Wild() {
			return nil, false
		}
		labels = append(labels, device.String())
	}
	return labels, !p.shape.Pools()
}

func labelOf(series frames.Series, key string) string {
	if key == frames.MeasurementLabel {
		return series.Measurement
	}
	return series.Labels[key]
}

// drop takes value columns out of the plan. Keys lead a tree result, so theirs keep their places.
func (s *LabelFilter) drop(dropped map[int]bool) {
	before := s.Plan
	s.Names, s.Types, s.values, s.columns = nil, nil, nil, []int{}
	place, gone := map[int]int{}, map[string]bool{}
	for i, name := range before.Names {
		// A series that came twice has one value in the plan.
		if gone[name] = gone[name] || dropped[i]; !gone[name] {
			place[i] = len(s.columns)
			s.Names, s.Types, s.columns = append(s.Names, name), append(s.Types, before.Types[i]), append(s.columns, i)
		}
	}
	for _, v := range before.values {
		if to, kept := place[v.column]; kept {
			v.column = to
			s.values = append(s.values, v)
		}
	}
}

// Apply returns what is left of a block.
func (s *LabelFilter) Apply(block *iotdb.Block) *iotdb.Block {
	for _, test := range s.tests {
		cells, passes := &block.Columns[test.column], false
		block = block.Take(column.RowsWhere(block.Len, func(row int) bool {
			if row == 0 || !cells.Same(row, cells, row-1) {
				passes = test.matches(cells.Text(row))
			}
			return passes
		}))
	}
	if s.columns != nil {
		block = s.narrowed(block)
	}
	if s.tagFilters != nil {
		block = s.withoutExcluded(block)
	}
	return s.withTimestamps(block)
}

func (s *LabelFilter) narrowed(block *iotdb.Block) *iotdb.Block {
	narrow := &iotdb.Block{Len: block.Len, Times: block.Times, Columns: make([]column.Column, len(s.columns))}
	for i, from := range s.columns {
		narrow.Columns[i] = block.Columns[from]
	}
	// Rows that only the dropped series had a value in go with them.
	return narrow.Take(column.RowsWhere(narrow.Len, func(row int) bool {
		return slices.ContainsFunc(s.values, func(v value) bool {
			return v.keepsNulls || !narrow.Columns[v.column].IsNull(row)
		})
	}))
}
