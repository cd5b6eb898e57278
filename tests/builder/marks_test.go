package builder

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func merged(base, more rig.JSON) rig.JSON {
	all := maps.Clone(base)
	maps.Copy(all, more)
	return all
}

func TestFullWidthMarksReadAsPlainOnes(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		source := rig.Open(t, on.Server)
		q := on.write(t, []int64{1, 2, 3}, []float64{1, 2.5, 30}, rig.JSON{"read": "raw"})
		for _, fields := range []rig.JSON{
			{"where": "（v＞2）　and　v＜＝２。５"},
			{"where": "v》2 and v 《 3"},
			{"where": "v in （2.5，7.5）"},
			{"filters": []rig.JSON{{"key": "v", "operator": "＝", "value": "２。５"}}},
		} {
			assert.Equal(t, []int64{2}, timesOf(t, source, merged(q, fields)), fields)
		}
		sql := fmt.Sprint("select　time，v　from　", q["table"], "　where　$__timeFilter（time）　and　v＝2.5；")
		if on.model == "tree" {
			plain := strings.TrimSuffix(q["series"].([]string)[0], ".a.v")
			prefix := strings.ReplaceAll(plain, ".", "。")
			for _, path := range []string{prefix + "。a。v", prefix + "。＊。｛v，w｝", plain + ".{a，b}．＊", prefix + "。b。v，" + prefix + "。a。v"} {
				assert.Equal(t, []int64{1, 2, 3}, timesOf(t, source, merged(q, rig.JSON{"series": path})), path)
			}
			sql = "select　v　from　" + prefix + "。＊　where　$__timeFilter　and　v＝2.5；"
		}
		assert.Equal(t, []int64{2}, timesOf(t, source, rig.JSON{"model": on.model, "rawSql": sql}))

		preview := source.Resource(rig.Editor, "POST", "preview", rig.JSON{"from": 0, "to": 5000, "query": merged(q, rig.JSON{
			"read": "aggregate", "interval": "５秒", "where": "v＞2",
		})})
		require.Equal(t, 200, preview.Status, string(preview.Body))
		asSQL := source.Query(rig.Millis(0, 4999), rig.JSON{"model": on.model, "rawSql": preview.JSON()["sql"]})
		assert.Equal(t, []any{16.25}, rig.One(t, asSQL).Raw)
	})
}

func TestAMarkThatMayBePartOfANameIsNamedWhenNothingMatches(t *testing.T) {
	t.Parallel()
	source, prefix := rig.Open(t, rig.V2), rig.Prefix(t)
	rig.V2.Insert(t, prefix+".一、二。线", "`温度（℃）`", rig.V2.Times(1), []float64{7})
	assert.Equal(t, []int64{1}, timesOf(t, source, rig.JSON{"series": prefix + ".一、二。线.温度（℃）"}))
	assert.Equal(t, []int64{1}, timesOf(t, source, rig.JSON{"rawSql": "select `温度（℃）` from " + prefix + ".一、二。线"}))
	for mark, q := range map[string]rig.JSON{
		"。": {"series": prefix + ".一。*"},
		"、": {"rawSql": "select v、w from " + prefix + ".* where $__timeFilter"},
	} {
		assert.Contains(t, strings.Join(rig.Notices(source.Query(fiveSeconds, q)), " "), "The mark "+mark)
	}
}

func TestAnErrorInAConditionNamesNoPlaceInThePluginsOwnSQL(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		source := rig.Open(t, on.Server)
		q := on.write(t, []int64{1}, []float64{1}, rig.JSON{"read": "raw"})
		err := source.Query(fiveSeconds, merged(q, rig.JSON{"where": "v > > 1"})).Error
		require.ErrorContains(t, err, `The condition "v > > 1" is not valid SQL`)
		assert.NotRegexp(t, `line \d+:\d+`, err.Error())
		assert.ErrorContains(t, source.Query(fiveSeconds, merged(q, rig.JSON{"where": "$__timeFilter and （v > 1"})).Error, "line 1:18")
	})
}

func TestAVariableWithoutAValueGivesNoData(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		source := rig.Open(t, on.Server)
		q := on.write(t, []int64{1}, []float64{1}, rig.JSON{})
		queries := []rig.JSON{merged(q, rig.JSON{"table": "$none"}), {"model": "table", "rawSql": "select * from $none"}}
		if on.model == "tree" {
			path := rig.Prefix(t) + ".$none"
			queries = []rig.JSON{
				{"series": path + ".v"}, {"rawSql": "select v from " + path}, {"rawSql": "show devices " + path},
				{"lookup": rig.JSON{"kind": "nodes", "path": path}},
			}
		}
		// Grafana gives a variable whose list is empty the empty text, and All no values.
		for _, none := range [][]string{{}, {""}} {
			for _, one := range queries {
				response := source.Query(fiveSeconds, merged(one, rig.JSON{"variables": rig.JSON{"none": none}}))
				if assert.NoError(t, response.Error, one) {
					assert.Zero(t, response.Frames[0].Rows(), one)
				}
			}
		}
	})
}
