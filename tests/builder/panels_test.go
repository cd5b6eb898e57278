package builder

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// target is one model of one server, so that a case is written once for all of them.
type target struct {
	rig.Server
	model string
}

func eachTarget(t *testing.T, test func(t *testing.T, on target)) {
	t.Parallel()
	for name, on := range map[string]target{
		"tree": {rig.V2, "tree"}, "tree-µs": {rig.V2Micro, "tree"}, "tree-0.12": {rig.V012, "tree"}, "tree-1.0": {rig.V1, "tree"},
		"table": {rig.V2, "table"}, "table-ns": {rig.V2Nano, "table"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, on)
		})
	}
}

// write stores one series, and returns a builder query for it with the given fields.
func (on target) write(t *testing.T, millis []int64, values any, fields rig.JSON) rig.JSON {
	if fields["model"] = on.model; on.model == "table" {
		fields["table"], fields["columns"] = rig.TableName(t), []string{"v"}
		on.InsertRows(t, fields["table"].(string), map[string]string{"site": "a"}, on.Times(millis...), rig.JSON{"v": values})
		return fields
	}
	device := rig.Prefix(t) + ".a"
	on.Insert(t, device, "v", on.Times(millis...), values)
	fields["series"] = []string{device + ".v"}
	return fields
}

func steady(n int, step int64, value float64) (times []int64, values []float64) {
	for i := range n {
		times, values = append(times, int64(i)*step), append(values, value)
	}
	return times, values
}

func TestAutoFitsThePanelAndKeepsTheSpike(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		times, values := steady(259_200, 1000, 2.25)
		values[100_003], values[200_007] = 97.5, -40
		response := rig.Open(t, on.Server).Query(rig.Millis(0, 3*day), on.write(t, times, values, rig.JSON{}))

		got := rig.One(t, response)
		require.LessOrEqual(t, len(got.Times), 4000)
		require.Equal(t, int64(100_003_000), got.Times[slices.Index(got.Floats(), 97.5)])
		require.Equal(t, int64(200_007_000), got.Times[slices.Index(got.Floats(), -40)])
		require.Contains(t, strings.Join(rig.Notices(response), " "), "Aggregate")
	})
}

func TestAutoGivesEveryPointThatFits(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		times, values := steady(12_000, 1, 1)
		q, source, request := on.write(t, times, values, rig.JSON{}), rig.Open(t, on.Server), rig.Millis(0, 12_000)
		request.MaxDataPoints = 20_000
		response := source.Query(request, q)
		require.Equal(t, times, rig.One(t, response).Times)
		require.Empty(t, rig.Notices(response))

		request.MaxDataPoints = 100
		for _, unreduced := range []rig.Request{request.AsAlert(), request.AsExpression()} {
			require.Equal(t, times, rig.One(t, source.Query(unreduced, q)).Times)
		}
		q["queryType"] = "annotation"
		require.Equal(t, times, rig.One(t, source.Query(request, q)).Times)
	})
}

func TestAutoDoesNotDrawASpikeAcrossAGap(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		times, values := steady(5000, 1, 1)
		values[4990], values[4991] = 50, -50
		times, values = append(times, 900_000), append(values, 1)
		got := rig.One(t, rig.Open(t, on.Server).Query(rig.Millis(0, 1_000_000), on.write(t, times, values, rig.JSON{})))
		require.Equal(t, []int64{4990, 4991, 4999, 900_000}, got.Times[len(got.Times)-4:])
	})
}

func TestANaNHidesNoSpike(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		times, values := steady(5000, 1, 1)
		values[0], values[1] = math.NaN(), 50
		q, source := on.write(t, times, values, rig.JSON{}), rig.Open(t, on.Server)
		require.Contains(t, rig.One(t, source.Query(rig.Millis(0, 5000), q)).Floats(), 50.0)

		q["read"], q["aggregates"], q["interval"] = "aggregate", []string{"max"}, "range"
		require.Equal(t, []float64{50}, rig.One(t, source.Query(rig.Millis(0, 5000), q)).Floats())
	})
}

func TestAutoKeepsAShortAlarm(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		times, _ := steady(20_000, 1, 0)
		alarm := make([]bool, len(times))
		alarm[12_345] = true
		got := rig.One(t, rig.Open(t, on.Server).Query(rig.Millis(0, 20_000), on.write(t, times, alarm, rig.JSON{})))
		require.Equal(t, []int64{0, 12_345, 12_346, 19_999}, got.Times)
		require.Equal(t, []any{false, true, false, false}, got.Raw)
	})
}

func TestMonthsFollowTheZone(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		shanghai, _ := time.LoadLocation("Asia/Shanghai")
		at := func(month time.Month, day, hour int) int64 {
			return time.Date(2024, month, day, hour, 0, 0, 0, shanghai).UnixMilli()
		}
		q := on.write(t, []int64{at(1, 1, 1), at(1, 31, 23), at(2, 1, 1), at(2, 29, 23)}, []float64{1, 10, 100, 1000},
			rig.JSON{"read": "aggregate", "aggregates": []string{"sum"}, "interval": "1M", "timezone": "Asia/Shanghai"})
		got := rig.One(t, rig.Open(t, on.Server).Query(rig.Millis(at(1, 1, 0), at(3, 1, 0)-1), q))
		require.Equal(t, []int64{at(1, 1, 0), at(2, 1, 0)}, got.Times)
		require.Equal(t, []float64{11, 1100}, got.Floats())
	})
}

