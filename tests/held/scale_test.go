package held

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// Each test here checks a read that is only used for a long history or many devices.

func TestALifetimeMeterIsStreamedOnlyWhereItMayRestart(t *testing.T) {
	eachPlant(t, func(t *testing.T, p *plant) {
		// It dips every seventh second, has a NaN, and is replaced in the fourth ten minutes.
		times, values := sequence(3601, second, func(i int) float64 {
			if i >= 2000 {
				return float64(i - 2000)
			}
			return float64(90_000 + 2*i - 5*(i%7/6))
		})
		values[700] = math.NaN()
		p.insert("m1", "meter", times, values)
		want := make([]float64, 6)
		for i, last := 1, values[0]; i < len(values); i++ {
			if i == 2000 {
				last = 0
			}
			if i != 700 {
				want[(i-1)/600] += values[i] - last
				last = values[i]
			}
		}
		require.Equal(t, want, p.numbers("meter", every("10m", "increase")))

		times, values = sequence(6101, 100, func(i int) float64 { return float64(90_000 + i) })
		p.insert("m2", "meter", times, values)
		clean := p.Query(rig.Millis(start, start+600*second), p.query("m2", "meter", overRange("increase")))
		require.Equal(t, []float64{6000}, rig.One(t, clean).Floats())
		// The first statement finds that the points are many. After it, none is read as it is before the range's end.
		for _, statement := range strings.Split(rig.Executed(clean), ";")[1:] {
			require.Regexp(t, fmt.Sprintf(`count\(|max\(|max_value\(|last_|time >= %d`, (start+600*second)/100), statement)
		}
	})
}

func TestTheLastPointThatMatchesIsFoundInWideningWindows(t *testing.T) {
	eachPlant(t, func(t *testing.T, p *plant) {
		for machine, spike := range map[string]int{"m1": 19_990, "m2": 0, "m3": -1} {
			times, values := sequence(20_000, 100, func(i int) float64 { return float64(i % 50) })
			if spike >= 0 {
				values[spike] = 99
			}
			p.insert(machine, "temp", times, values)
		}
		got := map[string]int64{}
		for _, s := range rig.Series(t, p.Query(firstHour, p.query("*", "temp", rig.JSON{"read": "latest", "where": "temp > 90"}))) {
			got[ownerOf(s.Labels)] = s.Times[0]
		}
		require.Equal(t, map[string]int64{"m1": start + 1_999_000, "m2": start}, got)
	})
}

func TestLatestValuesOfManyDevicesAreThoseThatWereStored(t *testing.T) {
	t.Parallel()
	p := newPlant(t, rig.V2, false)
	latest := func(signal string) (values []any, executed string) {
		response := p.Query(firstHour, p.query("*", signal, rig.JSON{"read": "latest"}))
		for _, s := range rig.Series(t, response) {
			values = append(values, s.Raw[0])
		}
		return values, rig.Executed(response)
	}
	for _, machine := range []string{"m1", "m2", "m3", "m4"} {
		rig.V2.Tree(t, "create timeseries "+p.path(machine)+".rounded with datatype=DOUBLE, encoding=RLE")
		write(p, machine, "rounded", map[int64]float64{0: 1})
		write(p, machine, "count", map[int64]int64{0: 1<<60 + 1})
	}
	// The server keeps the last value of a series in memory once it has been asked for.
	rig.V2.ReadTree(t, "select last ** from "+p.root)
	write(p, "m1", "rounded", map[int64]float64{1: 1.23456})
	write(p, "m1", "count", map[int64]int64{1: 2, 61: 3})
	write(p, "m2", "count", map[int64]int64{1: 4})
	rig.V2.Tree(t, fmt.Sprintf("delete from %s.count where time > %d", p.path("m2"), start))

	counts, executed := latest("count")
	require.Equal(t, []any{int64(2), int64(1<<60 + 1), int64(1<<60 + 1), int64(1<<60 + 1)}, counts)
	require.Contains(t, executed, "SELECT LAST")
	rounded, _ := latest("rounded")
	require.Equal(t, []any{1.23, 1.0, 1.0, 1.0}, rounded)
}

func TestAVariableWithManyValuesPicksExactlyThose(t *testing.T) {
	t.Parallel()
	rig.Each(t, []rig.Server{rig.V2, rig.V012}, func(t *testing.T, s rig.Server) {
		p := newPlant(t, s, false)
		var chosen []string
		var want []float64
		for i := 49; i >= 0; i-- {
			write(p, fmt.Sprint("n", i), "temp", map[int64]float64{1: float64(i)})
			if i%5 > 0 {
				chosen, want = append(chosen, fmt.Sprint("n", i)), append(want, float64(i))
			}
		}
		var got []float64
		q := p.query("$machine", "temp", rig.JSON{"variables": rig.JSON{"machine": append(chosen, "gone")}})
		for _, series := range rig.Series(t, p.Query(firstHour, q)) {
			got = append(got, series.Floats()...)
		}
		require.Equal(t, want, got)
	})
}

