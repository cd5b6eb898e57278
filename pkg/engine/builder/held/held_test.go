package held

import (
	"math"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
)

func numbers(values ...float64) column.Column {
	return column.Column{Type: column.Double, Float64s: values}
}

func unlimited(int, int) error { return nil }

// whileAbove85 is a plan for one signal over the times 0 to 100.
func whileAbove85() *Plan {
	isHot := func(values *column.Column, row int) bool { return values.Number(row) > 85 }
	return &Plan{
		Types: []column.Type{column.Double}, Conditions: []Condition{{Test: isHot}}, SplitBy: -1, Last: 100, Stop: 100, Now: 500,
	}
}

// episodesOf streams the points one by one, after a value of 90 from time -5.
func episodesOf(t *testing.T, e *Episodes, times []int64, values ...float64) (found [][2]int64) {
	e.Account = unlimited
	e.Keep = func(episode *Episode) error {
		found = append(found, [2]int64{episode.Start, episode.End})
		return nil
	}
	stream, err := NewStream(e.Plan, []Input{{Before: aggregate.Point{Time: -5, Value: numbers(90)}}}, e)
	require.NoError(t, err)
	for i := range times {
		require.NoError(t, stream.Add(times[i:i+1], []column.Column{numbers(values[i])}))
	}
	require.NoError(t, stream.Finish())
	return found
}

func TestEpisodes(t *testing.T) {
	for name, c := range map[string]struct {
		holdFor, now, mergeWithin, minDuration int64
		want                                   [][2]int64
	}{
		"a NaN ends the holding":   {now: 500, want: [][2]int64{{0, 10}, {20, 25}, {60, 100}}},
		"the present cuts":         {now: 70, want: [][2]int64{{0, 10}, {20, 25}, {60, 70}}},
		"a value expires":          {now: 500, holdFor: 8, want: [][2]int64{{0, 3}, {20, 25}, {60, 68}}},
		"merging comes before cut": {now: 500, mergeWithin: 10, minDuration: 25, want: [][2]int64{{0, 25}, {60, 100}}},
		"short ones go":            {now: 500, minDuration: 11, want: [][2]int64{{60, 100}}},
	} {
		plan := whileAbove85()
		plan.HoldFor, plan.Now = c.holdFor, c.now
		e := &Episodes{Measuring: Measuring{Plan: plan}, MergeWithin: c.mergeWithin, MinDuration: c.minDuration}
		require.Equal(t, c.want, episodesOf(t, e, []int64{10, 20, 25, 60}, 50, 99, math.NaN(), 86), name)
	}
}

func TestPointsOutOfOrderAreAnError(t *testing.T) {
	stream, err := NewStream(whileAbove85(), []Input{{}}, &Latest{})
	require.NoError(t, err)
	require.ErrorIs(t, stream.Add([]int64{2, 1}, []column.Column{numbers(1, 2)}), errOutOfOrder)
}

func TestTooManyValuesAreAnError(t *testing.T) {
	plan := &Plan{Types: []column.Type{column.Text}, Last: 2 * MaxValues, Stop: 2 * MaxValues}
	stream, err := NewStream(plan, []Input{{}}, &Latest{})
	require.NoError(t, err)
	add := func(i int) error {
		return stream.Add([]int64{int64(i)}, []column.Column{{Type: column.Text, Strings: []string{strconv.Itoa(i)}}})
	}
	for i := range MaxValues {
		require.NoError(t, add(i))
	}
	require.ErrorIs(t, add(MaxValues), errTooManyValues)
}
