package frames

import (
	"cmp"
	"slices"
	"strings"
)

// SortKey orders the series of a result: by the pattern that matched them, then by path or tags, then by column.
type SortKey struct {
	Pattern int
	// Names holds a path's nodes, or the values of tags with nil for a null.
	Names  []*string
	Column int
}

// NullOrder says where the series with a null tag go.
type NullOrder int

// The builder puts nulls first and SQL puts them last. A panel's colours follow the order, so neither can change.
const (
	NullsFirst NullOrder = -1
	NullsLast  NullOrder = 1
)

// Sort orders series by their keys. Those with equal keys keep their order.
func Sort(series []Series, nulls NullOrder) {
	slices.SortStableFunc(series, func(a, b Series) int {
		x, y := a.SortKey, b.SortKey
		return cmp.Or(x.Pattern-y.Pattern, slices.CompareFunc(x.Names, y.Names, nulls.compare), x.Column-y.Column)
	})
}

func (o NullOrder) compare(a, b *string) int {
	switch {
	case a == nil && b == nil:
		return 0
	case a == nil:
		return int(o)
	case b == nil:
		return -int(o)
	}
	return strings.Compare(*a, *b)
}