func TestTheDevicesOfALargeTableAreMergedAsTheyArrive(t *testing.T) {
	t.Parallel()
	p := newPlant(t, rig.V2, true)
	// The buckets of all devices would be past this limit.
	p.DataSource = rig.Open(t, rig.V2, rig.JSON{"maxValues": 100_000})
	want := make([]float64, 3600)
	for device := range 80 {
		times, values := sequence(12, 5*minute, func(i int) float64 { return float64(100 + i*device) })
		for i := range times {
			times[i] += int64(device+1) * second
			if i > 0 {
				want[(times[i]-start)/second-1] += float64(device)
			}
		}
		p.insert(fmt.Sprint("m", device), "meter", times, values)
	}
	total := p.query("*", "meter", every("1s", "increase"), p.all(), rig.JSON{"fill": "zero"})
	require.Equal(t, want, rig.One(t, p.Query(firstHour, total)).Floats()[:3600])
	combined := p.query("*", "meter", every("1s", "increase"), p.all(), rig.JSON{"combine": "sum"})
	require.Equal(t, want[300+79], *rig.One(t, p.Query(firstHour, combined)).Values[300+79])
}

var readOfPoints = regexp.MustCompile(`SELECT [^(;]* FROM`)

// eachCachedPlant leaves out 1.0, which takes too long to insert the points that the cache needs.
func eachCachedPlant(t *testing.T, test func(t *testing.T, p *plant)) {
	eachPlant(t, func(t *testing.T, p *plant) {
		p.DataSource = rig.Open(t, p.server, rig.JSON{"refreshCache": true})
		test(t, p)
	}, rig.V1)
}

func TestARefreshOfStatesReusesBucketsAndSeesLatePoints(t *testing.T) {
	eachCachedPlant(t, func(t *testing.T, p *plant) {
		times, values := sequence(144_000, 25, func(i int) string { return []string{"run", "jam"}[i/24_000%2] })
		p.insert("m1", "state", times, values)
		refresh := func(seconds int64) (changes []int64, statements int) {
			response := p.Query(rig.Millis(start+seconds*second, start+(3000+seconds)*second), p.query("m1", "state"))
			for _, at := range rig.One(t, response).Times {
				changes = append(changes, at-start)
			}
			return changes, len(readOfPoints.FindAllString(rig.Executed(response), -1))
		}
		refresh(0)
		changes, reads := refresh(50)
		require.Equal(t, []int64{50 * second, 10 * minute, 20 * minute, 30 * minute, 40 * minute, 50 * minute, 3050 * second}, changes)
		require.Equal(t, 2, reads, "one read of each edge")

		p.insert("m1", "state", []int64{start + 25*minute + 10}, []string{"alarm"})
		changes, _ = refresh(100)
		require.Equal(t, []int64{20 * minute, 25*minute + 10, 25*minute + 25, 30 * minute}, changes[2:6])
	})
}

func TestARefreshUnderWhileSeesEachChangeOfItsSignals(t *testing.T) {
	eachCachedPlant(t, func(t *testing.T, p *plant) {
		// 50 points a second are enough for the cache. The first of them is 1, and the others are 0.
		times, values := sequence(180_000, 20, func(i int) float64 { return float64(max(0, 1-i%50)) })
		p.insert("m1", "temp", times, values)
		write(p, "m1", "state", map[int64]string{-10: "run", 25: "jam", 35: "run"})
		q := p.query("m1", "temp", every("10m", "sum"), while("state = run"), rig.JSON{"fill": "zero"})
		refresh := func(want ...float64) (executed string) {
			response := p.Query(rig.Millis(start, start+hour-1), q)
			require.Equal(t, want, rig.One(t, response).Floats())
			return rig.Executed(response)
		}
		whole := fmt.Sprintf("time >= %d AND time <= %d", p.server.Ticks(start), p.server.Ticks(start+hour)-1)
		require.Contains(t, refresh(600, 600, 300, 300, 600, 600), whole)
		require.NotContains(t, refresh(600, 600, 300, 300, 600, 600), whole)
		write(p, "m1", "temp", map[int64]float64{12: 5})
		refresh(600, 604, 300, 300, 600, 600)
		write(p, "m1", "state", map[int64]string{25: "run"})
		refresh(600, 604, 600, 600, 600, 600)
		write(p, "m1", "state", map[int64]string{-5: "jam"})
		refresh(0, 0, 300, 600, 600, 600)
	})
}
