package timeline

import (
	"context"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// replay is a source that streams given blocks of one signal, and has no other points.
type replay struct {
	source.Source
	devices []string
	blocks  []column.Points
}

func (r replay) Stream(_ context.Context, _ *source.Batch, _ calendar.Range, to source.Sink) error {
	for i, block := range r.blocks {
		// A source may use the memory of a block again.
		reused := block.Take(column.AllRows(block.Len()))
		if err := to(r.devices[i], reused.Times, []column.Column{reused.Values}); err != nil {
			return err
		}
		clear(reused.Times)
		clear(reused.Values.Float64s)
	}
	return nil
}

// readBlocks takes "device time:value ..." for each block, and returns the devices in the order in which they were done.
func readBlocks(t *testing.T, batch source.Batch, blocks ...string) (done []string, err error) {
	var from replay
	for _, block := range blocks {
		device, rows, _ := strings.Cut(block, " ")
		from.devices, from.blocks = append(from.devices, device), append(from.blocks, points(t, rows))
	}
	reader := &Reader{
		Source: from, Range: calendar.Range{End: 100}, Feeds: []Feed{{Batch: &batch, Signals: []int{0}}}, Devices: batch.Devices,
		Spec:    &Spec{Signals: []Signal{{Type: column.Double}}, End: 100, Stop: 100, Tick: time.Millisecond, ChunkRows: 2},
		Scratch: func() *limits.Usage { return limits.Unlimited(t.Context(), iotdb.Traits{}).Scratch(t.Context()) },
	}
	open := 0
	err = Read(t.Context(), reader, func(*limits.Usage) *recorder {
		open++
		assert.Equal(t, 1, open, "one device at a time is in memory")
		return &recorder{}
	}, func(device string, r *recorder, _ *limits.Usage) error {
		open--
		done = append(done, strings.Join(append([]string{device}, r.rows...), " "))
		return nil
	})
	return done, err
}

func TestADeviceIsDoneWhenItsRowsEnd(t *testing.T) {
	done, err := readBlocks(t, source.Batch{}, "b 1:1 2:2", "b 3:3", "a 1:4")
	require.NoError(t, err)
	assert.Equal(t, []string{"b 1:1 2:2 3:3", "a 1:4"}, done)
}

func TestAListedDeviceIsReadWithoutAnyRow(t *testing.T) {
	done, err := readBlocks(t, source.Batch{Devices: []string{"a", "quiet"}}, "a 1:1")
	require.NoError(t, err)
	assert.Equal(t, []string{"a 1:1", "quiet"}, done)
}

func TestRowsOutOfOrderAreAnErrorAndNoWrongNumber(t *testing.T) {
	for _, blocks := range [][]string{{"a 2:1 1:1"}, {"a 5:1", "a 4:1"}, {"a 5:1", "a 5:2"}, {"a 1:1", "b 1:1", "a 2:1"}} {
		_, err := readBlocks(t, source.Batch{}, blocks...)
		assert.ErrorContains(t, err, "out of order", blocks)
	}
}

func TestMixedDevicesMayHaveSeveralRowsAtOneTime(t *testing.T) {
	done, err := readBlocks(t, source.Batch{MayMixDevices: true}, "a 1:1 5:2", "a 5:3 5:4", "a 6:5")
	require.NoError(t, err)
	assert.Equal(t, []string{"a 1:1 5:2 5:3 5:4 6:5"}, done)
}
