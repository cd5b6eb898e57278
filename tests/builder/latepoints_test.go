package builder

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func eachModel(t *testing.T, test func(t *testing.T, s rig.Server, model string)) {
	for model, servers := range map[string][]rig.Server{"tree": {rig.V2, rig.V2Micro, rig.V2Nano, rig.V012}, "table": rig.AllV2} {
		t.Run(model, func(t *testing.T) {
			t.Parallel()
			rig.Each(t, servers, func(t *testing.T, s rig.Server) { test(t, s, model) })
		})
	}
}

// The table model fails to aggregate the first of these, and 0.12 loses a point of the second.
func TestBucketsOverLatePoints(t *testing.T) {
	eachModel(t, func(t *testing.T, s rig.Server, model string) {
		w := newSmallWorld(t, s, model)
		w.checkSums(t, 1730399400000, 1730411339999, day, "d", "i")
		w.checkSums(t, 1730399040000, 1730852760000, hour, "f")
	})
}

// On this data, the server's date_bin leaves out six of a device's seven points in one bucket.
func TestBucketsThatTheServerLosesPointsOf(t *testing.T) {
	t.Parallel()
	w := newLargeWorld(t, rig.V2, "table", 147708459817)
	executed := w.checkSums(t, 1730010600000, 1730442599999, 6*hour, "l")
	require.Contains(t, executed, `time, "l" FROM`, "the count shows the loss, so the points are read")
}

// checkSums compares each device's sums in buckets of Indian time with those of the points that were written.
func (w *world) checkSums(t *testing.T, from, to, interval int64, fields ...string) (executed string) {
	const aheadOfUTC = 5*hour + 30*minute
	want, got := map[string]float64{}, map[string]float64{}
	q := rig.JSON{
		"model": w.model, "table": w.root, "columns": fields, "read": "aggregate", "aggregates": "sum",
		"interval": fmt.Sprint(interval, "ms"), "timezone": "Asia/Kolkata",
	}
	var patterns []string
	for _, field := range fields {
		patterns = append(patterns, w.root+".*.*."+field)
		for _, d := range w.devices {
			for _, p := range d.fields[field] {
				if p.at >= from && p.at <= to {
					want[fmt.Sprintf("%s.%s %s %d", d.site, d.unit, field, p.at-(p.at+aheadOfUTC)%interval)] += p.value.(float64)
				}
			}
		}
	}
	q["series"] = patterns
	response := rig.Open(t, w.server).Query(rig.Millis(from, to), q)
	for _, s := range rig.Series(t, response) {
		device := cmp.Or(strings.TrimPrefix(s.Labels["device"], w.root+"."), s.Labels["site"]+"."+s.Labels["unit"])
		for i, sum := range s.Values {
			if sum != nil {
				got[fmt.Sprintf("%s %s %d", device, s.Name, s.Times[i])] = *sum
			}
		}
	}
	require.NotEmpty(t, want)
	require.Equal(t, want, got)
	return rig.Executed(response)
}
