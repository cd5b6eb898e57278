package official

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// dice draws stored queries, and values for their variables.
type dice struct {
	*rand.Rand
	plant, table string
}

func (d dice) pick(choices ...string) string { return choices[d.IntN(len(choices))] }

// variables are drawn apart from the query, since a dashboard's values change after a conversion.
func (d dice) variables() rig.JSON {
	values := rig.JSON{}
	for _, v := range [][]string{
		{"site", "north", "north|south", "*"},
		{"pump", "p1", "p1|pump-2", "007|x.y", "*"},
		{"unit", "north.p1", "north.p1|south.007", "south.x.y|north.pump-2", "north.*"},
		{"device", d.plant + ".north.p1", d.plant + ".north.p1|" + d.plant + ".south.007"},
		{"m", "v", "w", "v|w"},
		{"signal", "p1.v", "p1.v|p1.w"},
		{"f", "sum", "count", "avg"},
		{"n", "2", "3 "},
		{"step", "2s", "1500ms"},
		{"condition", "v > 2", "v < 2 or v > 6", ""},
		{"clause", "align by device", "limit 2", ""},
		{"t", "t1", "t1|o'b", "101", "'t1'", "'t1'|'101'", "$n", "t1|$__interval"},
		{"quoted", "t1", "101", "o''b", "t1','101", "$n"},
		{"column", "truck", "depot"},
	} {
		values[v[0]] = strings.Split(d.pick(v[1:]...), "|")
	}
	return values
}

func (d dice) treeCondition() string {
	return d.pick("", "", "", "v > $n", "v > ${n} or v < 2", "$condition", "v in (1, [[n]], 7)")
}

func (d dice) customized() rig.JSON {
	expression, control := d.pick("v", "$m", "*", "v, w", "$m * 2", "${m:csv}"), d.pick("", "", "limit $n", "$clause", "align by device", "limit 2 offset $n", "order by time desc")
	condition := d.treeCondition()
	switch d.IntN(4) {
	case 0:
		expression = d.pick("sum(v)", "$f($m)", "MAX_VALUE(v)", "count(*)", "last_value(w)", "first_value(v), first_value(w)", "avg(v), min_value(v)")
		control = d.pick("", "", "group by([$__from, $__to), $step)", "group by level = $n", "align by device", "group by([$__from, $__to), 1s) limit $n")
	case 1:
		expression, condition, control = d.pick("last v", "last $m", "last *"), "", ""
	}
	below := d.pick("north.p1", "*.*", "$site.$pump", "$unit", "${unit:raw}", "[[site]].p1", "{north,south}.${pump:csv}", "north.pump-$n", "north.pump-2", "south.007")
	prefix := d.pick(d.plant+"."+below, d.plant+"."+below, d.plant+"."+below, "$device", d.plant+".$device")
	return custom(expression, prefix, rig.JSON{"condition": condition, "control": control})
}

func (d dice) dropDown() rig.JSON {
	below := d.pick("north p1 v", "$site $pump $m", "$unit v", "north $signal", "south 007 w", "* * v", "north p1 in-$n")
	q := rig.JSON{"sqlType": "SQL: Drop-down List", "paths": append(strings.Split(d.plant, ".")[1:], strings.Fields(below)...)}
	if !strings.Contains(below, "$signal") {
		q["condition"] = d.treeCondition()
	}
	if d.IntN(3) > 0 {
		q["aggregateFun"] = d.pick("SUM", "COUNT", "AVG", "LAST_VALUE", "$f")
		q["groupBy"] = rig.JSON{"samplingInterval": d.pick("", "1s", "$step", "${n}s")}
	}
	return q
}

func (d dice) tableModel() rig.JSON {
	where := d.pick("$__timeFilter(time)", "time >= $__from and time <= $__to", "time <= $__evaluationTime") + d.pick("",
		" and truck in ($t)", " and truck = $t", " and $column not in ([[t]])", " and truck in ('$quoted')", " and truck like '${quoted}%'",
		" and truck in (${t:singlequote})", " and truck in (${t:csv})", " and v > $n", " and $condition", " and (v < 2)or(v > 6)", " and v > 1 or v < 0")
	sql := d.pick(
		"select time, truck, depot, v from ¶ where §",
		"select time, truck, v, w from ¶ where §",
		"select time, truck, $m from ¶ where §",
		"select time, truck, v from ¶ where § order by time, truck limit $n",
		"select time, truck, v from ¶ where § and truck = 't1' limit $n",
		"select $column, $f(v) from ¶ where § group by $column",
		"select $__to as at, truck, sum(v) from ¶ where § group by truck",
		"select date_bin($step, time), depot, $f($m) from ¶ where § group by 1, depot",
	)
	return rig.JSON{
		"sqlType": "SQL: Table Model", "database": rig.TableDatabase, "format": d.pick("Time series", "Time series", "Table"), "instant": d.IntN(5) == 0,
		"sql": strings.NewReplacer("¶", d.table, "§", where).Replace(sql),
	}
}

