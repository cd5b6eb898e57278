package interpolate

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAConvertedTextExpandsAsTheOfficialOneDid(t *testing.T) {
	for _, sql := range []string{
		"select $ms * 2 from t where site in ($sites) and site = [[padded]] and v > $n and (${cond}) -- $none",
		"select $__to as at, $__from - 1h, 'cost$usd $site $__from' from t where time > $__from and v-$minus > 0",
		"select v from t where site in (${sites:sqlstring}) and v in (${pumps:csv}) and ($none)",
	} {
		scope := scopeFor("table µs", variables)
		want, err := scope.Official().Statements(sql)
		require.NoError(t, err)
		converted, err := FromOfficial(scope.dialect, sql)
		require.NoError(t, err)
		got, err := scope.Statements(converted)
		require.NoError(t, err, converted)
		assert.Equal(t, want[0].SQL, got[0].SQL, converted)
	}
}

func TestAConvertedPathSplitsItsValues(t *testing.T) {
	scope := scopeFor("tree", map[string][]string{"unit": {"north.p1"}, "device": {"root.a.b"}})
	for pattern, want := range map[string]string{
		"root.$unit.v": "root.north.p1.v", "root.`$unit`.v": "root.`north.p1`.v", "root.a.$device.v": "root.a.b.v",
		"root.cost$usd": "root.`cost$usd`",
	} {
		paths, err := scope.Paths(PathFromOfficial(pattern))
		require.NoError(t, err)
		assert.Equal(t, want, paths[0].String())
	}
}
