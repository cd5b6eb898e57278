package faults

import (
	"context"
	"sync"
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/relay"
)

func TestViewersShareOneReadAndMayLeaveIt(t *testing.T) {
	t.Parallel()
	data, tap := writeRamp(t, rig.V2, 100), relay.Start(t, rig.V2.Address)
	settings := rig.V2.Settings(rig.JSON{"address": tap.Address})
	settings.Plugin = rig.StartPlugin(t)
	source := rig.OpenWith(t, settings)
	data.requireWhole(t, source.Query(allTime, data.inTree()))
	before := source.Own("rows_total")

	// The statement is held back until all viewers have joined, and the first has left.
	held, release := context.WithCancel(t.Context())
	defer release()
	underWay := once(tap, "v from "+data.device, func(call relay.Call) []byte { <-held.Done(); return call.Pass() })
	leave := begin(t, source, data.inTree())
	eventually(t, "the first viewer's statement is not sent", underWay.Load)
	var viewers sync.WaitGroup
	answers, errs := make([][]backend.DataResponse, 20), make([]error, 20)
	for i := range answers {
		viewers.Go(func() { answers[i], errs[i] = source.TryQueries(allTime, data.inTree()) })
	}
	eventually(t, "the other viewers do not join", func() bool { return source.Own("shared_queries_total") == 20 })
	leave()
	eventually(t, "the first viewer stays", func() bool { return source.Metric("grpc_server_handled_total", `"QueryData"`) == 2 })
	release()
	viewers.Wait()

	for i, answer := range answers {
		require.NoError(t, errs[i])
		data.requireWhole(t, answer[0])
	}
	require.Equal(t, before+100, source.Own("rows_total"))
}
