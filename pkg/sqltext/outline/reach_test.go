package outline

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

func reaches(t *testing.T, d sqltext.Dialect, sql string) bool {
	series, err := sqltext.ParsePath(d, "root.vault.door.code")
	require.NoError(t, err)
	r := ReachOf(d, sql)
	patterns := r.OtherPatterns()
	for _, prefix := range r.From {
		patterns = append(patterns, r.Patterns(prefix.Path)...)
	}
	return slices.ContainsFunc(patterns, func(pattern sqltext.Path) bool { return pattern.Match(series) })
}

func TestReach(t *testing.T) {
	for sql, want := range map[string]bool{
		"select temp from root.**":                                      false,
		"select count(*) from root.*":                                   false,
		"select temp * 2 from root.plant.**":                            false,
		"select plant.*.temp, avg(plant.**) as mean from root":          false,
		"select a + b from root.** where root.*.oven.temp > 1":          false,
		"select code from root.**":                                      true,
		"select co * from root.vault.door":                              true,
		"select **** from root.vault":                                   true,
		"select f('a' = *, temp) from root.vault.door":                  true,
		"select last from root.** order by `code`":                      true,
		"select code from root.va * . door":                             true,
		"select vault.door.code from root.*where, root":                 true,
		"select count(temp) from root.**having -count(code) < 0":        true,
		"select temp from root.plant.oven where `root`.*.door.code > 1": true,
	} {
		assert.Equal(t, want, reaches(t, sqltext.Tree, sql), sql)
	}
}

func TestReachOfPrefixPaths(t *testing.T) {
	assert.True(t, reaches(t, sqltext.Tree012, "select * from root"))
	assert.True(t, reaches(t, sqltext.Tree012, "select door from root.vault"))
	assert.True(t, reaches(t, sqltext.Tree012, "select v from root.plant where v>1&&root.vault.door.code>1"))
	assert.False(t, reaches(t, sqltext.Tree012, "select * from root.plant"))
}

func TestSeriesInClauses(t *testing.T) {
	for clauses, want := range map[string]bool{
		"where time >= 2024-01-01T00:00:00 and time < now() - 1h group by ([1, 9), 2s), tags(site) limit 5": false,
		"where v > 1": true, "where `1` > 1": true, "having count(*) > 1": true, "group by variation(v)": true,
	} {
		assert.Equal(t, want, ReachOf(sqltext.Tree, "select v from root.** "+clauses).SeriesInClauses, clauses)
	}
}
