package frames

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

func textsOf(frame *Frame, name string) []string {
	for _, field := range frame.Fields {
		if field.Name == name {
			return field.Values.Strings
		}
	}
	return nil
}

func TestTheColumnsOfARowMakeALogLine(t *testing.T) {
	for name, c := range map[string]struct {
		cells                  [][2]string
		body, severity, labels string
	}{
		"one value is the text":              {[][2]string{{"state", "jam"}}, "jam", "", ""},
		"a level alone is the text too":      {[][2]string{{"level", "80"}}, "80", "", ""},
		"a level colours the line":           {[][2]string{{"Severity", "warn"}, {"state", "jam"}}, "jam", "warn", `, "measurement": "state"`},
		"a message makes labels of the rest": {[][2]string{{"code", "7"}, {"MSG", "hot"}, {"level", "error"}}, "hot", "error", `, "code": "7"`},
		"a value never replaces the device":  {[][2]string{{"device", "other"}, {"body", "hot"}}, "hot", "", ""},
		"without a message all values show":  {[][2]string{{"a", "1"}, {"b", "x y"}, {"c", ""}}, `a=1 b="x y" c=""`, "", ""},
	} {
		var series []Series
		for _, cell := range c.cells {
			series = append(series, treeSeries("root.a."+cell[0], words(cell[1]), 1))
		}
		frame := inFormat(t, query.Logs, series, Paging{})[0]
		assert.Equal(t, []string{c.body}, textsOf(frame, "body"), name)
		assert.Equal(t, c.severity, strings.Join(textsOf(frame, "severity"), ""), name)
		assert.JSONEq(t, `{"device": "root.a"`+c.labels+`}`, textsOf(frame, "labels")[0], name)
	}
}

func TestALineHasAnIDOfItsOwnThatAnotherRangeKeeps(t *testing.T) {
	all := textsOf(inFormat(t, query.Logs, []Series{treeSeries("root.a.msg", words("x", "y", "y"), 1, 2, 2)}, Paging{})[0], "id")
	assert.Len(t, column.Distinct(all), 3)
	later := textsOf(inFormat(t, query.Logs, []Series{treeSeries("root.a.msg", words("y", "y"), 2, 2)}, Paging{})[0], "id")
	assert.Equal(t, all[1:], later)
}

func TestTheVolumeCountsTheLinesOfEachBucketByLevel(t *testing.T) {
	result, err := millis.LogVolume(t.Context(), &ledger{}, []Series{
		treeSeries("root.a.msg", words("early", "a", "b", "c", "d", "late"), 9, 10, 19, 20, 29, 30),
		treeSeries("root.a.level", words("ERROR", "error", "error"), 10, 19, 20),
	}, []int64{10, 20, 30})
	require.NoError(t, err)
	counts := map[string][]int64{}
	for _, frame := range result {
		counts[frame.Fields[1].Labels["level"]] = frame.Fields[1].Values.Int64s
	}
	assert.Equal(t, map[string][]int64{"error": {2, 1}, "unknown": {0, 1}}, counts)
}
