//go:build cluster

package cluster

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/private"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/relay"
)

const (
	devices = 6
	points  = 5000
)

func value(device, at int) float64 { return float64(device*1_000_000 + at) }

func load(t *testing.T, node rig.Server) {
	for device := range devices {
		times, values := make([]int64, points), make([]float64, points)
		for at := range points {
			times[at], values[at] = int64(at), value(device, at)
		}
		node.Insert(t, fmt.Sprint("root.t.d", device), "v", times, values)
		node.InsertRows(t, "m", map[string]string{"device": fmt.Sprint("root.t.d", device)}, times, rig.JSON{"v": values})
	}
}

// ask reads a random range of every device, and checks each point of an answer.
func ask(t *testing.T, d *rig.DataSource) error {
	from := rand.IntN(1000)
	query := rig.JSON{"sql": "select v from root.t.* where $__timeFilter"}
	if from%2 == 0 {
		query = rig.JSON{"model": "table", "sql": "select time, device, v from m where $__timeFilter(time)"}
	}
	responses, err := d.TryQueries(rig.Millis(int64(from), points), query)
	if err != nil {
		return err
	}
	if responses[0].Error != nil {
		return responses[0].Error
	}
	byDevice := rig.ByLabel(t, responses[0], "device")
	for device := range devices {
		got := byDevice[fmt.Sprint("root.t.d", device)]
		if len(got.Times) != points-from {
			return fmt.Errorf("a partial answer: device %d has %d of %d points", device, len(got.Times), points-from)
		}
		for i, v := range got.Floats() {
			if got.Times[i] != int64(from+i) || v != value(device, from+i) {
				return fmt.Errorf("a wrong answer: device %d has %v at %d", device, v, got.Times[i])
			}
		}
	}
	return nil
}

func TestReadsGoOnWhileANodeDiesAndReturns(t *testing.T) {
	cluster := private.Start(t, rig.JSON{"dataNodes": 3, "frugal": true})
	load(t, cluster.Nodes[0])
	// IoTDB copies data to the other nodes in the background, and has no statement that waits for it.
	time.Sleep(10 * time.Second)
	var taps []*relay.Relay
	var addresses []string
	for _, node := range cluster.Nodes {
		tap := relay.Start(t, node.Address)
		taps, addresses = append(taps, tap), append(addresses, tap.Address)
	}
	settings := cluster.Nodes[0].Settings(rig.JSON{"address": strings.Join(addresses, ","), "database": rig.TableDatabase})
	settings.Plugin = rig.StartPlugin(t)
	d := rig.OpenWith(t, settings)
	require.Contains(t, d.Health().Message, "3 of 3 nodes")

	var answers, slowest atomic.Int64
	var stop atomic.Bool
	var readers sync.WaitGroup
	defer func() {
		stop.Store(true)
		readers.Wait()
		t.Logf("%d answers, %v retries, the slowest took %v", answers.Load(), d.Own("retries_total"), time.Duration(slowest.Load()))
		for line := range strings.Lines(settings.Plugin.Log()) {
			if strings.Contains(line, "IoTDB node") || strings.Contains(line, "Retrying") {
				t.Log(strings.TrimSpace(line))
			}
		}
	}()
	startReaders := func(d *rig.DataSource, count int) {
		for range count {
			readers.Go(func() {
				for ; !stop.Load(); time.Sleep(100 * time.Millisecond) {
					start := time.Now()
					assert.NoError(t, ask(t, d))
					slowest.Store(max(slowest.Load(), int64(time.Since(start))))
					answers.Add(1)
				}
			})
		}
	}
	startReaders(d, 6)
	awaitReads := func(taps ...*relay.Relay) {
		t.Helper()
		goal := answers.Load() + 60
		for _, tap := range taps {
			tap.Take()
		}
		require.Eventually(t, func() bool {
			for _, tap := range taps {
				if tap.Count("executeQuery") == 0 {
					return false
				}
			}
			return answers.Load() >= goal
		}, 2*time.Minute, 100*time.Millisecond, "a node gets no queries")
	}

	awaitReads(taps...)
	cluster.Kill(0)
	// This data source has never heard from the dead node, and must still give no replanned result.
	startReaders(rig.OpenWith(t, settings), 3)
	awaitReads(taps[1:]...)
	health := d.Health()
	require.Equal(t, backend.HealthStatusOk, health.Status, health.Message)
	require.Contains(t, health.Message, "2 of 3 nodes")
	cluster.Restart(0)
	awaitReads(taps...)
	require.Positive(t, d.Own("retries_total"))
}
