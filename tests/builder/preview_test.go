package builder

import (
	"maps"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

type preview struct {
	Statements, Differences []string
	SQL, Reason             string
}

func previewOf(source *rig.DataSource, q rig.JSON) (p preview) {
	source.Resource(rig.Editor, "POST", "preview", rig.JSON{"query": q, "from": 0, "to": 5000, "intervalMs": 1000, "maxDataPoints": 1000}).Decode(&p)
	return p
}

// known lists each series' values that are not null.
func known(t *testing.T, source *rig.DataSource, q rig.JSON) (all [][]float64) {
	for _, series := range rig.Series(t, source.Query(fiveSeconds, q)) {
		all = append(all, series.Known())
	}
	return all
}

func TestTheSQLHandedOverGivesTheSameAnswer(t *testing.T) {
	t.Parallel()
	p, source := rig.Prefix(t), rig.Open(t, rig.V2)
	rig.V2.Insert(t, p+".a", "v", []int64{1000, 2000, 3000}, []float64{1, 2, 4})
	rig.V2.Insert(t, p+".`b-1`", "v", []int64{1500, 9000}, []float64{10, 99})
	variables := rig.JSON{"site": []string{"a", "b", "b-1"}}
	table := sites(t)
	table["filters"] = one(rig.JSON{"key": "site", "operator": "=|", "values": one("$site")})

	for _, base := range []rig.JSON{table, {"series": one(p + ".$site.v")}, {"series": []string{p + ".a.v", p + ".b-1.v"}}} {
		for _, c := range []struct {
			fields rig.JSON
			want   [][]float64
		}{
			{rig.JSON{}, [][]float64{{1, 2, 4}, {10}}},
			{rig.JSON{"where": "v > 1"}, [][]float64{{2, 4}, {10}}},
			{rig.JSON{"read": "latest"}, [][]float64{{4}, {10}}},
			{rig.JSON{"read": "aggregate", "interval": "2s"}, [][]float64{{1, 3}, {10}}},
			{rig.JSON{"read": "aggregate", "interval": "range", "aggregates": []string{"max", "count"}}, [][]float64{{4}, {3}, {10}, {1}}},
		} {
			q := maps.Clone(base)
			maps.Copy(q, c.fields)
			q["variables"] = variables
			require.ElementsMatch(t, c.want, known(t, source, q))

			shown := previewOf(source, q)
			require.Equal(t, rig.Executed(rig.Open(t, rig.V2).Query(fiveSeconds, q)), strings.Join(shown.Statements, ";\n"))
			q["sql"] = shown.SQL
			require.ElementsMatch(t, c.want, known(t, source, q), shown.SQL)
		}
	}

	counter := previewOf(source, rig.JSON{"series": one(p + ".a.v"), "read": "aggregate", "aggregates": one("increase")})
	require.Empty(t, counter.SQL)
	require.Contains(t, counter.Reason, "increase")
}

func TestTheSQLHandedOverRunsOrIsRefused(t *testing.T) {
	t.Parallel()
	table, device, source := rig.TableName(t), rig.Prefix(t)+".a", rig.Open(t, rig.V2)
	rig.V2.InsertRows(t, table, map[string]string{"site": "a"}, []int64{1000}, rig.JSON{"v": []float64{3}, "s": []string{"on"}})
	q := rig.JSON{"model": "table", "table": table, "columns": one("*"), "read": "aggregate", "interval": "auto"}
	require.Equal(t, [][]float64{{3}}, known(t, source, with(q, rig.JSON{"sql": previewOf(source, q).SQL})))
	require.Contains(t, previewOf(source, with(q, rig.JSON{"format": "table", "limit": 1})).Differences, "Limit and Order are left out.")

	rig.V2.Tree(t, "create timeseries "+device+".v with datatype=DOUBLE tags(area=wet) attributes(unit=bar)",
		"insert into "+device+"(time, v, ok) values (1000, 3, true)")
	require.Contains(t, previewOf(source, rig.JSON{"series": one(device + ".*"), "read": "aggregate"}).Reason, "text and booleans")
	require.Equal(t, []string{"Series lose their units.", "The legend cannot show a series' tags, attributes or alias."},
		previewOf(source, rig.JSON{"series": one(device + ".v"), "read": "raw", "legend": "{{area}}"}).Differences)

	for _, s := range []rig.Server{rig.V012, rig.V1} {
		old, latest := rig.Open(t, s), target{s, "tree"}.write(t, []int64{1000, 9000}, []float64{4, 99}, rig.JSON{"read": "latest"})
		require.Equal(t, [][]float64{{4}}, known(t, old, with(latest, rig.JSON{"sql": previewOf(old, latest).SQL})))
	}
}
