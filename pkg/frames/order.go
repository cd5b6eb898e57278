package frames

import (
	"cmp"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// SortKey orders the series of a result: by rank, by the pattern that matched them, by path or tags, and by column.
type SortKey struct {
	// Rank is the place that top has given the series.
	Rank    int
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
	// A series is large, so the indexes are sorted and each series is moved once.
	order := column.AllRows(len(series))
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(series[a].SortKey.Compare(series[b].SortKey, nulls), a-b) })
	copy(series, column.Pick(series, order))
}

// Compare is below 0 if the key comes before the other.
func (k SortKey) Compare(other SortKey, nulls NullOrder) int {
	if k.Rank != other.Rank || k.Pattern != other.Pattern {
		return cmp.Or(k.Rank-other.Rank, k.Pattern-other.Pattern)
	}
	return cmp.Or(slices.CompareFunc(k.Names, other.Names, nulls.compare), k.Column-other.Column)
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