// write gives each device values of its own, at times of its own, and a point on each side of the range.
func (d dice) write(t *testing.T, s rig.Server) {
	devices := []string{"north.p1", "north.`pump-2`", "south.`007`", "south.`x.y`"}
	other := "`in-2`"
	if s.Major == 0 {
		devices, other = []string{"north.p1", "north.pump-2", "south.007", `south."x.y"`}, "in-2"
	}
	for i, truck := range []string{"t1", "o'b", "101", "$n"} {
		shift, k := int64(i*100), float64(i)
		times := s.Times(500+shift, 1000+shift, 2500+shift, 4000+shift, 9000+shift)
		v, w := []float64{50 + k, 1 + k, 7 + k, 3 + k, 90 + k}, []float64{60 + k, 10 + k, 30 + k, 20 + k, 80 + k}
		for name, values := range map[string][]float64{"v": v, "w": w, other: w} {
			s.Insert(t, d.plant+"."+devices[i], name, times, values)
		}
		if s.Major == 2 {
			s.InsertRows(t, d.table, map[string]string{"truck": truck, "depot": []string{"t1", "south"}[i%2]}, times, rig.JSON{"v": v, "w": w})
		}
	}
}

// numbers lists an answer's numbers in any format, with the time of each if asked.
func numbers(t *testing.T, response backend.DataResponse, timed bool) (all []string) {
	for _, series := range rig.Series(t, response) {
		for row, value := range series.Values {
			switch {
			case value == nil:
			case timed && series.Times != nil:
				all = append(all, fmt.Sprintf("%.6f at %d", *value, series.Times[row]))
			default:
				all = append(all, fmt.Sprintf("%.6f", *value))
			}
		}
	}
	slices.Sort(all)
	return all
}

func TestConvertKeepsTheValues(t *testing.T) {
	rig.Each(t, []rig.Server{rig.V2, rig.V2Micro, rig.V012, rig.V1}, func(t *testing.T, s rig.Server) {
		const draws = 90
		d := dice{rand.New(rand.NewPCG(23, uint64(s.Major)+uint64(time.Millisecond/s.Tick)<<8)), rig.Prefix(t), rig.TableName(t)}
		d.write(t, s)
		source, panel, compared := rig.Open(t, s), rig.Millis(1000, 5000), map[any]int{}
		shapes := []func() rig.JSON{d.customized, d.dropDown}
		if s.Major == 2 {
			shapes = append(shapes, d.tableModel)
		}
		for i := range draws {
			stored := shapes[i%len(shapes)]()
			reply := source.Resource(rig.Editor, "POST", "convert", rig.JSON{"query": stored})
			if stored["instant"] == true && reply.Status == 400 {
				continue
			}
			require.Equal(t, 200, reply.Status, "%v: %s", stored, reply.Body)
			converted := reply.JSON()["query"].(rig.JSON)
			assert.False(t, converted["sql"] != nil || converted["where"] != nil, "a public dashboard would show the text")
			values := rig.JSON{"variables": d.variables()}
			maps.Copy(stored, values)
			maps.Copy(converted, values)
			// The builder stamps one value for the range, and the latest value, in its own way.
			timed := converted["read"] != "aggregate" && converted["read"] != "latest"
			for _, request := range []rig.Request{panel, panel.AsAlert()} {
				answers := source.Queries(request, stored, converted)
				story := fmt.Sprintf("%v\nconverted: %v\nran: %s", stored, converted, rig.Executed(answers[0]))
				if answers[0].Error != nil || !assert.NoError(t, answers[1].Error, story) {
					break
				}
				want := numbers(t, answers[0], timed)
				if !assert.Equal(t, want, numbers(t, answers[1], timed), story) {
					break
				}
				compared[converted["editor"]] += min(1, len(want))
			}
		}
		assert.Greater(t, compared["sql"], draws/3)
		assert.Positive(t, compared["builder"])
	})
}

func TestATableQueryOfOnlyNullsHasNoData(t *testing.T) {
	t.Parallel()
	stored, d := sites(t, rig.V2), rig.Open(t, rig.V2)
	for _, sql := range []string{"select avg(v) from ¶ where v > 500", "select time, site, case when v > 500 then v end from ¶"} {
		rig.NoData(t, d.Query(fiveSeconds, stored(sql)))
		rig.NoData(t, d.Query(fiveSeconds, stored(sql, rig.JSON{"instant": true})))
	}
	rows := d.Query(fiveSeconds, stored("select site, case when v > 500 then v end from ¶", rig.JSON{"format": "Table"}))
	assert.Len(t, rig.Table(t, rows).Rows, 5)
}
