package column

import "slices"

// Nulls returns a column of n null rows, for Set to fill in.
func Nulls(t Type, n int) Column {
	c := Column{Type: t, Nulls: slices.Repeat([]bool{true}, n)}
	switch t {
	case Boolean, Unknown:
		c.Bools = make([]bool, n)
	case Int32, Date:
		c.Int32s = make([]int32, n)
	case Int64, Timestamp:
		c.Int64s = make([]int64, n)
	case Float:
		c.Float32s = make([]float32, n)
	case Double:
		c.Float64s = make([]float64, n)
	default:
		c.Strings = make([]string, n)
	}
	return c
}

// Set copies row j of src, which is not null, into row i of a column from Nulls.
// The types must be the same, except that a Double or a text takes any.
func (c *Column) Set(i int, src *Column, j int) {
	c.Nulls[i] = false
	switch c.Type {
	case Boolean, Unknown:
		c.Bools[i] = src.Bools[j]
	case Int32, Date:
		c.Int32s[i] = src.Int32s[j]
	case Int64, Timestamp:
		c.Int64s[i] = src.Int64s[j]
	case Float:
		c.Float32s[i] = src.Float32s[j]
	case Double:
		if src.Type == Double {
			c.Float64s[i] = src.Float64s[j]
		} else {
			c.Float64s[i] = src.Decimal(j)
		}
	case Blob:
		c.Strings[i] = src.Strings[j]
	default:
		c.Strings[i] = src.Text(j)
	}
}

// SetOrNull copies row j of src, which may be null, into row i. It copies a text, since a decoded one shares the memory
// of its whole block.
func (c *Column) SetOrNull(i int, src *Column, j int) {
	if src.IsNull(j) {
		c.Nulls[i] = true
		return
	}
	c.Set(i, src, j)
	c.CloneText(i, i+1)
}
