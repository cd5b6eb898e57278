package faults

import (
	"context"
	"sync"
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestViewersShareOneReadAndMayLeaveIt(t *testing.T) {
	t.Parallel()
	data, net := writeRamp(t, rig.V2, 100), faultyNetwork(t, rig.V2.Address)
	settings := rig.V2.Settings(rig.JSON{"address": net.Listen})
	settings.Plugin = rig.StartPlugin(t)
	source := rig.OpenWith(t, settings)
	data.requireWhole(t, source.Query(allTime, data.inTree()))
	before := source.Own("rows_total")

	// The server's answer is held back until all viewers have asked, and the first has left.
	net.poison("latency", rig.JSON{"latency": 50_000})
	asked := func(viewers float64) {
		eventually(t, "the requests arrive", func() bool {
			return source.Metric("grpc_server_msg_received_total", `"QueryData"`) == 1+viewers
		})
	}
	var viewers sync.WaitGroup
	leaving := allTime
	ctx, leave := context.WithCancel(t.Context())
	leaving.Context = ctx
	viewers.Go(func() { _, _ = source.TryQueries(leaving, data.inTree()) })
	asked(1)
	answers, errs := make([][]backend.DataResponse, 20), make([]error, 20)
	for i := range answers {
		viewers.Go(func() { answers[i], errs[i] = source.TryQueries(allTime, data.inTree()) })
	}
	asked(21)
	leave()
	eventually(t, "the first viewer leaves", func() bool { return source.Metric("grpc_server_handled_total", `"QueryData"`) == 2 })
	net.heal()
	viewers.Wait()

	for i, answer := range answers {
		require.NoError(t, errs[i])
		data.requireWhole(t, answer[0])
	}
	require.Equal(t, before+100, source.Own("rows_total"))
}
