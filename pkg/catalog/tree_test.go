package catalog

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/seeded"
)

const (
	oven   = "root.lab.oven.temp"
	belt   = "root.plant.line.belt.speed"
	state2 = "root.plant.pump2.state"
	temp2  = "root.plant.pump2.temp"
	temp10 = "root.plant.pump10.temp"
	cpu    = "root.__system.metric.cpu"
)

func catalogOn(t *testing.T, version string, script func(scripted.Request) scripted.Reply) (Catalog, *scripted.Server) {
	client, server := offline.Client(t, scripted.Release{Version: version}, script)
	traits, err := client.Traits(t.Context())
	require.NoError(t, err)
	return New(client, traits), server
}

func catalogOf(t *testing.T, tree scripted.Tree) Catalog {
	c, _ := catalogOn(t, "", tree.Or(scripted.Plant))
	return c
}

func onEachRelease(t *testing.T, check func(t *testing.T, c Catalog)) {
	for _, version := range []string{"0.12.0", "0.13.3", "1.0.1", "2.0.1"} {
		t.Run(version, func(t *testing.T) {
			tree := scripted.Factory()
			tree.Prefixes = version == "0.12.0"
			c, _ := catalogOn(t, version, tree.Or(scripted.Plant))
			check(t, c)
		})
	}
}

// patterns reads paths with spaces between them.
func patterns(texts string) (all []sqltext.Path) {
	for text := range strings.FieldsSeq(texts) {
		var path sqltext.Path
		for name := range strings.SplitSeq(text, ".") {
			path = append(path, sqltext.Node{Name: name, Wild: strings.Contains(name, "*")})
		}
		all = append(all, path)
	}
	return all
}

func pathsOf(all []Series) (paths []string) {
	for _, series := range all {
		paths = append(paths, series.Path.String())
	}
	return paths
}

func kindsOf(nodes []Node) (kinds []string) {
	for _, node := range nodes {
		kinds = append(kinds, string(node.Kind)+" "+node.Name())
	}
	return kinds
}

func manyDevices(n int) (tree scripted.Tree) {
	for i := range n {
		tree.Series = append(tree.Series, scripted.Series{Path: fmt.Sprintf("root.plant.d%d.v", i), At: int64(i)})
	}
	return tree
}

func TestAPatternMatchesTheSameSeriesOnEveryRelease(t *testing.T) {
	onEachRelease(t, func(t *testing.T, c Catalog) {
		for texts, want := range map[string][]string{
			"root.plant.*.temp":                    {temp2, temp10},
			"root.plant.*.*":                       {state2, temp2, temp10},
			"root.plant.pump2":                     nil,
			"root.plant.*10.temp":                  {temp10},
			"root.plant.pump-*.temp":               nil,
			"root.**.temp":                         {oven, temp2, temp10},
			"root.plant.pump2.**.temp":             nil,
			"root.plant.*.heat":                    {temp2},
			"root.plant.pump2.* root.plant.*.temp": {state2, temp2, temp10},
			"root.**":                              {oven, belt, state2, temp2, temp10},
			"root.__system.** root.__audit.log.user root.*.users.digest": nil,
			"root.__system.metric.*":                                     {cpu},
			"root.*.metric.cpu root.__system.*.cpu":                      nil,
		} {
			found, err := c.MatchAll(t.Context(), patterns(texts), 100)
			require.NoError(t, err, texts)
			assert.Equal(t, want, pathsOf(found.Items), texts)
			assert.False(t, found.Partial, texts)
		}
	})
}

func TestHiddenSeriesDoNotUseUpALimit(t *testing.T) {
	onEachRelease(t, func(t *testing.T, c Catalog) {
		for limit := 1; limit <= 6; limit++ {
			found, err := c.MatchAll(t.Context(), patterns("root.**"), limit)
			require.NoError(t, err)
			assert.Len(t, found.Items, min(limit, 5))
			assert.Equal(t, limit < 5, found.Partial, limit)

			devices, err := c.Devices(t.Context(), Everything(), limit)
			require.NoError(t, err)
			assert.Len(t, devices.Items, min(limit, 4))
			assert.Equal(t, limit < 4, devices.Partial, limit)
		}
	})
}