func TestADayHasTheHoursOfItsClock(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		berlin, _ := time.LoadLocation("Europe/Berlin")
		start := time.Date(2024, 3, 30, 0, 0, 0, 0, berlin).UnixMilli()
		times, values := steady(71, hour, 1)
		for i := range times {
			times[i] += start
		}
		q := on.write(t, times, values, rig.JSON{"read": "aggregate", "aggregates": []string{"count"}, "interval": "1d"})
		source := rig.Open(t, on.Server, rig.JSON{"timezone": "Europe/Berlin"})
		require.Equal(t, []float64{24, 23, 24}, rig.One(t, source.Query(rig.Millis(start, times[70]+hour-1), q)).Floats())
	})
}

func TestACounterThatRestarts(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		q := on.write(t, []int64{1000, 2000, 3000, 4000, 5000}, []int64{500, 520, 545, 10, 30},
			rig.JSON{"read": "aggregate", "aggregates": []string{"increase", "rate"}, "interval": "range"})
		response := rig.Open(t, on.Server).Query(rig.Millis(0, 5000), q)
		got := rig.ByLabel(t, response, "aggregate")
		require.Equal(t, []float64{75}, got["increase"].Floats())
		require.Equal(t, []float64{15}, got["rate"].Floats())
		require.Equal(t, data.FrameTypeNumericMulti, response.Frames[0].Meta.Type)
	})
}

func TestTheRiseFromTheCarriedPointCounts(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		q := on.write(t, []int64{9000, 11_000, 19_000}, []float64{100, 130, 150},
			rig.JSON{"read": "aggregate", "aggregates": []string{"increase"}, "interval": "range", "carryIn": true})
		require.Equal(t, []float64{50}, rig.One(t, rig.Open(t, on.Server).Query(rig.Millis(10_000, 20_000), q)).Floats())
	})
}

func TestAValveOpenedLastWeekIsOpenToday(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		q, source := on.write(t, []int64{day, 2 * day}, []bool{false, true}, rig.JSON{"carryIn": true}), rig.Open(t, on.Server)
		today := rig.Millis(9*day, 10*day-1)
		got := rig.One(t, source.Query(today, q))
		require.Equal(t, []int64{9 * day}, got.Times)
		require.Equal(t, []any{true}, got.Raw)

		q["read"], q["aggregates"], q["interval"], q["fill"] = "aggregate", []string{"last"}, "12h", "previous"
		require.Equal(t, []any{true, true}, rig.One(t, source.Query(today, q)).Raw)
		q["aggregates"], q["interval"] = []string{"timeOn"}, "range"
		require.Equal(t, []float64{86_400}, rig.One(t, source.Query(today, q)).Floats())
	})
}

func TestLatestKeepsTheTypeAndTheQuietDevice(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		q := on.write(t, []int64{1000, 2000, 99 * day}, []float32{7, 0.1, 9}, rig.JSON{"read": "latest"})
		source := rig.Open(t, on.Server)
		got := rig.One(t, source.Query(rig.Millis(day, 2*day), q))
		require.Equal(t, []int64{2000}, got.Times)
		require.Equal(t, []any{float32(0.1)}, got.Raw)
		require.Equal(t, []float64{0.1}, rig.One(t, source.Query(rig.Millis(day, 2*day).AsAlert(), q)).Floats())

		q["read"], q["interval"] = "aggregate", "range"
		require.Equal(t, []float64{0.1}, rig.One(t, source.Query(rig.Millis(1500, 2500), q)).Floats())
	})
}

func TestAConditionCannotWidenTheRange(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		q := on.write(t, []int64{1000, 2000, 3000, 9000}, []float64{1, 2, 3, 4}, rig.JSON{"where": "v < 2 or v > 2"})
		source := rig.Open(t, on.Server)
		require.Equal(t, []float64{1, 3}, rig.One(t, source.Query(rig.Millis(0, 5000), q)).Floats())
		q["where"] = "v < 2) or (v > 2"
		require.Error(t, source.Query(rig.Millis(0, 5000), q).Error)
	})
}

func TestBucketsBefore1970(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		q := on.write(t, []int64{1000, 17 * hour}, []float64{1, 2},
			rig.JSON{"read": "aggregate", "aggregates": []string{"sum"}, "interval": "1d", "timezone": "Asia/Shanghai"})
		got := rig.One(t, rig.Open(t, on.Server).Query(rig.Millis(0, day), q))
		require.Equal(t, []int64{-8 * hour, 16 * hour}, got.Times)
		require.Equal(t, []float64{1, 2}, got.Floats())
	})
}

func TestTheRangeHoldsAllOfItsLastMillisecond(t *testing.T) {
	t.Parallel()
	device, source := rig.Prefix(t), rig.Open(t, rig.V2Nano)
	rig.V2Nano.Insert(t, device, "v", []int64{999_999_999, 1_000_000_000, 2_000_999_999, 2_001_000_000}, []int32{1, 2, 4, 8})
	q := rig.JSON{"series": []string{device + ".v"}}
	require.Equal(t, []int64{1_000_000_000, 2_000_999_999}, rig.One(t, source.Query(rig.Millis(1000, 2000), q)).Nanos)
	q["read"], q["aggregates"] = "aggregate", []string{"sum"}
	require.Equal(t, []float64{2, 4}, rig.One(t, source.Query(rig.Millis(1000, 2000), q)).Floats())
}
