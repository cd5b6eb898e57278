package faults

import (
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

// A real server cannot be told to hold some statements back while it answers others.
func TestRulesAndPanelsPassEachOther(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct{ flood, single rig.Request }{
		"a rule passes panels": {allTime, allTime.AsAlert()},
		"a panel passes rules": {allTime.AsAlert(), allTime},
	} {
		t.Run(name, func(t *testing.T) {
			var held atomic.Int64
			server, release := scripted.New(t, scripted.Release{}), make(chan struct{})
			server.Script(func(request scripted.Request) scripted.Reply {
				if strings.Contains(request.SQL, "root.slow") {
					held.Add(1)
					<-release
				}
				return scripted.Reply{Times: []int64{5}, Columns: []scripted.Column{{Name: "root.d.v", Type: "DOUBLE", Values: []any{7.0}}}}
			})
			source := rig.Open(t, rig.V2, rig.JSON{"address": server.Listen()})

			queries := make([]rig.JSON, 40)
			for i := range queries {
				queries[i] = rig.JSON{"sql": fmt.Sprint("select v from root.slow", i)}
			}
			var flood sync.WaitGroup
			defer flood.Wait()
			defer close(release)
			flood.Go(func() {
				responses, err := source.TryQueries(c.flood, queries...)
				assert.NoError(t, err)
				for _, response := range responses {
					assert.NoError(t, response.Error)
				}
			})
			eventually(t, "the flood takes its connections", func() bool { return held.Load() >= 12 })

			require.Equal(t, []float64{7}, rig.One(t, source.Query(c.single, rig.JSON{"sql": "select v from root.d"})).Floats())
			require.EqualValues(t, 12, held.Load())
		})
	}
}
