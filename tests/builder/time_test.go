package builder

import (
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func overRange(aggregate string) rig.JSON {
	return rig.JSON{"read": "aggregate", "aggregates": one(aggregate), "interval": "range"}
}

func TestNoValueHoldsPastNow(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		now := time.Now().UnixMilli()
		q := on.write(t, []int64{1000}, []bool{true}, with(overRange("timeOn"), rig.JSON{"carryIn": true}))
		source, today := rig.Open(t, on.Server), rig.Millis(now-2*hour, now+9*hour)
		seconds := rig.One(t, source.Query(today, q)).Floats()[0]
		require.GreaterOrEqual(t, seconds, 7200.0)
		require.LessOrEqual(t, seconds, 7200+float64(time.Now().UnixMilli()-now)/1000)

		filled := rig.One(t, source.Query(today, with(q, rig.JSON{"aggregates": one("last"), "interval": "1m", "fill": "previous"})))
		for i, at := range filled.Times {
			if at <= now {
				require.Equal(t, true, filled.Raw[i])
			} else if at > time.Now().UnixMilli() {
				require.Nil(t, filled.Raw[i])
			}
		}
	})
}

func TestAReadingOnTheEdgeClosesTheDay(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		start := time.Date(2024, 3, 4, 6, 0, 0, 0, time.UTC).UnixMilli()
		times, readings := []int64{start - hour, start}, []float64{993, 1000}
		for _, perHour := range []float64{10, 50, 0, 20} {
			for range 24 {
				times, readings = append(times, times[len(times)-1]+hour), append(readings, readings[len(readings)-1]+perHour)
			}
		}
		q := on.write(t, times, readings, with(overRange("increase"), rig.JSON{"interval": "1d", "offset": "6h", "timezone": "UTC"}))
		source := rig.Open(t, on.Server)
		for _, q["carryIn"] = range []bool{false, true} {
			require.Equal(t, []float64{240, 1200, 0, 480}, rig.One(t, source.Query(rig.Millis(start, start+4*day-1), q)).Floats())
		}
	})
}

func TestACounterThatDipsHasNotRestarted(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		q := on.write(t, []int64{1000, 2000, 3000, 4000, 6000}, []float64{50000, 50010, 50009.9, 50020, 5}, overRange("increase"))
		source := rig.Open(t, on.Server)
		increase := func(to int64, restartBelow any) float64 {
			return rig.One(t, source.Query(rig.Millis(0, to), with(q, rig.JSON{"restartBelow": restartBelow}))).Floats()[0]
		}
		require.Equal(t, []float64{20, 25}, []float64{increase(5000, nil), increase(7000, nil)})
		require.Equal(t, 50030.0, increase(5000, 1))
		require.Equal(t, -49995.0, increase(7000, "0"))
		for _, wrong := range []any{-0.1, 90, "often", "NaN"} {
			require.ErrorContains(t, source.Query(fiveSeconds, with(q, rig.JSON{"restartBelow": wrong})).Error, "Restart below")
		}
	})
}

func TestLinearFillRunsBetweenTheRealNeighbours(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		q := on.write(t, []int64{1000, 2000, 3000, 4000}, []float64{1, 2, 4, 8},
			with(overRange("avg"), rig.JSON{"interval": "200ms", "fill": "linear", "carryIn": true}))
		source := rig.Open(t, on.Server)
		require.InDeltaSlice(t, []float64{6.4, 7.2, 8}, rig.One(t, source.Query(rig.Millis(3600, 4000), q)).Floats(), 1e-12)
		require.InDeltaSlice(t, []float64{4.8, 5.6}, rig.One(t, source.Query(rig.Millis(3200, 3500), q)).Floats(), 1e-12)
	})
}

func TestAFailingPointEndsTheHolding(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		q := on.write(t, []int64{0, 15 * minute, 25 * minute, 40 * minute, 50 * minute}, []float64{80, 90, 70, 100, 60}, overRange("timeOn"))
		source, oneHour := rig.Open(t, on.Server), rig.Millis(0, hour)
		for _, condition := range []rig.JSON{{"where": "v > 85"}, {"filters": filter("v", ">", "85")}} {
			hot := with(q, condition)
			require.Equal(t, []float64{1200}, rig.One(t, source.Query(oneHour, hot)).Floats())
			require.Equal(t, []float64{95}, rig.One(t, source.Query(oneHour, with(hot, overRange("timeAvg")))).Floats())
			hot["carryIn"] = true
			require.Equal(t, []float64{900}, rig.One(t, source.Query(rig.Millis(20*minute, hour), hot)).Floats())
			require.Equal(t, []float64{600}, rig.One(t, source.Query(rig.Millis(30*minute, hour), hot)).Floats())
		}
	})
}

func TestAFailingPointEndsAnAnnotatedState(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		q := on.write(t, []int64{0, 1000, 2000, 3000, 4000}, []string{"run", "fault", "run", "fault", "idle"}, rig.JSON{
			"read": "raw", "carryIn": true, "filters": filter("v", "=", "fault"),
			"queryType": "annotation", "annotation": rig.JSON{"kind": "states"},
		})
		states := rig.One(t, rig.Open(t, on.Server).Query(rig.Millis(500, 5000), q))
		require.Equal(t, []int64{1000, 2000, 3000, 4000}, states.Times)
		require.Equal(t, []any{"fault", nil, "fault", nil}, states.Raw)
	})
}

func TestEveryAggregatePassesOverANaN(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		times, values := steady(20, 100, 150)
		values[19] = math.NaN()
		q, source := on.write(t, times, values, rig.JSON{}), rig.Open(t, on.Server)
		for aggregate, want := range map[string]float64{"avg": 150, "sum": 19 * 150, "last": 150, "count": 19, "stddev": 0, "timeOn": 1.9} {
			require.Equal(t, []float64{want}, rig.One(t, source.Query(fiveSeconds.AsAlert(), with(q, overRange(aggregate)))).Floats(), aggregate)
		}
		latest := rig.One(t, source.Query(fiveSeconds, with(q, rig.JSON{"read": "latest"})))
		require.Equal(t, []int64{1800}, latest.Times)
		require.Equal(t, []float64{150}, latest.Floats())
	})
}

func TestTheMeanOfASteadyValueIsThatValue(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		times, values := steady(60, 50, 72.4)
		q, source := on.write(t, times, values, rig.JSON{}), rig.Open(t, on.Server)
		for aggregate, want := range map[string]float64{"avg": 72.4, "timeAvg": 72.4, "sum": 4344, "variance": 0} {
			require.Equal(t, []float64{want}, rig.One(t, source.Query(fiveSeconds.AsAlert(), with(q, overRange(aggregate)))).Floats(), aggregate)
		}
	})
}

func TestASeriesWithoutPointsIsInfinitelyOldInARule(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		q := on.write(t, []int64{1000}, []float64{1}, overRange("age"))
		if on.model == "table" {
			on.Table(t, "delete from "+q["table"].(string)+" where time <= 1000000000")
		} else {
			on.Tree(t, "delete from "+q["series"].([]string)[0]+" where time <= 1000000000")
		}
		source := rig.Open(t, on.Server)
		require.Equal(t, []float64{math.Inf(1)}, rig.One(t, source.Query(fiveSeconds.AsAlert(), q)).Floats())
		rig.NoData(t, source.Query(fiveSeconds, q))
	})
}
