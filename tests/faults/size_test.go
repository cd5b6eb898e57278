package faults

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// Arrow's reader takes 268,435,456 bytes in one record batch, which is also the limit on text. So this many rows of
// 1,000 bytes are allowed, but with their times they need two batches.
const twoBatches = 268_000

var longText = strings.Repeat("x", 1000)

func TestAResultWithTooMuchTextFailsAlone(t *testing.T) {
	const days4 = 4 * 86_400
	small, device := writeRamp(t, rig.V2, 10), rig.Prefix(t)+".d"
	rig.V2.Insert(t, device, "note", []int64{0}, []string{longText})
	held := rig.JSON{"series": []string{device + ".note"}, "read": "sampled", "interval": "1s"}
	responses := rig.Open(t, rig.V2).Queries(rig.Millis(0, days4*1000), held, small.inTree())
	require.ErrorContains(t, responses[0].Error, "more than 256 MB of text")
	small.requireWhole(t, responses[1])
}

func TestGrafanaCanReadAFrameThatIsLargerThanOneRecordBatch(t *testing.T) {
	device := rig.Prefix(t) + ".d"
	rig.V2.Insert(t, device, "note", []int64{0, (twoBatches - 1) * 1000}, []string{longText, "last"})
	held := rig.JSON{"series": []string{device + ".note"}, "read": "sampled", "interval": "1s"}
	response := rig.Open(t, rig.V2).Query(rig.Millis(0, twoBatches*1000-1), held)
	require.NoError(t, response.Error)
	notes := response.Frames[0].Fields[1]
	require.Equal(t, twoBatches, notes.Len())
	for row, want := range map[int]string{0: longText, twoBatches / 2: longText, twoBatches - 1: "last"} {
		got, _ := notes.ConcreteAt(row)
		require.Equal(t, want, got)
	}
}
