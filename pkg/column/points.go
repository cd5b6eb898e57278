package column

import (
	"cmp"
	"slices"
	"strings"
)

// Points is values with their times, which are in the server's ticks and ascending.
type Points struct {
	Times  []int64
	Values Column
}

// Len returns the number of rows.
func (p *Points) Len() int { return len(p.Times) }

// Slice returns rows [from, to) without copying them.
func (p *Points) Slice(from, to int) Points {
	return Points{p.Times[from:to:to], p.Values.Slice(from, to)}
}

// Take returns a copy of the given rows.
func (p *Points) Take(rows []int) Points { return Points{Pick(p.Times, rows), p.Values.Take(rows)} }

// Append copies rows [from, to) of src. Points without rows take its type.
func (p *Points) Append(src *Points, from, to int) {
	if from == to {
		return
	}
	p.Values.Type = src.Values.Type
	p.Times = Extend(p.Times, src.Times[from:to])
	p.Values.Append(&src.Values, from, to)
}

// AppendRow copies one value to a time. It copies a text too, since a decoded one shares the memory of its whole block.
func (p *Points) AppendRow(t int64, values *Column, row int) {
	p.Values.Type = values.Type
	p.Times = append(p.Times, t)
	p.Values.Append(values, row, row+1)
	p.Values.CloneText(p.Len()-1, p.Len())
}

// AppendNull adds a null at a time.
func (p *Points) AppendNull(t int64) {
	p.Times = append(p.Times, t)
	p.Values.AppendNull()
}

// AppendRunEnds is Append for those who need only the changes: of each run of one value, it keeps the first and the
// last row. It returns the rows and the bytes of text that it has added.
func (p *Points) AppendRunEnds(src *Points, from, to int) (rows, text int) {
	before := p.Len()
	add := func(row int) {
		last := p.Len() - 1
		if last > 0 && p.Values.SameOrNull(last, &src.Values, row) && p.Values.SameOrNull(last-1, &src.Values, row) {
			p.Times[last] = src.Times[row]
		} else {
			p.AppendRow(src.Times[row], &src.Values, row)
		}
	}
	for end := 0; from < to; from = end {
		end = src.Values.RunEnd(from, to)
		if add(from); end-1 > from {
			add(end - 1)
		}
	}
	return p.Len() - before, p.Values.TextSize(before, p.Len())
}

// Search returns the first row from row on whose time is not before t.
func (p *Points) Search(row int, t int64) int {
	// Most searches end within a few rows.
	for near := min(row+4, len(p.Times)); row < near; row++ {
		if p.Times[row] >= t {
			return row
		}
	}
	found, _ := slices.BinarySearch(p.Times[row:], t)
	return row + found
}

// WithoutNulls returns the rows that have a value.
func (p *Points) WithoutNulls() Points {
	if !slices.Contains(p.Values.Nulls, true) {
		return *p
	}
	return p.Take(RowsWhere(p.Len(), func(row int) bool { return !p.Values.Nulls[row] }))
}

// Sorted returns the points in order of time. Those at one time keep their order.
func (p *Points) Sorted() Points {
	if slices.IsSorted(p.Times) {
		return *p
	}
	rows := AllRows(p.Len())
	slices.SortFunc(rows, func(a, b int) int { return cmp.Or(cmp.Compare(p.Times[a], p.Times[b]), a-b) })
	return p.Take(rows)
}

// CloneText gives the texts of rows [from, to) memory of their own.
func (c *Column) CloneText(from, to int) {
	for i, text := range part(c.Strings, from, to) {
		c.Strings[from+i] = strings.Clone(text)
	}
}

// Has reports whether row i holds a value: it is neither null nor NaN.
func (c *Column) Has(i int) bool { return !c.IsNull(i) && !c.IsNaN(i) }

// Union returns the times that are in either of two ascending lists. It may return one of the two.
func Union(a, b []int64) []int64 {
	if len(a) == 0 {
		return b
	}
	if len(b) == 0 || slices.Equal(a, b) {
		return a
	}
	both := make([]int64, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		next := min(a[0], b[0])
		if both = append(both, next); a[0] == next {
			a = a[1:]
		}
		if b[0] == next {
			b = b[1:]
		}
	}
	return append(append(both, a...), b...)
}

// Distinct returns the points in order of time, with one of equal rows at one time. Different ones all stay.
func (p *Points) Distinct() Points {
	all := p.Sorted()
	return all.Take(RowsWhere(all.Len(), func(row int) bool {
		for before := row - 1; before >= 0 && all.Times[before] == all.Times[row]; before-- {
			if all.Values.SameOrNull(before, &all.Values, row) {
				return false
			}
		}
		return true
	}))
}

// OnLine returns the value at a time on the straight line between the first points of two series.
func OnLine(left, right *Points, at int64) float64 {
	from, to := left.Values.Decimal(0), right.Values.Decimal(0)
	return RoundedSum(from+(to-from)*Distance(left.Times[0], at)/Distance(left.Times[0], right.Times[0]), 2)
}
