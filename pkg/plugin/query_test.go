package plugin

import (
	"encoding/json"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/grafana/grafana-plugin-sdk-go/genproto/pluginv2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

func TestEachQueryFailsAlone(t *testing.T) {
	server := scripted.New(t, scripted.Release{})
	server.Script(scripted.Plant)
	instance, err := New(t.Context(), backend.DataSourceInstanceSettings{
		URL: server.Listen(), DecryptedSecureJSONData: map[string]string{"password": "root"},
	})
	require.NoError(t, err)
	d := instance.(*DataSource)
	defer d.Dispose()

	response, err := d.QueryData(t.Context(), &backend.QueryDataRequest{
		Format: backend.DataFrameFormat_JSON,
		Queries: []backend.DataQuery{
			{RefID: "A", JSON: []byte(`{"read": "nonsense"}`)},
			{RefID: "B", JSON: []byte(`{"sql": "SHOW TIMESERIES"}`)},
		},
	})
	require.NoError(t, err)
	assert.Equal(t, backend.StatusBadRequest, response.Responses["A"].Status)
	assert.Equal(t, 2, response.Responses["B"].Frames[0].Rows())
}

func TestFaultySettingsAnswerEachQueryWithTheReason(t *testing.T) {
	instance, err := New(t.Context(), backend.DataSourceInstanceSettings{})
	require.NoError(t, err)
	request := &backend.QueryDataRequest{Queries: []backend.DataQuery{{RefID: "A"}}}
	response, err := instance.(*DataSource).QueryData(t.Context(), request)
	require.NoError(t, err)
	assert.ErrorContains(t, response.Responses["A"].Error, "no address")
}

func TestOnlyAPanelGetsAFrameWithTheCodeOfItsError(t *testing.T) {
	instance, err := New(t.Context(), backend.DataSourceInstanceSettings{})
	require.NoError(t, err)
	framesFor := func(header string) data.Frames {
		response, err := instance.(*DataSource).QueryData(t.Context(), &backend.QueryDataRequest{
			Headers: map[string]string{header: "true"}, Queries: []backend.DataQuery{{RefID: "A"}},
		})
		require.NoError(t, err)
		return response.Responses["A"].Frames
	}
	assert.Empty(t, framesFor("FromAlert"))
	assert.Empty(t, framesFor("http_X-Grafana-From-Expr"))

	sent := framesFor("X-Cache-Skip")
	require.Len(t, sent, 1)
	assert.Empty(t, sent[0].Fields)
	custom, err := json.Marshal(sent[0].Meta.Custom)
	require.NoError(t, err)
	assert.JSONEq(t, `{"errorCode": {"id": "no-address", "args": [{"id": "address-forms"}]}}`, string(custom))
}

func TestARangeThatTheSDKHasWrappedAroundIsRefused(t *testing.T) {
	for _, year := range []int{1000, 2300, 9000} {
		start := time.Date(year, 1, 1, 0, 0, 0, 0, time.UTC).UnixMilli()
		span := backend.FromProto().TimeRange(&pluginv2.TimeRange{FromEpochMS: start, ToEpochMS: start + 1000})
		_, err := (&DataSource{}).run(t.Context(), backend.DataQuery{TimeRange: span}, query.Context{})
		assert.ErrorIs(t, err, query.ErrYears, year)
	}
}
