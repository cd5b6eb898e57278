package zerocopy

import (
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/grafana/grafana-plugin-sdk-go/genproto/pluginv2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"google.golang.org/protobuf/proto"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
)

func TestTheCodecSendsTheColumnsThemselvesInPlaceOfThePlaceholder(t *testing.T) {
	values := make([]float64, 1000)
	field := frames.Field{Name: "v", Values: column.Column{Type: column.Double, Float64s: values}}
	unsent := 0
	sending := func(bytes int) func() {
		unsent = bytes
		return func() { unsent = 0 }
	}
	placeholder, err := Send(t.Context(), "A", []*frames.Frame{{Fields: []frames.Field{field}}}, sending)
	require.NoError(t, err)
	encoded, err := placeholder.MarshalArrow()
	require.NoError(t, err)

	buffers, err := codec{}.Marshal(&pluginv2.QueryDataResponse{
		Responses: map[string]*pluginv2.DataResponse{"A": {Frames: encoded, Status: 200}},
	})
	require.NoError(t, err)
	values[999] = 7 // Only a column that was not copied shows this.
	var received pluginv2.QueryDataResponse
	require.NoError(t, proto.Unmarshal(buffers.Materialize(), &received))
	frame, err := data.UnmarshalArrowFrame(received.Responses["A"].Frames[0])
	require.NoError(t, err)
	assert.Equal(t, 7.0, frame.At(0, 999))
	assert.EqualValues(t, 200, received.Responses["A"].Status)

	assert.Greater(t, unsent, 8000)
	buffers.Free()
	assert.Zero(t, unsent)
}