func TestChildrenAreBranchesAndThenSeries(t *testing.T) {
	onEachRelease(t, func(t *testing.T, c Catalog) {
		for parent, want := range map[string][]string{
			"root":                 {"branch lab", "branch plant"},
			"root.plant":           {"branch line", "device pump2", "device pump10"},
			"root.plant.pump2":     {"series state", "series temp"},
			"root.plant.*ump1*":    {"series temp"},
			"root.**.line":         {"device belt"},
			"root.__system":        nil,
			"root.__system.users":  nil,
			"root.__system.metric": {"series cpu"},
		} {
			nodes, err := c.Children(t.Context(), patterns(parent)[0])
			require.NoError(t, err, parent)
			assert.Equal(t, want, kindsOf(nodes), parent)
		}
	})
}

func TestDevicesAreFoundByTheirSeriesWhereTheServerCannotListThem(t *testing.T) {
	script := scripted.Factory().Or(scripted.Plant)
	c, _ := catalogOn(t, "", func(request scripted.Request) scripted.Reply {
		if strings.HasPrefix(request.SQL, "SHOW DEVICES") {
			return scripted.Reply{Status: 701, Message: "root is not a legal path"}
		}
		return script(request)
	})
	devices, err := c.Devices(t.Context(), patterns("root.*.*")[0], 10)
	require.NoError(t, err)
	assert.Equal(t, []string{"device oven", "device pump2", "device pump10"}, kindsOf(devices.Items))
}

func TestASearchNeedsEveryWordInThePathTheAliasOrTheDescription(t *testing.T) {
	onEachRelease(t, func(t *testing.T, c Catalog) {
		for text, want := range map[string][]string{
			"TEMP pump":    {temp2, temp10},
			"pump*state":   {state2},
			"heat":         {temp2},
			"bearing pump": {temp2},
			"north":        nil,
			"digest":       nil,
			"oven belt":    nil,
		} {
			found, err := c.Search(t.Context(), text, 10, true)
			require.NoError(t, err, text)
			assert.Equal(t, want, pathsOf(found.Items), text)
		}
	})
}

func TestAQuickSearchFindsAnAliasAndIsNotUsedUpByHiddenSeries(t *testing.T) {
	c := catalogOf(t, scripted.Factory())
	found, err := c.Search(t.Context(), "heat", 10, false)
	require.NoError(t, err)
	assert.Equal(t, []string{temp2}, pathsOf(found.Items))

	found, err = c.Search(t.Context(), "root", 1, false)
	require.NoError(t, err)
	assert.Equal(t, []string{oven}, pathsOf(found.Items))
	assert.True(t, found.Partial)
}

func TestACountTakesEachVisibleSeriesOnce(t *testing.T) {
	summary, err := catalogOf(t, scripted.Factory()).Count(t.Context(), patterns("root.** root.plant.*.temp"))
	require.NoError(t, err)
	assert.Equal(t, Summary{Count: 5, Types: []column.Type{column.Int32, column.Double, column.Text}}, summary)

	large := scripted.Factory()
	large.Series = append(large.Series, manyDevices(1500).Series...)
	summary, err = catalogOf(t, large).Count(t.Context(), patterns("root.**"))
	require.NoError(t, err)
	assert.Equal(t, Summary{Count: 1505}, summary)
}

func TestARangeKeepsTheSeriesWithAPointInIt(t *testing.T) {
	selection := Selection{Patterns: patterns("root.**"), Within: &query.Range{From: 8, To: 600}}
	found, err := catalogOf(t, manyDevices(700)).Select(t.Context(), selection, 1000)
	require.NoError(t, err)
	require.Len(t, found.Items, 593, "more than one statement names, with both ends included")
	assert.Equal(t, "root.plant.d8.v", found.Items[0].Path.String())
}

func TestManyPatternsAreMatchedInOneStatementAndEachGetsItsOwnSeries(t *testing.T) {
	c, server := catalogOn(t, "", manyDevices(50).Or(scripted.Plant))
	var all []sqltext.Path
	for i := 20; i < 60; i++ {
		all = append(all, patterns(fmt.Sprintf("root.plant.d%d.v", i))...)
	}
	matched, err := c.MatchTogether(t.Context(), all)
	require.NoError(t, err)
	assert.Len(t, server.Requests("SHOW TIMESERIES"), 1)
	require.Len(t, matched, 40)
	for i, pattern := range all {
		var want []string
		if i < 30 {
			want = []string{pattern.String()}
		}
		assert.Equal(t, want, pathsOf(matched[pattern.String()]))
	}

	matched, err = catalogOf(t, manyDevices(900)).MatchTogether(t.Context(), all)
	require.NoError(t, err)
	assert.Empty(t, matched, "a listing that was cut off proves nothing about a pattern")
}

