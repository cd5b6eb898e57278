// Package offline connects the backend's packages to a scripted server, for unit tests that need no IoTDB.
package offline

import (
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

// Client returns a client of a new scripted server.
func Client(
	t *testing.T, release scripted.Release, script func(scripted.Request) scripted.Reply,
) (*iotdb.Client, *scripted.Server) {
	server := scripted.New(t, release)
	server.Script(script)
	network := scripted.Network{"plant:6667": server}
	client := iotdb.New(iotdb.Config{Addresses: []string{"plant:6667"}, Password: "root", Dial: network.Dial})
	t.Cleanup(client.Close)
	return client, server
}

// Reader starts a query on a new scripted server of the default release.
func Reader(t *testing.T, script func(scripted.Request) scripted.Reply) *limits.Reader {
	client, _ := Client(t, scripted.Release{}, script)
	traits, err := client.Traits(t.Context())
	require.NoError(t, err)
	return limits.NewBudget(1_000_000).Reader(t.Context(), client, traits)
}

// Query parses JSON objects, each laid over the one before, as a query for the first ten seconds of 1970.
func Query(t *testing.T, objects ...string) query.Query {
	stored := map[string]any{}
	for _, object := range objects {
		require.NoError(t, json.Unmarshal([]byte(object), &stored))
	}
	encoded, err := json.Marshal(stored)
	require.NoError(t, err)
	request := backend.DataQuery{JSON: encoded, TimeRange: backend.TimeRange{From: time.Unix(0, 0), To: time.Unix(10, 0)}}
	q, err := query.Parse(request, query.Context{Database: "t"})
	require.NoError(t, err)
	return q
}

// PlantWith is scripted.Plant, except that each SELECT gets the reply.
func PlantWith(reply scripted.Reply) func(scripted.Request) scripted.Reply {
	return func(request scripted.Request) scripted.Reply {
		if strings.HasPrefix(strings.ToLower(request.SQL), "select") {
			return reply
		}
		return scripted.Plant(request)
	}
}
