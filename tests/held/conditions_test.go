package held

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/provisioning"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/workbench/alert"
)

var (
	raw      = rig.JSON{"read": "raw"}
	episodes = rig.JSON{"read": "episodes"}
)

// sequence gives n times from start on, and a value for each.
func sequence[T any](n int, step int64, value func(i int) T) (times []int64, values []T) {
	for i := range n {
		times, values = append(times, start+int64(i)*step), append(values, value(i))
	}
	return times, values
}

func TestARuleOnTenMinutesOfJamFiresAndClears(t *testing.T) {
	eachPlant(t, func(t *testing.T, p *plant) {
		write(p, "m1", "state", map[int64]string{-600: "run", 5: "jam", 9: "run", 20: "jam", 40: "run"})
		write(p, "m2", "state", map[int64]string{-600: "run"})
		jammed := provisioning.RuleQuery{RefID: "A", DataSourceUID: "iotdb", Model: p.query("*", "state", episodes, while("state = jam"))}
		jammed.RelativeTimeRange.From = 15 * 60
		tenMinutes := provisioning.RuleQuery{RefID: "B", DataSourceUID: provisioning.ExpressionUID, Model: rig.JSON{
			"type": "threshold", "expression": "A", "conditions": []rig.JSON{{"evaluator": rig.JSON{"type": "gt", "params": []int{600}}}},
		}}
		rule := provisioning.Rule{Condition: "B", Data: []provisioning.RuleQuery{jammed, tenMinutes}}
		for at, want := range map[int64][]string{8: nil, 29: nil, 31: {"m1"}, 39: {"m1"}, 41: nil} {
			instances := rule.Evaluate(t, p.DataSource, time.UnixMilli(start+at*minute))
			require.Len(t, instances, 2)
			var firing []string
			for _, instance := range instances {
				if instance.State == alert.Alerting {
					firing = append(firing, ownerOf(instance.Labels))
				}
			}
			require.Equal(t, want, firing, at)
		}
	})
}

func TestNothingHoldsPastThePresent(t *testing.T) {
	eachPlant(t, func(t *testing.T, p *plant) {
		began := time.Now().UnixMilli()
		p.insert("m1", "state", []int64{began - 3*hour, began - 30*minute}, []string{"run", "jam"})
		shift := rig.Millis(began-hour, began+7*hour)
		jam := rig.Series(t, p.Query(shift, p.query("m1", "state", overRange("duration", "share"), while("state = jam"))))
		table := rig.Table(t, p.Query(shift, p.query("m1", "state", episodes, while("state = jam"))))
		steps := rig.One(t, p.Query(shift, p.query("m1", "state", rig.JSON{"steps": true})))
		took := float64(time.Now().UnixMilli()-began+1) / second

		require.InDelta(t, 1800, jam[0].Floats()[0], took)
		require.InDelta(t, 0.5, jam[1].Floats()[0], took/3600)
		require.InDelta(t, 1800, table.Column("duration")[0], took)
		require.Equal(t, []any{"end"}, table.Column("cut"))
		require.Equal(t, []any{"run", "jam", "jam"}, steps.Raw)
		require.InDelta(t, began, steps.Times[2], took*second)
	})
}

