package column

// CommonType returns a type that can hold the values of both.
func CommonType(a, b Type) Type {
	switch {
	case a == b:
		return a
	case a.Countable() && b.Countable():
		return Double
	default:
		return Text
	}
}

// As returns the values as a Double or a Text, or in their own type. A FLOAT becomes
// the decimal it was written as, so that a stored 0.1 does not cross a threshold of 0.1.
func (c *Column) As(t Type) Column {
	out := Column{Type: t, Nulls: c.Nulls}
	switch {
	case t == c.Type:
		return *c
	case t == Double:
		out.Float64s = make([]float64, c.Len())
		for i := range out.Float64s {
			out.Float64s[i] = c.Decimal(i)
		}
	case c.Type.Textual():
		out.Strings = c.Strings
	default:
		out.Strings = make([]string, c.Len())
		for i := range out.Strings {
			out.Strings[i] = c.Text(i)
		}
	}
	return out
}
