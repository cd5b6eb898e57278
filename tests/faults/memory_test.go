package faults

import (
	"fmt"
	"maps"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// statedBudget is the manual's memory for a data source with a maxValues of statedValues.
const statedValues, statedBudget = 1_000_000, 450 << 20

// queryWithinBudget sends copies of a query in one request to a plugin of its own, and watches its memory.
func queryWithinBudget(t *testing.T, request rig.Request, query rig.JSON, copies int) []backend.DataResponse {
	settings := rig.V2.Settings(rig.JSON{"maxValues": statedValues, "timeout": 300})
	settings.Plugin = rig.StartPlugin(t)
	d := rig.OpenWith(t, settings)

	// Each has a legend of its own, so that they do not share one result.
	queries := make([]rig.JSON, copies)
	for i := range queries {
		queries[i] = maps.Clone(query)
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
	responses, err := d.TryQueries(request, queries...)
	close(finished)
	highest := <-peak
	require.NoError(t, err)
	t.Logf("peak resident memory: %.0f MB", highest/(1<<20))
	require.Positive(t, highest)
	require.Less(t, highest, float64(statedBudget))
	return responses
}

func TestOneRequestStaysWithinTheMemoryBudget(t *testing.T) {
	data, answered := writeRamp(t, rig.V2, statedValues), 0
	for _, response := range queryWithinBudget(t, allTime, data.inTree(), 40) {
		if response.Error != nil {
			require.ErrorContains(t, response.Error, "so this one is left out")
			continue
		}
		data.requireWhole(t, response)
		answered++
	}
	require.GreaterOrEqual(t, answered, 4)
}

func TestFullQueriesOnHeldValuesStayWithinTheMemoryBudget(t *testing.T) {
	const buckets = 990_000
	device := rig.Prefix(t) + ".d"
	times := []int64{0, buckets * 1000}
	rig.V2.Insert(t, device, "v", times, []float64{7, 7})
	rig.V2.Insert(t, device, "state", times, []int64{1, 1})
	for name, options := range map[string]rig.JSON{
		"timeAvg":            {},
		"split by value":     {"byValue": "state"},
		"While and a window": {"while": []rig.JSON{{"key": "state", "operator": "=", "value": "1"}}, "window": "1m"},
	} {
		t.Run(name, func(t *testing.T) {
			query := rig.JSON{"series": []string{device + ".v"}, "read": "aggregate", "aggregates": []string{"timeAvg"}, "interval": "1s"}
			maps.Copy(query, options)
			for _, response := range queryWithinBudget(t, rig.Millis(0, buckets*1000-1), query, 4) {
				require.NoError(t, response.Error)
				require.Equal(t, buckets, response.Frames[0].Rows())
				last, _ := response.Frames[0].Fields[1].ConcreteAt(buckets - 1)
				require.Equal(t, "7", fmt.Sprint(last))
			}
		})
	}
}
