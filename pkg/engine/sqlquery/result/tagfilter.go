package result

import (
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// passesTag tests the series that one column is worked out from. If none has the tag, it counts as empty.
func (f Filter) passesTag(paths []sqltext.Path) bool {
	hasTag := false
	for _, path := range paths {
		passes, tagged := f.Tagged[path.String()]
		if tagged && !passes {
			return false
		}
		hasTag = hasTag || tagged
	}
	return hasTag || f.Matches("")
}

// addTag applies a filter on a series tag of the tree model. It returns the list of the outcome that the key belongs
// in.
func (s *LabelFilter) addTag(f Filter, dropped map[int]bool) *[]string {
	switch {
	case s.Last():
		s.tests = append(s.tests, rowTest{0, func(name string) bool { return f.passesTag(s.lastPaths(name)) }})
		return &s.Applied
	case s.shape.ByDevice:
		s.tagFilters = append(s.tagFilters, f)
		return &s.Applied
	}
	combines := func(v value) bool { return len(v.paths) == 0 || slices.ContainsFunc(v.paths, sqltext.Path.Wild) }
	if s.shape.Pools() || slices.ContainsFunc(s.values, combines) {
		return &s.Combined
	}
	for _, v := range s.values {
		if !f.passesTag(v.paths) {
			dropped[v.column] = true
		}
	}
	return &s.Applied
}

func (p Plan) lastPaths(name string) []sqltext.Path {
	for _, item := range p.shape.Items {
		if item.Alias == name {
			return p.itemPaths(item, p.shape.Prefixes...)
		}
	}
	return outline.Parse(p.shape.Dialect, name).FullPaths()
}

// itemPaths returns the series that a select item names below some prefixes.
func (p Plan) itemPaths(item outline.Item, prefixes ...sqltext.Path) []sqltext.Path {
	var paths []sqltext.Path
	for _, prefix := range prefixes {
		for _, suffix := range item.Suffixes() {
			paths = append(paths, slices.Concat(prefix, suffix))
		}
	}
	return paths
}

// excludes reports whether, under ALIGN BY DEVICE, a device's series in one column fails a filter on its tags.
func (p Plan) excludes(device string, v value) bool {
	if len(p.tagFilters) == 0 {
		return false
	}
	prefix, _ := sqltext.ParsePath(p.shape.Dialect, device)
	paths := p.itemPaths(v.item, prefix)
	return slices.ContainsFunc(p.tagFilters, func(f Filter) bool { return !f.passesTag(paths) })
}

// withoutExcluded makes the cells of excluded series null, and drops the rows that leaves without a value.
func (p Plan) withoutExcluded(block *iotdb.Block) *iotdb.Block {
	block = block.Take(column.AllRows(block.Len))
	kept := make([]bool, block.Len)
	for from := 0; from < block.Len; {
		to := block.Columns[0].RunEnd(from, block.Len)
		for _, v := range p.values {
			cells, excluded := &block.Columns[v.column], p.excludes(block.Columns[0].Text(from), v)
			if excluded && cells.Nulls == nil {
				cells.Nulls = make([]bool, block.Len)
			}
			for row := from; row < to; row++ {
				if excluded {
					cells.Nulls[row] = true
				}
				kept[row] = kept[row] || (!excluded && (v.keepsNulls || !cells.IsNull(row)))
			}
		}
		from = to
	}
	return block.Take(column.RowsWhere(block.Len, func(row int) bool { return kept[row] }))
}
