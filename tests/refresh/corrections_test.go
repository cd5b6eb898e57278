package refresh

import (
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

const hour = 3600 * second

// correction is a day of one line. Its changes keep the count, the sum and the extremes, so no check sees them.
type correction struct {
	t      *testing.T
	table  bool
	name   string
	source *rig.DataSource
}

func eachCorrection(t *testing.T, test func(c correction, points int)) {
	t.Parallel()
	for name, c := range map[string]struct {
		settings rig.JSON
		points   int
	}{"by default": {nil, 2 * fewestCached}, "few points with the cache on": {cacheOn, fewestCached / 3}} {
		for model, nameOf := range map[string]func(testing.TB) string{"tree": rig.Prefix, "table": rig.TableName} {
			t.Run(name+" "+model, func(t *testing.T) {
				t.Parallel()
				test(correction{t, model == "table", nameOf(t), rig.Open(t, rig.V2, c.settings)}, c.points)
			})
		}
	}
}

func (c correction) write(signal string, times []int64, values any) {
	if c.table {
		rig.V2.InsertRows(c.t, c.name, map[string]string{"site": "a"}, times, rig.JSON{signal: values})
	} else {
		rig.V2.Insert(c.t, c.name, signal, times, values)
	}
}

func (c correction) hourly(hours int64, signal, aggregate string, more rig.JSON) rig.SeriesView {
	q := rig.JSON{"series": []string{c.name + "." + signal}}
	if c.table {
		q = rig.JSON{"model": "table", "table": c.name, "columns": []string{signal}}
	}
	maps.Copy(q, rig.JSON{"read": "aggregate", "aggregates": []string{aggregate}, "interval": "1h"})
	maps.Copy(q, more)
	return rig.One(c.t, c.source.Query(rig.Millis(0, hours*hour-1), q))
}

func inSixthHour(points int) (times []int64) {
	for i := range int64(points) {
		times = append(times, 5*hour+i)
	}
	return times
}

var whileCounting = rig.JSON{"while": []rig.JSON{{"key": "parts", "operator": ">", "value": "0"}}}

func TestCorrectedCountsShowOnTheNextRefresh(t *testing.T) {
	eachCorrection(t, func(c correction, points int) {
		c.write("parts", inSixthHour(points), slices.Repeat([]float64{450}, points))
		for _, counts := range [][]float64{{100, 400, 500, 900}, {100, 430, 470, 900}} {
			c.write("parts", []int64{0, hour, 2 * hour, 3 * hour}, counts)
			for _, more := range []rig.JSON{nil, whileCounting} {
				require.Equal(c.t, counts, c.hourly(24, "parts", "sum", more).Floats()[:4], more)
			}
		}
	})
}

func TestAnOverwrittenReasonShowsOnTheNextRefresh(t *testing.T) {
	eachCorrection(t, func(c correction, points int) {
		c.write("reason", inSixthHour(points), slices.Repeat([]string{"none"}, points))
		for _, reason := range []string{"jam", "no material"} {
			c.write("reason", []int64{hour}, []string{reason})
			require.Equal(c.t, reason, c.hourly(24, "reason", "last", nil).Raw[1])
		}
	})
}

func TestASmallRangeIsNotReadFromTheBucketsOfALargeOne(t *testing.T) {
	t.Parallel()
	c := correction{t: t, name: rig.Prefix(t), source: rig.Open(t, rig.V2, cacheOn)}
	c.write("parts", inSixthHour(fewestCached), slices.Repeat([]float64{450}, fewestCached))
	hours, corrected := []int64{0, hour, 2 * hour, 3 * hour}, []float64{100, 430, 470, 900}
	for _, more := range []rig.JSON{nil, whileCounting} {
		c.write("parts", hours, []float64{100, 400, 500, 900})
		c.hourly(24, "parts", "sum", more)
		c.write("parts", hours, corrected)
		require.Equal(t, corrected, c.hourly(4, "parts", "sum", more).Floats(), more)
	}
}
