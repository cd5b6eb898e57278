package builder

import (
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestTimeAvgAtTheRangesVeryEnd(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		q := on.write(t, []int64{0, 2000}, []float64{3, 7}, rig.JSON{"read": "aggregate", "aggregates": one("timeAvg"), "carryIn": true})
		source := rig.Open(t, on.Server)
		require.Equal(t, []float64{3, 3, 7}, rig.One(t, source.Query(rig.Millis(0, 2000), q)).Floats())
		require.Equal(t, []float64{3}, rig.One(t, source.Query(rig.Millis(1000, 1000).AsAlert(), q)).Floats())
	})
}

func TestTheRangeOfLargeCounters(t *testing.T) {
	eachTarget(t, func(t *testing.T, on target) {
		q := on.write(t, []int64{1000, 2000}, []int64{math.MaxInt64 - 9, math.MaxInt64}, rig.JSON{"read": "aggregate", "aggregates": one("range")})
		require.Equal(t, []float64{9}, rig.One(t, rig.Open(t, on.Server).Query(fiveSeconds.AsAlert(), q)).Floats())
	})
}

func TestCenturiesInNanoseconds(t *testing.T) {
	t.Parallel()
	centuries := rig.Request{From: time.Date(1700, 1, 1, 0, 0, 0, 0, time.UTC), To: time.Date(2250, 1, 1, 0, 0, 0, 0, time.UTC), MaxDataPoints: 4}
	for _, model := range []string{"tree", "table"} {
		q := target{rig.V2Nano, model}.write(t, []int64{1000, 2000, 3000, 4000, 5000}, []float64{2, 9, 3, 1, 4}, rig.JSON{})
		require.Equal(t, []float64{2, 9, 1, 4}, rig.One(t, rig.Open(t, rig.V2Nano).Query(centuries, q)).Floats())
	}
}
