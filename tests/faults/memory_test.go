package faults

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestOneRequestStaysWithinTheMemoryBudget(t *testing.T) {
	const points, statedBudget = 1_000_000, 450 << 20
	data := writeRamp(t, rig.V2, points)
	settings := rig.V2.Settings(rig.JSON{"maxValues": points, "timeout": 300})
	settings.Plugin = rig.StartPlugin(t)
	d := rig.OpenWith(t, settings)

	// Each has a legend of its own, so that they do not share one result.
	queries := make([]rig.JSON, 40)
	for i := range queries {
		queries[i] = data.inTree()
		queries[i]["legend"] = string(rune('A' + i))
	}
	finished, peak := make(chan struct{}), make(chan float64)
	go func() {
		highest := 0.0
		for {
			highest = max(highest, d.Metric("process_resident_memory_bytes"))
			select {
			case <-finished:
				peak <- highest
				return
			case <-time.After(50 * time.Millisecond):
			}
		}
	}()
	responses, err := d.TryQueries(allTime, queries...)
	close(finished)
	highest := <-peak
	require.NoError(t, err)
	t.Logf("peak resident memory: %.0f MB", highest/(1<<20))
	require.Positive(t, highest)
	require.Less(t, highest, float64(statedBudget))

	answered := 0
	for _, response := range responses {
		if response.Error != nil {
			require.ErrorContains(t, response.Error, "so this one is left out")
			continue
		}
		data.requireWhole(t, response)
		answered++
	}
	require.GreaterOrEqual(t, answered, 4)
}
