package faults

import (
	"encoding/json"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/Shopify/toxiproxy/v2"
	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/rs/zerolog"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// patience is for what should happen at once, on a busy machine.
const patience = 20 * time.Second

var allTime = rig.Millis(0, 1e9)

// ramp is v = 3 * time for the times from 0, in both models where the server has both.
type ramp struct {
	points        int
	device, table string
}

func writeRamp(t *testing.T, s rig.Server, points int) ramp {
	r := ramp{points, rig.Prefix(t) + ".d", rig.TableName(t)}
	times, values := make([]int64, points), make([]float64, points)
	for i := range times {
		times[i], values[i] = int64(i), float64(3*i)
	}
	s.Insert(t, r.device, "v", times, values)
	if s.Major == 2 {
		s.InsertRows(t, r.table, nil, times, rig.JSON{"v": values})
	}
	return r
}

func (r ramp) inTree() rig.JSON { return rig.JSON{"sql": "select v from " + r.device} }

func (r ramp) inTable() rig.JSON {
	return rig.JSON{"model": "table", "sql": "select time, v from " + r.table}
}

// requireWhole wants every point once.
func (r ramp) requireWhole(t *testing.T, response backend.DataResponse) {
	t.Helper()
	series := rig.One(t, response)
	require.Equal(t, r.points, len(series.Times))
	for i, value := range series.Floats() {
		if series.Times[i] != int64(i) || value != float64(3*i) {
			t.Fatalf("point %d is %d: %v", i, series.Times[i], value)
		}
	}
}

// requireReadable wants the whole ramp from a data source whose timeout is so short that a busy machine may miss it.
func (r ramp) requireReadable(t *testing.T, d *rig.DataSource) {
	t.Helper()
	for start := time.Now(); ; {
		response := d.Query(allTime, r.inTree())
		if response.Error == nil || !strings.Contains(response.Error.Error(), "timed out") || time.Since(start) > patience {
			r.requireWhole(t, response)
			return
		}
	}
}

// network is Toxiproxy before a server.
type network struct {
	*toxiproxy.Proxy
	t *testing.T
}

func faultyNetwork(t *testing.T, upstream string) network {
	server := toxiproxy.NewServer(toxiproxy.NewMetricsContainer(prometheus.NewRegistry()), zerolog.New(io.Discard))
	proxy := toxiproxy.NewProxy(server, "iotdb", "127.0.0.1:0", upstream)
	require.NoError(t, proxy.Start())
	t.Cleanup(proxy.Stop)
	return network{proxy, t}
}

// poison adds a fault to what the server sends, on open and on later connections.
func (n network) poison(kind string, attributes rig.JSON) {
	toxic, err := json.Marshal(rig.JSON{"name": "fault", "type": kind, "stream": "downstream", "attributes": attributes})
	require.NoError(n.t, err)
	_, err = n.Toxics.AddToxicJson(strings.NewReader(string(toxic)))
	require.NoError(n.t, err)
}

func (n network) heal() { require.NoError(n.t, n.Toxics.RemoveToxic(n.t.Context(), "fault")) }

// cut drops every open connection, and goes on listening.
func (n network) cut() {
	n.Stop()
	require.NoError(n.t, n.Start())
}

func eventually(t *testing.T, what string, condition func() bool) {
	t.Helper()
	require.Eventually(t, condition, patience, 20*time.Millisecond, what)
}
