package frames

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/apache/arrow-go/v18/arrow/ipc"
	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// repeatedText returns a table whose rows share the memory of one text.
func repeatedText(bytes, rows int) *Frame {
	return Typed(data.FrameTypeTable,
		Field{Name: "text", Values: column.Column{Type: column.Text, Strings: slices.Repeat([]string{strings.Repeat("x", bytes)}, rows)}})
}

// everyType returns a table with nulls in each column, and texts of many lengths.
func everyType(rows int) *Frame {
	times, texts, nulls := upTo(rows), make([]string, rows), make([]bool, rows)
	for i := range rows {
		if nulls[i] = i%7 == 3; !nulls[i] {
			texts[i] = strings.Repeat("温", i%50)
		}
	}
	numbers := column.Column{Type: column.Int64, Nulls: nulls, Int64s: times}
	return Typed(data.FrameTypeTable, millis.TimeField("t", times), millis.Field("i", numbers),
		millis.Field("d", numbers.As(column.Double)), millis.Field("b", column.Column{Type: column.Boolean, Bools: nulls}),
		millis.Field("s", column.Column{Type: column.Text, Nulls: nulls, Strings: texts}))
}

func readBack(t *testing.T, encoded Encoded) *data.Frame {
	read, err := data.UnmarshalArrowFrame(bytes.Join(encoded, nil))
	require.NoError(t, err)
	return read
}

func TestAFrameInBatchesReadsBackTheSameAndNoBatchIsTooLarge(t *testing.T) {
	frame := everyType(1001)
	whole, err := frame.Encode("A")
	require.NoError(t, err)
	for _, batchSize := range []int{1200, 5000, 50_000} {
		encoded, err := frame.encode("A", batchSize)
		require.NoError(t, err)
		require.Equal(t, toJSON(readBack(t, whole)), toJSON(readBack(t, encoded)))

		reader, err := ipc.NewMappedFileReader(bytes.Join(encoded, nil), ipc.WithBodySizeLimit(int64(batchSize)))
		require.NoError(t, err)
		require.Greater(t, reader.NumRecords(), 1)
		for i := range reader.NumRecords() {
			_, err := reader.RecordBatch(i)
			require.NoError(t, err)
		}
	}
}

func TestARowThatFitsNoBatchIsRefused(t *testing.T) {
	_, err := repeatedText(1<<20, 3).encode("A", 1<<20)
	require.ErrorContains(t, err, "One row of the result takes more than 1 MB")
}

func TestSizeIsAtLeastWhatIsSentAndNotMuchMore(t *testing.T) {
	awkward := seriesAt(strings.Repeat("<\x01\"温\xff", 500), strings.Repeat("v", 3000), 1, 2)
	awkward.Unit, awkward.Steps = "°C", true
	var many []Series
	for i := range 100 {
		many = append(many, seriesAt(fmt.Sprint("d", i), "v", upTo(i+1)...))
	}
	results := map[string][]*Frame{
		"no data": NoData(), "every type": {everyType(1000)}, "text": {repeatedText(1000, 100)},
		"notices": Annotate(NoData(), strings.Repeat("a < b\n", 1000),
			Warning(messages.NoSeriesMatches.With(strings.Repeat("&", 1000)))),
	}
	for _, format := range []query.Format{query.TimeSeries, query.Wide, query.Table, query.Logs} {
		results[fmt.Sprint("awkward ", format)] = inFormat(t, format, []Series{awkward}, Paging{})
		results[fmt.Sprint("many ", format)] = inFormat(t, format, many, Paging{})
	}
	for name, result := range results {
		sent := 0
		for _, frame := range result {
			encoded, err := frame.Encode("A")
			require.NoError(t, err)
			sent += encoded.Size()
		}
		require.GreaterOrEqual(t, Size(result), sent, name)
		require.Less(t, Size(result), 2*sent+frameOverhead, name)
	}
}

func TestASharedTextCountsForEachRowAndFrame(t *testing.T) {
	require.NoError(t, CheckSize([]*Frame{repeatedText(1000, 264_000)}))
	require.ErrorContains(t, CheckSize([]*Frame{repeatedText(1000, 4*86_400)}), "more than 256 MB of text")
	require.ErrorContains(t, CheckSize([]*Frame{repeatedText(1<<20, 5000)}), "more than 256 MB of text")
	require.ErrorContains(t, CheckSize(slices.Repeat([]*Frame{repeatedText(1<<20, 100)}, 3)), "more than 256 MB of text")
}

func TestAResultThatGRPCCannotSendIsRefused(t *testing.T) {
	megabyte := Typed(data.FrameTypeTable, millis.TimeField("t", make([]int64, 1<<17)))
	require.NoError(t, CheckSize(slices.Repeat([]*Frame{megabyte}, 1890)))
	require.ErrorContains(t, CheckSize(slices.Repeat([]*Frame{megabyte}, 1900)), "more than Grafana can receive")
}
