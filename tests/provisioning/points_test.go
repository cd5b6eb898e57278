package provisioning

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// The expected values are worked out here, from raw points that the plugin has not touched.

const day = 24 * 3600 * 1000

var (
	allMachines = []string{"boiler", "chiller", "compressor", "dryer", "kiln-2", "pump1", "pump2"}
	allTrucks   = []string{"T-101", "T-102", "T-103", "T-201", "T-202"}
)

type point struct {
	time  int64
	value any
}

type points []point

// readings are one measurement's points, by machine or truck. They reach a day back from the end of a range.
type readings map[string]points

func treeReadings(t *testing.T, machines []string, measurement string, to int64) readings {
	return collect(machines, rig.V2.ReadTree(t, fmt.Sprintf(
		"select %s from root.plant.* where time >= %d and time <= %d align by device", measurement, to-day, to)).Rows)
}

func tableReadings(t *testing.T, trucks []string, table, column string, to int64) readings {
	return collect(trucks, rig.V2.ReadTable(t, fmt.Sprintf(
		"select time, truck, %s from fleet.%s where time >= %d and time <= %d order by time", column, table, to-day, to)).Rows)
}

func collect(wanted []string, rows [][]any) readings {
	all := readings{}
	for _, row := range rows {
		if name := machineOf(row[1].(string)); slices.Contains(wanted, name) && row[2] != nil {
			all[name] = append(all[name], point{row[0].(int64), row[2]})
		}
	}
	return all
}

func machineOf(device string) string {
	return strings.Trim(strings.TrimPrefix(device, "root.plant."), "`")
}

func (p points) last() point { return p[len(p)-1] }

func (p points) where(keep func(point) bool) points {
	return slices.DeleteFunc(slices.Clone(p), func(one point) bool { return !keep(one) })
}

func (p points) since(from int64) points {
	return p.where(func(one point) bool { return one.time >= from })
}

// carried is the points since a time, behind the last one before it.
func (p points) carried(from int64) points {
	before, after := p.where(func(one point) bool { return one.time < from }), p.since(from)
	if len(before) == 0 || len(after) > 0 && after[0].time == from {
		return after
	}
	return append(points{{from, before.last().value}}, after...)
}

// counted is the points whose rises count toward a range when the last one before it is carried in.
func (p points) counted(from int64) points { return p[max(0, len(p)-len(p.since(from+1))-1):] }

func (p points) floats() (all []float64) {
	for _, one := range p {
		all = append(all, one.value.(float64))
	}
	return all
}

// changes keeps the first point of each run of one value.
func (p points) changes() points {
	return slices.CompactFunc(slices.Clone(p), func(a, b point) bool { return a.value == b.value })
}

func (p points) increase() (total float64) {
	values := p.floats()
	for i := 1; i < len(values); i++ {
		if total += values[i]; values[i] >= values[i-1] {
			total -= values[i-1]
		}
	}
	return total
}

// means is the mean of each bucket that has points, by its start.
func (p points) means(step int64) map[int64]float64 {
	buckets, means := map[int64]points{}, map[int64]float64{}
	for _, one := range p {
		buckets[one.time/step*step] = append(buckets[one.time/step*step], one)
	}
	for start, bucket := range buckets {
		means[start] = mean(bucket.floats())
	}
	return means
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}

func mean(values []float64) float64 { return sum(values) / float64(len(values)) }

func (r readings) since(from int64) readings {
	all := readings{}
	for name, p := range r {
		if kept := p.since(from); len(kept) > 0 {
			all[name] = kept
		}
	}
	return all
}

func (r readings) all() points { return slices.Concat(slices.Collect(maps.Values(r))...) }

// eachSeries holds that an answer has one series for each of the readings, with its name as the legend.
func eachSeries(t *testing.T, a answer, want readings, check func(got, want points)) {
	var legends []string
	for _, s := range rig.Series(t, a.DataResponse) {
		legends = append(legends, s.Display)
		require.Contains(t, want, s.Display)
		var got points
		for i, value := range s.Raw {
			if value != nil {
				got = append(got, point{s.Times[i], value})
			}
		}
		check(got, want[s.Display])
	}
	require.ElementsMatch(t, slices.Collect(maps.Keys(want)), legends)
}

// requireOutline holds that series are real points of the readings, among them the lowest and the highest.
func requireOutline(t *testing.T, a answer, want readings) {
	eachSeries(t, a, want.since(a.from), func(got, want points) {
		real := map[point]bool{}
		for _, one := range want {
			real[one] = true
		}
		require.Empty(t, got.where(func(one point) bool { return !real[one] }), "points that were never written")
		require.GreaterOrEqual(t, len(got), min(len(want), 300))
		require.Equal(t, slices.Max(want.floats()), slices.Max(got.floats()))
		require.Equal(t, slices.Min(want.floats()), slices.Min(got.floats()))
	})
}

func requireLatest(t *testing.T, a answer, want readings) {
	eachSeries(t, a, want, func(got, want points) { require.Equal(t, points{want.last()}, got) })
}

func requireMeans(t *testing.T, a answer, want readings, step int64) {
	eachSeries(t, a, want, func(got, want points) { require.InDeltaMapValues(t, want.means(step), got.means(step), 1e-6) })
}

func requireNumber(t *testing.T, a answer, want float64) {
	require.InDeltaSlice(t, []float64{want}, rig.One(t, a.DataResponse).Floats(), 1e-6)
}
