package faults

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/relay"
)

// several gives n queries that are not shared as one read.
func several(query rig.JSON, n int) (queries []rig.JSON) {
	for i := range n {
		sql := strings.Replace(query["sql"].(string), " ", strings.Repeat(" ", i+1), 1)
		queries = append(queries, rig.JSON{"model": query["model"], "sql": sql})
	}
	return queries
}

func TestReadsGoOnWhenEveryPooledSessionIsDead(t *testing.T) {
	t.Parallel()
	data, net := writeRamp(t, rig.V2, 3000), faultyNetwork(t, rig.V2.Address)
	d := rig.Open(t, rig.V2, rig.JSON{"address": net.Listen})
	queries := append(several(data.inTree(), 6), several(data.inTable(), 6)...)
	for range 3 {
		for _, response := range d.Queries(allTime, queries...) {
			data.requireWhole(t, response)
		}
		net.cut()
	}
	require.Positive(t, d.Own("retries_total", "unreachable"))
	require.InDelta(t, 3*12*3000, d.Own("rows_total"), 100, "the points, and a few rows of schema")

	net.Stop()
	require.ErrorContains(t, d.Query(allTime, data.inTree()).Error, "unreachable")
	require.NoError(t, net.Start())
	data.requireWhole(t, d.Query(allTime, data.inTable()))
}

func TestAResultThatIsAlwaysCutIsAnErrorNotAPart(t *testing.T) {
	t.Parallel()
	rig.Each(t, []rig.Server{rig.V2, rig.V012}, func(t *testing.T, s rig.Server) {
		data, net := writeRamp(t, s, 20_000), faultyNetwork(t, s.Address)
		d := rig.Open(t, s, rig.JSON{"address": net.Listen})
		net.poison("limit_data", rig.JSON{"bytes": 100_000})
		response := d.Query(allTime, data.inTree())
		require.ErrorContains(t, response.Error, "connection to IoTDB at "+net.Listen+" was lost")
		require.Len(t, response.Frames, 1)
		require.Empty(t, response.Frames[0].Fields)
		net.heal()
		data.requireWhole(t, d.Query(allTime, data.inTree()))
	})
}

func TestABlackHoleEndsAtTheTimeoutAndLeavesNothing(t *testing.T) {
	t.Parallel()
	data, tap := writeRamp(t, rig.V2, 10), relay.Start(t, rig.V2.Address)
	net := faultyNetwork(t, tap.Address)
	settings := rig.V2.Settings(rig.JSON{"address": net.Listen, "timeout": 2})
	settings.Plugin = rig.StartPlugin(t)
	d := rig.OpenWith(t, settings)
	data.requireReadable(t, d)
	goroutines, files := d.Metric("go_goroutines"), d.Metric("process_open_fds")

	net.poison("timeout", rig.JSON{"timeout": 0})
	start := time.Now()
	for _, response := range d.Queries(allTime, several(data.inTree(), 20)...) {
		require.ErrorContains(t, response.Error, "timed out")
	}
	require.Less(t, time.Since(start), patience)
	eventually(t, "sessions are left", func() bool { open, _ := tap.Connections(); return open == 0 })
	eventually(t, "goroutines or sockets are left", func() bool {
		return d.Metric("go_goroutines") <= goroutines && d.Metric("process_open_fds") <= files
	})
	net.heal()
	data.requireReadable(t, d)
}

func TestATrickleIsReadWholeOrTimesOut(t *testing.T) {
	t.Parallel()
	small, large := writeRamp(t, rig.V2, 3000), writeRamp(t, rig.V2, 50_000)
	net := faultyNetwork(t, rig.V2.Address)
	net.poison("slicer", rig.JSON{"average_size": 100, "size_variation": 99, "delay": 10})
	small.requireWhole(t, rig.Open(t, rig.V2, rig.JSON{"address": net.Listen}).Query(allTime, small.inTree()))

	net = faultyNetwork(t, rig.V2.Address)
	net.poison("bandwidth", rig.JSON{"rate": 50})
	d := rig.Open(t, rig.V2, rig.JSON{"address": net.Listen, "timeout": 2})
	require.ErrorContains(t, d.Query(allTime, large.inTree()).Error, "timed out")
}

func TestSessionsSpreadPassOverADeadNodeAndTakeItBack(t *testing.T) {
	t.Parallel()
	data := writeRamp(t, rig.V2, 10)
	first, second := relay.Start(t, rig.V2.Address), relay.Start(t, rig.V2.Address)
	net := faultyNetwork(t, second.Address)
	d := rig.Open(t, rig.V2, rig.JSON{"address": first.Address + "," + net.Listen})
	load := func() {
		for _, response := range d.Queries(allTime, several(data.inTree(), 8)...) {
			data.requireWhole(t, response)
		}
	}
	loadUntilBothServe := func() {
		first.Take()
		second.Take()
		for start := time.Now(); first.Count(data.device) == 0 || second.Count(data.device) == 0; time.Sleep(50 * time.Millisecond) {
			require.Less(t, time.Since(start), patience, "a node gets no queries")
			load()
		}
	}
	loadUntilBothServe()

	net.Stop()
	load()
	require.NoError(t, net.Start())
	loadUntilBothServe()

	// A node that goes silent holds its reads for seconds, not until their timeout.
	net.poison("timeout", rig.JSON{"timeout": 0})
	second.Take()
	for second.Count(data.device) == 0 {
		load()
	}
	net.heal()
	loadUntilBothServe()
}
