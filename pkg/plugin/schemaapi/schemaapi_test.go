package schemaapi

import (
	"encoding/json"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/settings"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

func serve(t *testing.T, version, route string, request Request) (string, error) {
	client, _ := offline.Client(t, scripted.Release{Version: version}, scripted.Plant)
	api := API{Client: client, Settings: settings.Settings{Timeout: time.Minute, Database: "t", Zone: time.UTC}}
	reply, err := Routes[route](api, t.Context(), request)
	encoded, _ := json.Marshal(reply)
	return string(encoded), err
}

func TestAListSaysWhenItIsPartial(t *testing.T) {
	reply, err := serve(t, "2.0.1", "POST /table/values", Request{Table: "plant", Column: "site", Limit: 1})
	require.NoError(t, err)
	assert.JSONEq(t, `{"items": ["long"], "partial": true}`, reply)
}

func TestTableRoutesNameTheVersionThatTheyNeed(t *testing.T) {
	_, err := serve(t, "1.3.3", "POST /table/tables", Request{})
	assert.ErrorContains(t, err, "needs IoTDB 2.0")
}
