package filter

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

func TestAFilterMeansTheSameAsATestAndAsSQL(t *testing.T) {
	for _, c := range []struct {
		operator        string
		values          []string
		columnType      column.Type
		sql             string
		passes, refuses []string
	}{
		{"=", []string{"o'b"}, column.String, `("k" = 'o''b')`, []string{"o'b"}, []string{"", "O'B"}},
		{"!=|", []string{"b", "a"}, column.String, `("k" IS NULL OR "k" NOT IN ('b', 'a'))`, []string{"", "c"}, []string{"a", "b"}},
		{"=~", []string{"^n"}, column.String, `(regexp_like("k", '(?s:.*)(?:^n)(?s:.*)'))`, []string{"north"}, []string{"on"}},
		{"<=", []string{"9"}, column.Double, `("k" <= 9)`, []string{"9", "-10"}, []string{"10", ""}},
		{"<", []string{"1.5"}, column.Int32, `("k" <= 1)`, []string{"1"}, []string{"2"}},
		{">", []string{"3000000000"}, column.Int32, `("k" > 2147483647)`, nil, []string{"2147483647"}},
		{"=|", nil, column.String, `("k" IS NULL AND "k" IS NOT NULL)`, nil, []string{"", "a"}},
		{"!=|", nil, column.String, `("k" IS NULL OR "k" IS NOT NULL)`, []string{"", "a"}, nil},
	} {
		f, err := New(sqltext.Table, "k", c.operator, c.values)
		require.NoError(t, err)
		condition, err := f.OnColumn(c.columnType)
		require.NoError(t, err)
		assert.Equal(t, c.sql, condition.SQL)
		for _, value := range slices.Concat(c.passes, c.refuses) {
			assert.Equal(t, slices.Contains(c.passes, value), f.Matches(value), "%s on %q", c.sql, value)
		}
	}
}

func TestADeviceMatchesWithoutItsBackticks(t *testing.T) {
	for operator, want := range map[string]bool{"=": true, "!=": false} {
		f, err := New(sqltext.Tree, "device", operator, []string{"root.a.p-1"})
		require.NoError(t, err)
		assert.Equal(t, want, f.Matches("root.a.`p-1`"))
	}
}

func TestAFaultyFilterNamesItsKey(t *testing.T) {
	_, err := New(sqltext.Tree, "area", "=~", []string{"("})
	assert.ErrorContains(t, err, "The filter on area is not a regular expression")
	f, err := New(sqltext.Tree, "temp", ">", []string{"hot"})
	require.NoError(t, err)
	_, err = f.OnColumn(column.Double)
	assert.ErrorContains(t, err, `The filter on temp needs a number, not "hot"`)
}