func TestAdHocFiltersOfferTheLabelsOfVisibleSeries(t *testing.T) {
	c := catalogOf(t, scripted.Factory())
	keys, err := c.LabelKeys(t.Context(), patterns("root.**"))
	require.NoError(t, err)
	assert.Equal(t, []string{"device", "measurement", "area"}, keys.Items)

	for _, one := range []struct {
		key, contains string
		within        *query.Range
		want          List[string]
	}{
		{"area", "", nil, List[string]{Items: []string{"north", "south"}}},
		{"area", "OU", nil, List[string]{Items: []string{"south"}}},
		{"area", "", &query.Range{To: 10_000}, List[string]{Items: []string{"north"}}},
		{"measurement", "", nil, List[string]{Items: []string{"speed", "state"}, Partial: true}},
		{"Device", "oven", nil, List[string]{Items: []string{"root.lab.oven"}}},
		{"secret", "", nil, List[string]{}},
	} {
		values, err := c.LabelValues(t.Context(), Selection{Patterns: patterns("root.**"), Within: one.within}, one.key, one.contains, 2)
		require.NoError(t, err)
		assert.Equal(t, one.want, values, one.key)
	}
}

func TestAFilterOnATagAlsoJudgesTheSeriesListedBeforeTheTagIsSeen(t *testing.T) {
	c := catalogOf(t, scripted.Factory())
	north, err := filter.New(sqltext.Tree, "area", "=", []string{"north"})
	require.NoError(t, err)
	for _, limit := range []int{1, 100} {
		found, err := NewSeriesFilters([]filter.Filter{north}).List(limit, func(keep func(Series) bool) ([]Series, error) {
			return c.MatchIf(t.Context(), Everything(), limit+1, keep)
		})
		require.NoError(t, err)
		assert.Equal(t, []string{temp2}, pathsOf(found), limit)
	}
}

func TestNarrowingAPatternToItsDatabasesKeepsWhatItMatches(t *testing.T) {
	pathOf := func(nodes ...string) *rapid.Generator[sqltext.Path] {
		return rapid.Map(rapid.SliceOfN(rapid.SampledFrom(nodes), 1, 4), func(names []string) sqltext.Path {
			return patterns("root." + strings.Join(names, "."))[0]
		})
	}
	seeded.Check(t, func(t *rapid.T) {
		pattern := pathOf("a", "b", "*", "**", "**").Draw(t, "pattern")
		for _, path := range rapid.SliceOfN(pathOf("a", "b"), 10, 10).Draw(t, "paths") {
			matching := slices.DeleteFunc(Narrow(pattern, []sqltext.Node{{Name: "a"}}), func(part sqltext.Path) bool { return !part.Match(path) })
			require.Equal(t, pattern.Match(path) && path[1].Name == "a", len(matching) > 0, path)
			require.True(t, len(matching) < 2 || NarrowOverlaps(pattern), "%s would count twice", path)
		}
	})
}

func TestASeriesThatMayBeReadButNotListedIsHiddenUnderAnyAlias(t *testing.T) {
	c := catalogOf(t, scripted.Tree{Series: []scripted.Series{{Path: "root.__system.users.digest", Unlisted: true}}})
	for sql, want := range map[string]error{
		"select digest from root.**":        ErrHidden,
		"select nickname from root.*.users": ErrHidden,
		"select digest from root.*.pumps":   nil,
	} {
		assert.Equal(t, want, c.RefuseHidden(t.Context(), treeStatement(sql)), sql)
	}
}

func TestTheLatestPointOfAHiddenSeriesIsNeverAskedFor(t *testing.T) {
	reply := scripted.Texts([]string{"Timeseries", "Value"}, []string{oven, "180.5"})
	reply.Times = []int64{7}
	c, server := catalogOn(t, "", offline.PlantWith(reply))
	points, err := c.Latest(t.Context(), patterns("root.__system.users.digest "+oven))
	require.NoError(t, err)
	assert.Equal(t, []Point{{patterns(oven)[0], 7, "180.5"}}, points)
	assert.Empty(t, server.Requests("digest"))
}