func TestBadInputNamesItsCause(t *testing.T) {
	eachPlant(t, func(t *testing.T, p *plant) {
		p.writeExample()
		for want, fields := range map[string][]rig.JSON{
			"are: batch, power, sp, state, temp, tonnes.":         {while("sate = run")},
			`"f", at character 8: There is no signal "spp"`:       {formulas("f", "temp - spp")},
			`"f", at character 1: temp is not an earlier formula`: {overRange(), formulas("f", "temp")},
			`"f", at character 1: avg is an aggregate`:            {formulas("f", "avg(temp)")},
			"avg needs numbers":                                   {overRange(), formulas("f", "avg(state)")},
			"hot":                                                 {while("temp > hot")},
			"Add a While condition":                               {episodes},
			"Starts counts":                                       {overRange("starts")},
			"Combine needs Aggregate":                             {{"combine": "sum"}},
			"must be a multiple of the interval":                  {every("10m", "avg"), {"window": "25m"}},
			"no running total":                                    {every("10m", "avg"), {"cumulative": true}},
			"count each point several times":                      {every("10m", "sum"), {"cumulative": true, "window": "1h"}},
			"The count of Top":                                    {{"top": rig.JSON{"count": "ten"}}},
			"Hold for":                                            {while("state = run"), {"holdFor": "soon"}},
		} {
			require.ErrorContains(t, p.Query(firstHour, p.query("m1", "temp", fields...)).Error, want)
		}
	})
}

func TestAConditionOnRowsPointsToWhile(t *testing.T) {
	eachPlant(t, func(t *testing.T, p *plant) {
		p.writeExample()
		notices := func(fields ...rig.JSON) string {
			return strings.Join(rig.Notices(p.Query(firstHour, p.query("m1", "temp", fields...))), " ")
		}
		require.Contains(t, notices(rig.JSON{"where": "sp > 70"}), "use While")
		require.Contains(t, notices(rig.JSON{"where": "temp > 85", "read": "latest"}), "use While")
		require.Contains(t, notices(while("state = Run")), "letter case")
		require.NotContains(t, notices(rig.JSON{"where": "temp > 85"}), "While")
	})
}

func TestAFullPathGovernsEveryDevice(t *testing.T) {
	t.Parallel()
	p := newPlant(t, rig.V2, false)
	p.writeExample()
	running := p.query("*", "power", overRange("integral"), rig.JSON{"per": "1h"}, while(p.path("m1")+".state = run"))
	series := rig.Series(t, p.Query(firstHour, running))
	require.InDeltaSlice(t, []float64{200, 100 * 40.0 / 60}, slices.Concat(series[0].Floats(), series[1].Floats()), 1e-9)
}

func TestASparseStateBesideADenseSignal(t *testing.T) {
	t.Parallel()
	p := newPlant(t, rig.V2, false)
	times, values := sequence(360_000, 10, func(i int) float64 { return float64(i) })
	p.insert("m1", "temp", times, values)
	write(p, "m1", "state", map[int64]string{-10: "jam", 20: "run", 30: "jam"})
	response := p.Query(firstHour, p.query("m1", "temp", overRange("avg"), while("state = run")))
	require.Equal(t, []float64{(120_000 + 179_999) / 2.0}, rig.One(t, response).Floats())
	require.Contains(t, rig.Executed(response), "SELECT `temp` FROM", "the dense signal is read alone")
}

func TestTooManyEpisodesAreAnError(t *testing.T) {
	t.Parallel()
	p := newPlant(t, rig.V2, false)
	times, values := sequence(200_002, 10, func(i int) bool { return i%2 == 0 })
	p.insert("m1", "jam", times, values)
	q := p.query("m1", "jam", episodes, while("jam = true"))
	require.ErrorContains(t, p.Query(firstHour, q).Error, "more than 100000 episodes")
	q["mergeWithin"] = "10ms"
	require.Equal(t, [][]any{{2000.01}}, p.episodes(q, "duration"))
}

func TestWideHasAColumnForEachSeries(t *testing.T) {
	eachPlant(t, func(t *testing.T, p *plant) {
		p.writeExample()
		wide := p.query("*", "power", rig.JSON{"read": "sampled", "interval": "20m", "format": "wide"})
		var rows [][]any
		for _, row := range rig.Table(t, p.Query(firstHour, wide)).Rows {
			rows = append(rows, row[1:])
		}
		require.Equal(t, [][]any{{300.0, 100.0}, {30.0, 100.0}, {300.0, 100.0}, {30.0, 100.0}}, rows)
	})
}
