package frames

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

func TestSeriesSortByPatternThenNamesThenColumn(t *testing.T) {
	for nulls, want := range map[NullOrder]string{NullsFirst: "null a0 a1 b late", NullsLast: "a0 a1 b null late"} {
		series := []Series{
			{Name: "late", SortKey: SortKey{Pattern: 1, Names: []*string{new("a")}}},
			{Name: "b", SortKey: SortKey{Names: []*string{new("b")}}},
			{Name: "a1", SortKey: SortKey{Names: []*string{new("a")}, Column: 1}},
			{Name: "null", SortKey: SortKey{Names: []*string{nil}}},
			{Name: "a0", SortKey: SortKey{Names: []*string{new("a")}}},
		}
		Sort(series, nulls)
		var names []string
		for _, one := range series {
			names = append(names, one.Name)
		}
		assert.Equal(t, want, strings.Join(names, " "))
	}
}

func TestMultiLeavesItsCallersTimesAlone(t *testing.T) {
	times, values := []int64{1, 2}, column.Column{Type: column.Int32, Int32s: []int32{5, 6}}
	result := Style{Clock: millis}.Multi([]Series{{Times: times, Values: values}, {Times: times[1:], Values: values.Slice(1, 2)}})
	assert.Equal(t, []int64{1, 2}, times)
	assert.Equal(t, []int64{2_000_000}, result[1].Fields[0].Values.Int64s)
}
