package column

// Less reports whether row i is below row j of another column. Neither may be null.
func (c *Column) Less(i int, other *Column, j int) bool {
	switch {
	case c.Type == Double && other.Type == Double:
		return c.Float64s[i] < other.Float64s[j]
	case c.Type == Int64 && other.Type == Int64:
		return c.Int64s[i] < other.Int64s[j]
	case c.Type.Countable():
		return c.Number(i) < other.Number(j)
	}
	return c.Text(i) < other.Text(j)
}

// SameOrNull reports whether two rows have the same value, or are both null.
func (c *Column) SameOrNull(i int, other *Column, j int) bool {
	return c.IsNull(i) == other.IsNull(j) && (c.IsNull(i) || c.Same(i, other, j))
}

// Minus subtracts row j of another column from row i. It uses whole integers, and the decimal that a FLOAT was written as.
func (c *Column) Minus(i int, other *Column, j int) float64 {
	if c.Type == Int64 && other.Type == Int64 {
		return Distance(other.Int64s[j], c.Int64s[i])
	}
	return Add(c.Decimal(i), -other.Decimal(j))
}

// Extremes returns the first of the rows [from, to) with the lowest value, and the first with the highest.
func (c *Column) Extremes(from, to int) (lowest, highest int) {
	lowest, highest = from, from
	for row := from + 1; row < to; row++ {
		if c.Less(row, c, lowest) {
			lowest = row
		} else if c.Less(highest, c, row) {
			highest = row
		}
	}
	return lowest, highest
}

// NextChange returns the first row after the given one in which some column differs from it, or else end.
func NextChange(columns []Column, row, end int) int {
	if len(columns) == 1 {
		return columns[0].RunEnd(row, end)
	}
	next := row + 1
	for ; next < end; next++ {
		for i := range columns {
			if !columns[i].SameOrNull(next, &columns[i], row) {
				return next
			}
		}
	}
	return next
}

// RowsWithValues returns the rows in which some column is not null.
func RowsWithValues(columns []Column) []int {
	return RowsWhere(columns[0].Len(), func(row int) bool {
		for i := range columns {
			if !columns[i].IsNull(row) {
				return true
			}
		}
		return false
	})
}
