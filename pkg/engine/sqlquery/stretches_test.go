package sqlquery

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

var treeBuckets = regexp.MustCompile(`\(\[(\d+), (\d+)\), (\w+)\)`)

// berlinDay returns a midnight of March 2024, whose day 31 has 23 hours. Day 32 is 1 April.
func berlinDay(t *testing.T, day int) int64 {
	zone, err := time.LoadLocation("Europe/Berlin")
	require.NoError(t, err)
	return time.Date(2024, time.March, day, 0, 0, 0, 0, zone).UnixMilli()
}

// overFiveDays runs a statement from 29 March to 2 April.
func overFiveDays(t *testing.T, script func(scripted.Request) scripted.Reply, model, sql string) ([]*frames.Frame, error) {
	q := offline.Query(t, fmt.Sprintf(`{"timezone": "Europe/Berlin", "model": %q, "rawSql": %q}`, model, sql))
	q.Range = query.Range{From: berlinDay(t, 29), To: berlinDay(t, 34) - 1}
	return Run(t.Context(), offline.Reader(t, script), q)
}

// dailySums answers as the server does, with buckets of one fixed length. Each holds the value given for its start.
func dailySums(t *testing.T, byDay map[int]float64) func(scripted.Request) scripted.Reply {
	byStart := map[int64]any{}
	for day, value := range byDay {
		byStart[berlinDay(t, day)] = value
	}
	return func(request scripted.Request) scripted.Reply {
		parts := treeBuckets.FindStringSubmatch(request.SQL)
		start, _ := strconv.ParseInt(parts[1], 10, 64)
		end, _ := strconv.ParseInt(parts[2], 10, 64)
		length, _ := time.ParseDuration(strings.Replace(parts[3], "1d", "24h", 1))
		reply := scripted.Reply{Columns: []scripted.Column{doubles("sum(root.a.d.v)")}}
		for ; start < end; start += length.Milliseconds() {
			reply.Times, reply.Columns[0].Values = append(reply.Times, start), append(reply.Columns[0].Values, byStart[start])
		}
		return reply
	}
}

func TestOrderLimitAndFillApplyToAllDaysAroundAClockChange(t *testing.T) {
	// The line from 30 March to 1 April rises by 1 an hour.
	script := dailySums(t, map[int]float64{29: 5, 30: 100, 32: 147})
	for tail, want := range map[string]string{
		"":                                "5,100,,147,",
		"limit 2":                         "5,100",
		"limit 2 offset 2":                ",147",
		"order by time desc limit 2":      "147,",
		"order by sum(v) desc limit 2":    "100,147",
		"fill(previous)":                  "5,100,100,147,147",
		"fill(previous, 23h)":             "5,100,,147,",
		"fill(linear)":                    "5,100,124,147,",
		"fill(previous) limit 1 offset 2": "100",
	} {
		result, err := overFiveDays(t, script, "tree", "select sum(v) from root.a.d group by $__timeGroup(1d) "+tail)
		require.NoError(t, err, tail)
		assert.Equal(t, want, strings.ReplaceAll(values(result), " ", ","), tail)
	}
}

func TestUnevenDaysCannotBeOrderedByWhatIsNotSelected(t *testing.T) {
	_, err := overFiveDays(t, dailySums(t, nil), "tree", "select sum(v) from root.a.d group by $__timeGroup(1d) order by avg(v)")
	assert.ErrorContains(t, err, "ORDER BY")
}

func TestEachRowOfATableBelongsToOnePartOfTheStatement(t *testing.T) {
	result, err := overFiveDays(t, replying(scripted.Reply{}), "table", "select $__timeGroup(time, 1d), sum(v) from plant group by 1")
	require.NoError(t, err)
	var bounds [][]string
	for part := range strings.SplitSeq(executed(result), ";") {
		bounds = append(bounds, regexp.MustCompile(`time [<>=]+ \d+`).FindAllString(part, -1))
	}
	short, after := berlinDay(t, 31), berlinDay(t, 32)
	assert.Equal(t, [][]string{
		{fmt.Sprint("time < ", short)}, {fmt.Sprint("time >= ", short), fmt.Sprint("time < ", after)}, {fmt.Sprint("time >= ", after)},
	}, bounds)
}
