package engine_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func asStates(q rig.JSON) rig.JSON {
	q["queryType"], q["annotation"] = "annotation", rig.JSON{"kind": "states"}
	return q
}

// secondsOf returns the times of a series, in seconds from the origin.
func secondsOf(series rig.SeriesView) (seconds []int64) {
	for _, at := range series.Times {
		seconds = append(seconds, (at-origin)/second)
	}
	return seconds
}

func TestAnAnnotationOfStatesKeepsOnlyTheChanges(t *testing.T) {
	// The state is 0, 1, 2 and 0 again, for 10,000 seconds each.
	plant := fleet(1, numbers(40_000, second, func(i int) float64 { return float64(i / 10_000 % 3) }), "state")
	source := plant.Open(t, present, engine.Options{MaxValues: 5000})
	starts := []int64{0, 10_000, 20_000, 30_000, 39_999}
	for name, c := range map[string]struct {
		query   rig.JSON
		seconds []int64
		values  []any
	}{
		"points":            {rig.JSON{}, starts, []any{0.0, 1.0, 2.0, 0.0, 0.0}},
		"no state before":   {rig.JSON{"carryIn": false}, starts, []any{0.0, 1.0, 2.0, 0.0, 0.0}},
		"under While":       {rig.JSON{"while": while("state", "!=", 1)}, starts, []any{0.0, nil, 2.0, 0.0, 0.0}},
		"a formula":         {rig.JSON{"formulas": formulas("state > 0", 0)}, []int64{0, 10_000, 30_000, 39_999}, []any{false, true, false, false}},
		"samples of points": {rig.JSON{"read": "sampled", "interval": "10s"}, append(starts[:4:4], 39_990), []any{0.0, 1.0, 2.0, 0.0, 0.0}},
	} {
		for _, inModel := range []func(string, rig.JSON) rig.JSON{inTree, inTable} {
			states := rig.One(t, source.Query(firstOf(40_000*second), inModel("state", asStates(c.query))))
			require.Equal(t, c.seconds, secondsOf(states), name)
			require.Equal(t, c.values, states.Raw, name)
		}
	}
}

func TestTheLastValueOfStatesStaysBeforeEmptyBuckets(t *testing.T) {
	source := fleet(1, numbers(5, minute, one), "state").Open(t, present, engine.Options{})
	q := inTree("state", asStates(rig.JSON{"read": "aggregate", "aggregates": "max", "interval": "1m"}))
	states := rig.One(t, source.Query(firstOf(10*minute), q))
	require.Equal(t, []int64{0, 240, 300, 540}, secondsOf(states))
	require.Equal(t, []any{1.0, 1.0, nil, nil}, states.Raw)
}
