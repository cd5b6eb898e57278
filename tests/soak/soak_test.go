//go:build soak

package soak

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

var duration = flag.Duration("duration", 10*time.Minute, "how long the mixed load lasts")

const megabyte = 1 << 20

// writeRamp writes v = time for the times from 0.
func writeRamp(t *testing.T, device string, points int) (times []int64) {
	times = make([]int64, points)
	for i := range times {
		times[i] = int64(i)
	}
	rig.V2.Insert(t, device, "v", times, times)
	return times
}

func open(t *testing.T, jsonData rig.JSON) *rig.DataSource {
	settings := rig.V2.Settings(rig.JSON{"database": rig.TableDatabase}, jsonData)
	settings.Plugin = rig.StartPlugin(t)
	return rig.OpenWith(t, settings)
}

// rows returns how many rows a query's first frame has.
func rows(d *rig.DataSource, request rig.Request, query rig.JSON) (int, error) {
	responses, err := d.TryQueries(request, query)
	if err != nil {
		return 0, err
	}
	if responses[0].Error != nil {
		return 0, responses[0].Error
	}
	return responses[0].Frames[0].Rows(), nil
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func TestMixedLoadLeavesMemoryFlat(t *testing.T) {
	const points = 200_000
	prefix, table := rig.Prefix(t), rig.TableName(t)
	times := writeRamp(t, prefix+".d", points)
	rig.V2.InsertRows(t, table, map[string]string{"site": "a"}, times, rig.JSON{"v": times})
	d := open(t, nil)
	raw := rig.JSON{"sql": "select v from " + prefix + ".d where $__timeFilter"}
	expect := func(want int, request rig.Request, query rig.JSON) {
		if got, err := rows(d, request, query); assert.NoError(t, err, query) {
			assert.Equal(t, want, got, query)
		}
	}
	work := []func(from int64){
		func(from int64) { expect(1000, rig.Millis(from, from+999), raw) },
		func(from int64) { expect(100_000, rig.Millis(from, from+99_999), raw) },
		func(from int64) {
			zone := []string{"UTC", "Asia/Tokyo", "Europe/Berlin"}[from%3]
			expect(5000, rig.Millis(from, from+4999), rig.JSON{"model": "table", "timezone": zone, "sql": "select time, site, v from " + table + " where $__timeFilter(time)"})
		},
		func(from int64) {
			from -= from % 1000
			expect(500, rig.Millis(from, from+49_999), rig.JSON{"series": []string{prefix + ".*.v"}, "read": "aggregate", "interval": "100ms"})
		},
		func(from int64) {
			_, err := rows(d, rig.Millis(from, points), rig.JSON{"sql": fmt.Sprint("select from ", from)})
			assert.Error(t, err)
		},
		func(from int64) { // a viewer who leaves
			ctx, cancel := context.WithTimeout(t.Context(), time.Duration(from%30)*time.Millisecond)
			defer cancel()
			request := rig.Millis(from, points)
			request.Context = ctx
			_, _ = rows(d, request, raw)
		},
		func(int64) {
			assert.Equal(t, http.StatusOK, d.Resource(rig.Viewer, http.MethodPost, "tree/children", rig.JSON{"path": prefix}).Status)
			assert.Equal(t, backend.HealthStatusOk, d.Health().Status)
		},
	}
	work[0](0)
	idleGoroutines := d.Metric("go_goroutines")

	var viewers sync.WaitGroup
	var done atomic.Int64
	end := time.Now().Add(*duration)
	for range 12 {
		viewers.Go(func() {
			for ; time.Now().Before(end) && !t.Failed(); done.Add(1) {
				work[rand.IntN(len(work))](rand.Int64N(points / 2))
			}
		})
	}
	var resident []float64
	for time.Now().Before(end) && !t.Failed() {
		time.Sleep(*duration / 60)
		resident = append(resident, d.Metric("process_resident_memory_bytes")/megabyte)
	}
	viewers.Wait()

	// The first third is for the pool and the caches to fill.
	third := len(resident) / 3
	middle, last := median(resident[third:max(2*third, 1)]), median(resident[2*third:])
	t.Logf("%d calls; resident memory %.0f MB in the second third, %.0f MB in the last", done.Load(), middle, last)
	require.Positive(t, middle)
	require.Less(t, last, 1.15*middle+10)
	require.Eventually(t, func() bool {
		return d.Own("pool_connections", "busy") == 0 && d.Metric("go_goroutines") <= idleGoroutines+2
	}, time.Minute, time.Second, "connections or goroutines are left")
	require.LessOrEqual(t, d.Own("pool_connections", "open"), 16.0)
	require.NotContains(t, fmt.Sprint(rig.V2.ReadTree(t, "show queries").Rows), prefix)
	require.NotContains(t, fmt.Sprint(rig.V2.ReadTable(t, "show queries").Rows), table)
}

func TestManyLargeQueriesStayWithinTheBudget(t *testing.T) {
	const points, viewers = 2_000_000, 32
	device := rig.Prefix(t) + ".d"
	writeRamp(t, device, points)
	d := open(t, rig.JSON{"maxValues": points, "timeout": 300})

	var running sync.WaitGroup
	for from := range int64(viewers) {
		running.Go(func() {
			got, err := rows(d, rig.Millis(from, points), rig.JSON{"sql": "select v from " + device + " where $__timeFilter"})
			assert.NoError(t, err)
			assert.EqualValues(t, points-from, got)
		})
	}
	finished := make(chan struct{})
	go func() { running.Wait(); close(finished) }()
	peak := 0.0
	for sampling := true; sampling; {
		select {
		case <-finished:
			sampling = false
		case <-time.After(50 * time.Millisecond):
		}
		peak = max(peak, d.Metric("process_resident_memory_bytes")/megabyte)
	}

	// The manual's budget. All answers at once would take a gigabyte before any copy.
	const budget = 200 + 4*64.0*points/megabyte
	t.Logf("peak resident memory %.0f MB of %.0f MB", peak, budget)
	require.Positive(t, peak)
	require.Less(t, peak, budget)
}
