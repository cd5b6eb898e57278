package engine_test

import (
	"context"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/memory"
)

const (
	shortTimeout = 100 * time.Millisecond
	// stopsWithin is a second, and room for a busy machine.
	stopsWithin = 3 * time.Second
)

func TestAQueryStopsCalculatingAtItsDeadline(t *testing.T) {
	plant := fleet(6, numbers(2*7*24*60, minute, counting), "temp")
	plant.Write("south", "fast", "flow", numbers(200_000, 100, counting))
	plant.Write("south", "weather", "wind", numbers(200_000, 100, counting))
	source := plant.Open(t, present, engine.Options{Timeout: shortTimeout})
	long := "flow" + strings.Repeat(" + sqrt(flow)", 200)
	conditions := slices.Repeat(while(memory.Prefix+".south.weather.wind", ">", -1), 1500)

	for name, q := range map[string]rig.JSON{
		"a moving percentile": inTree("temp", rig.JSON{"read": "aggregate", "aggregates": []string{"p95"}, "interval": "1s", "window": "1d"}),
		"conditions":          inTree("flow", rig.JSON{"read": "aggregate", "interval": "1h", "while": conditions}),
		"formulas on points":  inTree("flow", rig.JSON{"read": "raw", "formulas": formulas(long, 30)}),
		"formulas on buckets": inTree("flow", rig.JSON{"read": "aggregate", "interval": "1s", "formulas": formulas(strings.ReplaceAll(long, "flow", "avg(flow)"), 3)}),
		"a table":             inTree("temp", rig.JSON{"read": "sampled", "interval": "1s", "format": "table"}),
		"log lines":           inTree("flow", rig.JSON{"read": "sampled", "interval": "1s", "format": "logs"}),
	} {
		t.Run(name, func(t *testing.T) {
			began := time.Now()
			err := source.Query(firstOf(2*week), q).Error
			require.ErrorIs(t, err, context.DeadlineExceeded)
			require.ErrorContains(t, err, "timed out while the plugin calculated")
			require.Less(t, time.Since(began), shortTimeout+stopsWithin)
		})
	}
}

func TestACanceledRuleStopsCalculating(t *testing.T) {
	source := fleet(6, numbers(2*7*24*60, minute, counting), "temp").Open(t, present, engine.Options{})
	// A rule returns only when its work has ended. A panel leaves work that others may share.
	request, began := firstOf(2*week).AsAlert(), time.Now()
	ctx, cancel := context.WithCancel(t.Context())
	request.Context = ctx
	time.AfterFunc(shortTimeout, cancel)
	q := inTree("temp", rig.JSON{"read": "aggregate", "aggregates": []string{"p95"}, "interval": "1s", "window": "1d"})
	require.ErrorContains(t, source.Query(request, q).Error, "The query was canceled")
	require.Less(t, time.Since(began), shortTimeout+stopsWithin)
}

func TestAWeeksWindowAtEachMinuteIsAnswered(t *testing.T) {
	const minutes = 7 * 24 * 60
	source := fleet(6, numbers(2*minutes, minute, counting), "temp").Open(t, present, engine.Options{})
	q := inTree("temp", rig.JSON{"read": "aggregate", "aggregates": []string{"avg"}, "interval": "1m", "window": "7d"})
	all := rig.Series(t, source.Query(rig.Millis(origin+week, origin+2*week-1), q))
	require.Len(t, all, 6)
	require.Len(t, all[5].Times, minutes)
	for i, mean := range all[5].Floats() {
		require.Equal(t, float64(i+1+i+minutes)/2, mean)
	}
}

func TestOnlyAQueryThatWaitedForLargeOnesSaysSo(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		source := fleet(1, numbers(1, second, one), "temp").Open(t, present, engine.Options{})
		q := inTree("temp", rig.JSON{"read": "sampled", "interval": "1s"})
		// Grafana has not yet taken a panel's large result, so no other panel may start one.
		sent := source.Engine.Sending(query.Panel, 100<<20)
		require.ErrorContains(t, source.Query(firstOf(4*day), q).Error, "timed out while it waited for other large queries")
		require.NoError(t, source.Query(firstOf(hour), q).Error)
		require.NoError(t, source.Query(firstOf(4*day).AsAlert(), q).Error)
		sent()
		require.NoError(t, source.Query(firstOf(4*day), q).Error)
	})
}
