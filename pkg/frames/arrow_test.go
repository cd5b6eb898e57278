package frames

import (
	"bytes"
	"encoding/json"
	"flag"
	"slices"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/grafana/grafana-plugin-sdk-go/experimental"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

var (
	update = flag.Bool("update", false, "rewrite the golden files")
	millis = Clock{Tick: time.Millisecond, Zone: time.UTC}
)

func TestArrowReadsBackAsTheSDKsOwnFrame(t *testing.T) {
	// The long frame's buffers are lent to Arrow, and the short one's are copied.
	for _, n := range []int{1, 3000} {
		nulls := slices.Repeat([]bool{false, true}, n)
		ours := Typed(data.FrameTypeTable,
			millis.TimeField("t", slices.Repeat([]int64{-5, 7}, n)),
			millis.Field("b", column.Column{Type: column.Boolean, Bools: slices.Repeat([]bool{true, false}, n)}),
			millis.Field("f", column.Column{Type: column.Float, Nulls: nulls, Float32s: slices.Repeat([]float32{0.1, 0}, n)}),
			millis.Field("s", column.Column{Type: column.String, Nulls: nulls, Strings: slices.Repeat([]string{"温度", ""}, n)}),
			Field{Name: "j", JSON: true, Values: column.Column{Type: column.Text, Strings: slices.Repeat([]string{"{}", "1"}, n)}})
		ours.Fields[2].Labels, ours.Fields[2].Config = data.Labels{"a": `"`}, &data.FieldConfig{Unit: "bar"}
		theirs := data.NewFrame("",
			data.NewField("t", nil, slices.Repeat([]time.Time{time.UnixMilli(-5), time.UnixMilli(7)}, n)),
			data.NewField("b", nil, slices.Repeat([]bool{true, false}, n)),
			data.NewField("f", data.Labels{"a": `"`}, slices.Repeat([]*float32{new(float32(0.1)), nil}, n)).SetConfig(&data.FieldConfig{Unit: "bar"}),
			data.NewField("s", nil, slices.Repeat([]*string{new("温度"), nil}, n)),
			data.NewField("j", nil, slices.Repeat([]json.RawMessage{[]byte("{}"), []byte("1")}, n)),
		).SetMeta(&data.FrameMeta{Type: data.FrameTypeTable, TypeVersion: data.FrameTypeVersion{0, 1}}).SetRefID("A")

		encoded, err := ours.Encode("A")
		require.NoError(t, err)
		read, err := data.UnmarshalArrowFrame(bytes.Join(encoded, nil))
		require.NoError(t, err)
		require.JSONEq(t, toJSON(theirs), toJSON(read))
	}
}

func TestFramesThatAreEncodedInTurnKeepTheirOwnBytes(t *testing.T) {
	var all []Encoded
	for i := range int64(100) {
		encoded, err := Typed(data.FrameTypeTable, millis.TimeField("t", []int64{i})).Encode("A")
		require.NoError(t, err)
		all = append(all, encoded)
	}
	for i, encoded := range all {
		read, err := data.UnmarshalArrowFrame(bytes.Join(encoded, nil))
		require.NoError(t, err)
		require.EqualValues(t, i, read.Fields[0].At(0).(time.Time).UnixMilli())
	}
}

func TestATimeGrafanaCannotShowIsToldOf(t *testing.T) {
	answer := Annotate(Style{Clock: millis}.Multi([]Series{{
		Times: []int64{1000, 1_700_000_000_000_000}, Values: column.Column{Type: column.Int32, Int32s: []int32{1, 2}},
	}}), "")
	require.Equal(t, []int32{1}, answer[0].Fields[1].Values.Int32s)
	require.Contains(t, answer[0].Meta.Notices[0].Text, "1 times are left out")
}

func TestGoldenFrames(t *testing.T) {
	series := func(device, name string, times []int64, values column.Column) Series {
		path := sqltext.Path{{Name: "root"}, {Name: "plant"}, {Name: device}}
		return Series{Name: name, Measurement: name, Device: path, Times: times, Values: values, Labels: data.Labels{"device": path.String(), "measurement": name}}
	}
	plant := func() []Series {
		return []Series{
			series("pump-1", "temp", []int64{1000, 2000}, column.Column{Type: column.Float, Nulls: []bool{false, true}, Float32s: []float32{0.1, 0}}),
			series("pump-1", "state", []int64{1000}, column.Column{Type: column.Text, Strings: []string{"warming up"}}),
			series("valve", "open", []int64{1500}, column.Column{Type: column.Boolean, Bools: []bool{true}}),
		}
	}
	for name, answer := range map[string][]*Frame{
		"panel": Style{Clock: millis}.Multi(plant()), "rule": Style{Clock: millis, NeedsNumericSeries: true}.Multi(plant()),
		"table": inFormat(t, query.Table, plant(), Paging{}), "logs": inFormat(t, query.Logs, plant(), Paging{Descending: true}),
	} {
		var response backend.DataResponse
		for _, frame := range answer {
			converted, err := frame.SDK()
			require.NoError(t, err)
			for _, field := range converted.Fields {
				for row := range field.Len() {
					if at, ok := field.At(row).(time.Time); ok {
						field.Set(row, at.UTC())
					}
				}
			}
			response.Frames = append(response.Frames, converted)
		}
		experimental.CheckGoldenJSONResponse(t, "testdata", name, &response, *update)
	}
}
