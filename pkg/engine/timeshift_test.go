package engine

import (
	"context"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

func TestAShiftedQueryReadsEarlierAndShowsItsPointsInTheRange(t *testing.T) {
	at := func(text string) int64 {
		parsed, err := time.Parse("2006-01-02T15:04Z07:00", text)
		require.NoError(t, err)
		return parsed.UnixMilli()
	}
	for name, c := range map[string]struct{ shift, from, end, readFrom, readEnd string }{
		"all of April is all of March": {
			"1mo", "2024-04-01T00:00+02:00", "2024-05-01T00:00+02:00", "2024-03-01T00:00+01:00", "2024-04-01T00:00+02:00",
		},
		"yesterday had 23 hours": {
			"1d", "2024-04-01T00:00+02:00", "2024-04-02T00:00+02:00", "2024-03-31T00:00+01:00", "2024-04-01T00:00+02:00",
		},
		"a variable gives the shift": {
			"$back", "2024-04-01T12:00+02:00", "2024-04-01T13:00+02:00", "2024-04-01T10:00+02:00", "2024-04-01T11:00+02:00",
		},
	} {
		q := offline.Query(t, fmt.Sprintf(`{"timezone": "Europe/Berlin", "timeShift": %q, "variables": {"back": "2h"}}`, c.shift))
		q.Range = query.Range{From: at(c.from), To: at(c.end) - 1}
		result, err := runShifted(t.Context(), offline.Reader(t, scripted.Plant), q,
			func(_ context.Context, _ *limits.Reader, q query.Query) ([]*frames.Frame, error) {
				assert.Equal(t, query.Range{From: at(c.readFrom), To: at(c.readEnd) - 1}, q.Range, name)
				times := frames.Clock{Tick: time.Millisecond}.TimeField("Time", []int64{q.Range.From})
				return []*frames.Frame{{Fields: []frames.Field{times}}}, nil
			})
		require.NoError(t, err, name)
		assert.Equal(t, []int64{at(c.from) * 1e6}, result[0].Fields[0].Values.Int64s, name)
	}
}

func TestAFaultyShiftIsRefusedBeforeAnythingIsRead(t *testing.T) {
	for shift, want := range map[string]string{"yesterday": "Time shift", "400y": "1678"} {
		_, err := runShifted(t.Context(), offline.Reader(t, scripted.Plant), offline.Query(t, `{"timeShift": "`+shift+`"}`), nil)
		assert.ErrorContains(t, err, want, shift)
	}
}
