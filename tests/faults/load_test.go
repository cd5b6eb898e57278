package faults

import (
	"net/http"
	"sync"
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/relay"
)

// held starts queries whose statements reach the server only once release is called.
func held(t *testing.T, d *rig.DataSource, tap *relay.Relay, data ramp, queries []rig.JSON) (release func() []backend.DataResponse) {
	gate, answers := make(chan struct{}), make(chan []backend.DataResponse, 1)
	var err error
	tap.Intercept(func(call relay.Call) []byte {
		if call.Has("v from "+data.device) || call.Has("v from "+data.table) {
			select {
			case <-gate:
			case <-t.Context().Done():
			}
		}
		return call.Pass()
	})
	go func() {
		var responses []backend.DataResponse
		responses, err = d.TryQueries(allTime, queries...)
		answers <- responses
	}()
	return func() []backend.DataResponse {
		close(gate)
		responses := <-answers
		require.NoError(t, err)
		return responses
	}
}

func TestTwoHundredQueriesShareSixteenConnections(t *testing.T) {
	t.Parallel()
	data, tap := writeRamp(t, rig.V2, 100), relay.Start(t, rig.V2.Address)
	d := rig.Open(t, rig.V2, rig.JSON{"address": tap.Address})
	release := held(t, d, tap, data, several(data.inTree(), 200))
	eventually(t, "the queries do not queue", func() bool { return d.Own("pool_connections", "waiting") == 200-12 })

	require.Equal(t, backend.HealthStatusOk, d.Health().Status)
	browsed := d.Resource(rig.Viewer, http.MethodPost, "tree/children", rig.JSON{"path": data.device})
	require.Equal(t, http.StatusOK, browsed.Status)
	require.Contains(t, string(browsed.Body), data.device+".v")

	// Rules take the last two connections, and then wait too.
	var rules sync.WaitGroup
	for range 5 {
		rules.Go(func() { _, _ = d.TryQueries(allTime.AsAlert(), data.inTree()) })
	}
	eventually(t, "two rules pass the panels", func() bool { return d.Own("pool_connections", "waiting") == 200-12+3 })
	require.Equal(t, backend.HealthStatusOk, d.Health().Status)

	responses := release()
	rules.Wait()
	_, peak := tap.Connections()
	require.LessOrEqual(t, peak, 16)
	responses = append(responses, d.Queries(allTime, append(several(data.inTree(), 100), several(data.inTable(), 100)...)...)...)
	require.Len(t, responses, 400)
	for _, response := range responses {
		data.requireWhole(t, response)
	}
	require.LessOrEqual(t, d.Own("pool_connections", "open"), 16.0)
	t.Log(tap.Count("openSession"), "logins")
}

func TestNewSettingsCloseTheOldPoolAfterItsQueries(t *testing.T) {
	t.Parallel()
	data, old := writeRamp(t, rig.V2, 5000), relay.Start(t, rig.V2.Address)
	d := rig.Open(t, rig.V2, rig.JSON{"address": old.Address})
	data.requireWhole(t, d.Query(allTime, data.inTable()))
	release := held(t, d, old, data, []rig.JSON{data.inTree()})
	eventually(t, "the query does not start", func() bool { return old.Count(data.device) == 1 })

	data.requireWhole(t, d.Saved(rig.V2.Settings(rig.JSON{"database": rig.TableDatabase})).Query(allTime, data.inTable()))
	eventually(t, "the idle session stays", func() bool { open, _ := old.Connections(); return open == 1 })
	data.requireWhole(t, release()[0])
	eventually(t, "the busy session stays", func() bool { open, _ := old.Connections(); return open == 0 })
}
