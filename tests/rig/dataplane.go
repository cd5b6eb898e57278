package rig

import (
	"math"
	"slices"
	"testing"

	"github.com/grafana/dataplane/sdata"
	"github.com/grafana/dataplane/sdata/numeric"
	"github.com/grafana/dataplane/sdata/reader"
	"github.com/grafana/dataplane/sdata/timeseries"
	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/require"
)

// Instances reads an answer as an alert rule does, and gives each instance's last value by its labels,
// written as `device=root.a.b, measurement=c`. It fails the test on all that breaks or misleads a rule:
// frames that the data plane refuses, text, null, NaN, and two series with the same labels. No Data gives none.
func Instances(t testing.TB, response backend.DataResponse) map[string]float64 {
	t.Helper()
	require.NoError(t, response.Error)
	requireDataPlane(t, response.Frames)
	instances := map[string]float64{}
	for _, s := range Series(t, response) {
		labels := s.Field.Labels.String()
		require.True(t, s.Field.Type().Numeric(), "{%s} holds %s, not numbers", labels, s.Field.Type())
		require.NotContains(t, instances, labels, "two series have the same labels")
		floats := s.Floats()
		require.NotEmpty(t, floats, "{%s} has no values, which Reduce turns into NaN", labels)
		require.False(t, slices.ContainsFunc(floats, math.IsNaN), "{%s} holds a null or NaN", labels)
		instances[labels] = floats[len(floats)-1]
	}
	return instances
}

// NoData requires the data plane's empty answer: one typed frame without fields, alone.
func NoData(t testing.TB, response backend.DataResponse) {
	t.Helper()
	require.NoError(t, response.Error)
	require.Len(t, response.Frames, 1)
	require.Empty(t, response.Frames[0].Fields)
	requireDataPlane(t, response.Frames)
}

// requireDataPlane holds that Grafana's library finds every number in the frames, in time order.
func requireDataPlane(t testing.TB, frames data.Frames) {
	t.Helper()
	frameType, err := reader.CanReadBasedOnMeta(frames)
	require.NoError(t, err, "the frames' type and version")
	found := map[*data.Field]bool{}
	if frameType.IsNumeric() {
		collections, err := numeric.CollectionReaderFromFrames(frames)
		require.NoError(t, err)
		collection, err := collections.GetCollection(false) // The library panics when asked to validate numbers.
		require.NoError(t, err)
		require.NoError(t, collection.Warning)
		for _, ref := range collection.Refs {
			require.LessOrEqual(t, ref.ValueField.Len(), 1, "rows in a numeric frame")
			found[ref.ValueField] = true
		}
	} else {
		collections, err := timeseries.CollectionReaderFromFrames(frames)
		require.NoError(t, err)
		collection, err := collections.GetCollection(true)
		require.NoError(t, err)
		require.NoError(t, collection.Warning)
		for _, ref := range collection.Refs {
			found[ref.ValueField] = true
		}
	}
	for i, frame := range frames {
		for _, field := range frame.Fields {
			require.Equal(t, isNumber(field), found[field], "whether the data plane reads field %q of frame %d", field.Name, i)
		}
	}
}

func isTyped(frame *data.Frame) bool {
	return frame.Meta != nil && (frame.Meta.Type.IsTimeSeries() || frame.Meta.Type.IsNumeric())
}

func isNumber(field *data.Field) bool { return slices.Contains(sdata.ValidValueFields(), field.Type()) }

func holdsOnlyText(frame *data.Frame) bool {
	return len(frame.Fields) > 0 && !slices.ContainsFunc(frame.Fields, isNumber)
}
