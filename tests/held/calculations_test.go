package held

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestAFormulaKeepsItsSpikesWhenDownsampled(t *testing.T) {
	eachPlant(t, func(t *testing.T, p *plant) {
		// Neither signal has an extreme where their difference has.
		times, a := sequence(30_000, 100, func(i int) float64 { return float64(i % 100) })
		b := slices.Clone(a)
		b[12_350] -= 7
		p.insert("m1", "a", times, a)
		p.insert("m1", "b", times, b)
		panel := firstHour
		panel.MaxDataPoints = 100
		got := rig.One(t, p.Query(panel, p.query("m1", "a", formulas("f", "a - b"))))
		require.LessOrEqual(t, len(got.Times), 400)
		require.Equal(t, times[12_350], got.Times[slices.Index(got.Floats(), 7)])
	})
}

func TestAFormulasTableHasItsOwnColumnsAndUnits(t *testing.T) {
	eachPlant(t, func(t *testing.T, p *plant) {
		p.writeExample()
		response := p.Query(firstHour, p.query("m1", "temp power", overRange(), rig.JSON{"format": "table", "formulas": []rig.JSON{
			{"name": "peak", "expression": "max(power)", "unit": "kW"}, {"name": "swing", "expression": "max(temp) - min(temp)"},
		}}))
		table, labels := rig.Table(t, response), []string{"Device"}
		if p.isTable {
			labels = []string{"machine", "site"}
		}
		require.ElementsMatch(t, append(labels, "peak", "swing"), table.Columns)
		require.Equal(t, []any{300.0, 60.0}, table.Rows[0][len(labels):])
		require.Equal(t, "kW", response.Frames[0].Fields[len(labels)].Config.Unit)
	})
}

func TestTheIntegralOfPowerIsEnergy(t *testing.T) {
	t.Parallel()
	p := newPlant(t, rig.V2, false)
	rig.V2.Tree(t, "create timeseries "+p.path("m1")+".power with datatype=DOUBLE attributes(unit='kW')")
	p.writeExample()
	energy := p.query("m1", "power", overRange("integral"), rig.JSON{"per": "1h"})
	require.Equal(t, "kWh", rig.One(t, p.Query(firstHour, energy)).Unit)
}

func TestTopReadsOnlyTheWinnersInOrderOfRank(t *testing.T) {
	for _, isTable := range []bool{false, true} {
		p := newPlant(t, rig.V2, isTable)
		for i := range 40 {
			write(p, fmt.Sprintf("m%d_", i), "temp", map[int64]float64{1: 0, 2: float64(i * 7 % 40)})
		}
		response := p.Query(firstHour, p.query("*", "temp", raw, rig.JSON{"top": rig.JSON{"count": 3, "by": "max"}}))
		var winners []string
		for _, s := range rig.Series(t, response) {
			winners = append(winners, ownerOf(s.Labels))
		}
		require.Equal(t, []string{"m17_", "m34_", "m11_"}, winners)
		statements := strings.Split(rig.Executed(response), ";\n")
		points := statements[len(statements)-1]
		require.NotContains(t, points, "*")
		require.Equal(t, 3, strings.Count(points, "_`")+strings.Count(points, "_'"), points)
	}
}

func TestAWinnerMayLackASignalThatOtherDevicesHave(t *testing.T) {
	eachPlant(t, func(t *testing.T, p *plant) {
		write(p, "m1", "temp", map[int64]float64{0: 50})
		write(p, "m1", "state", map[int64]string{0: "run"})
		write(p, "m2", "temp", map[int64]float64{0: 70})
		for _, choice := range []rig.JSON{
			{"top": rig.JSON{"count": 1, "by": "duration", "order": "asc"}},
			{"having": []rig.JSON{condition("duration < 1")}},
		} {
			got := rig.One(t, p.Query(firstHour, p.query("*", "temp", overRange("duration"), while("state = run"), choice)))
			require.Equal(t, "m2", ownerOf(got.Labels))
			require.Equal(t, []float64{0}, got.Floats())
		}
	})
}

func TestTimeShiftFollowsTheWallClockInSQL(t *testing.T) {
	t.Parallel()
	p := newPlant(t, rig.V2, false)
	berlin, err := time.LoadLocation("Europe/Berlin")
	require.NoError(t, err)
	// Summer time begins on 31 March 2024.
	at := func(day, hour int) int64 { return time.Date(2024, time.March, day, hour, 0, 0, 0, berlin).UnixMilli() }
	p.insert("m1", "temp", []int64{at(26, 7), at(26, 8), at(26, 10)}, []float64{7, 8, 10})
	q := rig.JSON{"sql": "select temp from " + p.path("m1") + " where $__timeFilter", "timeShift": "1w", "timezone": "Europe/Berlin"}
	got := rig.One(t, p.Query(rig.Millis(at(33, 8), at(33, 9)), q))
	require.Equal(t, []int64{at(33, 8)}, got.Times)
	require.Equal(t, []float64{8}, got.Floats())
}

func TestAPercentileOfOverAMillionPointsIsAnEstimateWithANotice(t *testing.T) {
	t.Parallel()
	p := newPlant(t, rig.V2, false)
	times, values := sequence(1_000_001, 1, func(i int) float64 { return float64(i * 7919 % 1_000_000) })
	p.insert("m1", "v", times, values)
	exact := p.Query(rig.Millis(start, start+999_999), p.query("m1", "v", overRange("p90")))
	require.InDelta(t, 0.9*999_999, rig.One(t, exact).Floats()[0], 1e-6)
	require.Empty(t, rig.Notices(exact))
	estimate := p.Query(firstHour, p.query("m1", "v", overRange("p90")))
	require.InEpsilon(t, 0.9*999_999, rig.One(t, estimate).Floats()[0], 0.005)
	require.Contains(t, rig.Notices(estimate)[0], "estimates")
}
