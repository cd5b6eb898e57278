package fetch

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

var timeBounds = regexp.MustCompile(`time >= (-?\d+) AND time <= (\d+)`)

// lastPassingAt asks for the last point under a condition of a series with a point at each of a billion milliseconds, of
// which only one passes. It returns that point, and the length of each range that the condition was tested on.
func lastPassingAt(t *testing.T, passing int64) (found source.Points, looks []int64) {
	const points = 1_000_000_000
	row := func(values ...any) (reply scripted.Reply) {
		for i, value := range values {
			kind := map[bool]string{true: "DOUBLE", false: "INT64"}[reflect.TypeOf(value) != reflect.TypeFor[int64]()]
			reply.Columns = append(reply.Columns, scripted.Column{Name: fmt.Sprint("c", i), Type: kind, Values: []any{value}})
		}
		return reply
	}
	reader := offline.Reader(t, func(request scripted.Request) scripted.Reply {
		bounds := timeBounds.FindStringSubmatch(request.SQL)
		switch {
		case strings.HasPrefix(request.SQL, "SELECT count"):
			return row(int64(points), int64(0), 1.0, int64(points-1), 1.0)
		case bounds == nil:
			return scripted.Plant(request)
		}
		first, _ := strconv.ParseInt(bounds[1], 10, 64)
		last, _ := strconv.ParseInt(bounds[2], 10, 64)
		if looks = append(looks, last-first+1); first <= passing && passing <= last {
			return row(passing, 99.0)
		}
		return row(nil, nil)
	})
	b := &source.Batch{
		Traits: reader.Traits, Model: iotdb.Tree, From: []string{"root.a"}, Devices: []string{"root.a"}, Fields: []string{"v"},
		Types: []column.Type{column.Double}, Conditions: []filter.Condition{{SQL: "(v > 5)"}}, OnValues: true,
	}
	found, err := New(reader, &frames.Log{}).Nearest(t.Context(), b, source.LastBefore(2*points))
	require.NoError(t, err)
	return found, looks
}

func TestARecentMatchIsFoundWithoutReadingTheHistory(t *testing.T) {
	found, looks := lastPassingAt(t, 999_999_000)
	assert.Equal(t, []int64{999_999_000}, found[source.SeriesID{Device: "root.a"}].Times)
	assert.Equal(t, []int64{500, 2000}, looks)
}

func TestWithoutAMatchTheHistoryIsReadOnce(t *testing.T) {
	found, looks := lastPassingAt(t, -1)
	assert.Empty(t, found)
	total := int64(0)
	for _, length := range looks {
		total += length
	}
	assert.Equal(t, int64(1_000_000_000), total)
	assert.Less(t, len(looks), 15)
}

func TestADeadSensorDoesNotMakeTheOthersReadAYear(t *testing.T) {
	const now, day = 1_000_000_000_000, 86_400_000
	points := source.Points{}
	for device, at := range map[string]int64{"a": now, "b": now - 5000, "dead": now - 365*day, "dead too": now - 400*day} {
		points[source.SeriesID{Device: device}] = column.Points{Times: []int64{at}}
	}
	groups := New(offline.Reader(t, scripted.Plant), &frames.Log{}).byTime(points)
	require.Len(t, groups, 2)
	assert.Equal(t, calendar.Range{From: now - 5000, End: now + 1}, groups[0].Range)
	assert.Len(t, groups[1].series, 2)
}

func TestAGapIsTheFirstAndLastFailingPointAfterAPassingOne(t *testing.T) {
	// The point at 99 was written between the two reads.
	finder := gapFinder{passing: []int64{20, 30, 60}, gaps: slices.Repeat([]span{noGap}, 4), newest: 80}
	all := column.Column{Type: column.Double, Float64s: make([]float64, 9), Nulls: make([]bool, 9)}
	all.Nulls[8] = true // Another field's row.
	finder.add([]int64{50, 60, 99, 10, 20, 30, 40, 80, 25}, &all)
	points := finder.insertNulls(column.Column{Float64s: []float64{2, 3, 6}}, column.Double)
	assert.Equal(t, []int64{10, 20, 30, 40, 50, 60, 80}, points.Times)
	assert.Equal(t, []bool{true, false, false, true, true, false, true}, points.Values.Nulls)
}

// seriesWithPointAt gives one series, whose server answers each search for a first point with the same one.
func seriesWithPointAt(t *testing.T, at int64) (*limits.Reader, *source.Batch) {
	reader := offline.Reader(t, func(request scripted.Request) scripted.Reply {
		if !strings.Contains(request.SQL, "first_value") {
			return scripted.Plant(request)
		}
		return scripted.Reply{Columns: []scripted.Column{
			{Name: "at", Type: "INT64", Values: []any{at}}, {Name: "v", Type: "DOUBLE", Values: []any{7.0}},
		}}
	})
	return reader, &source.Batch{
		Traits: reader.Traits, Model: iotdb.Tree, From: []string{"root.a"}, Devices: []string{"root.a"}, Fields: []string{"v"},
		Types: []column.Type{column.Double},
	}
}

func TestTheNextPointIsSearchedWithoutAnEndWhereThatIsQuicker(t *testing.T) {
	const next = 10 * 365 * calendar.Day
	reader, b := seriesWithPointAt(t, next)
	search := func(end int64) (times []int64, sql string) {
		log := &frames.Log{}
		found, err := New(reader, log).Nearest(t.Context(), b, source.Search{Range: calendar.Range{From: 5, End: end}})
		require.NoError(t, err)
		return found[source.SeriesID{Device: "root.a"}].Times, log.Statements()[0]
	}
	times, sql := search(next + 1)
	assert.Equal(t, []int64{next}, times)
	assert.True(t, strings.HasSuffix(sql, "WHERE time >= 5"), sql)
	times, _ = search(next)
	assert.Empty(t, times, "the point lies past the search's end")

	b.Traits.OpenEndIsQuicker = false
	_, sql = search(next + 1)
	assert.Contains(t, sql, fmt.Sprint("time <= ", int64(next)))
}

func TestASearchThatMeetsTheLimitOnValuesSaysSo(t *testing.T) {
	reader, b := seriesWithPointAt(t, 9)
	require.NoError(t, reader.Scratch(t.Context()).Add(1_000_000, 0))
	_, err := New(reader, &frames.Log{}).Nearest(t.Context(), b, source.FirstFrom(5))
	require.ErrorContains(t, err, "more than 1000000 values")
}
