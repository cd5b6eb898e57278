package calendar

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func TestEdgesFollowTheWallClock(t *testing.T) {
	for _, c := range []struct {
		zone, step, offset string
		edges              []string
	}{
		{"Europe/Berlin", "1d", "0", []string{"2024-10-26T00:00+02:00", "2024-10-27T00:00+02:00", "2024-10-28T00:00+01:00"}},
		{"Europe/Berlin", "1h", "0", []string{"2024-10-27T01:00+02:00", "2024-10-27T02:00+02:00", "2024-10-27T02:00+01:00", "2024-10-27T03:00+01:00"}},
		{"Europe/Berlin", "2h", "0", []string{"2024-03-31T00:00+01:00", "2024-03-31T03:00+02:00", "2024-03-31T04:00+02:00"}},
		{"Europe/Berlin", "1d", "7h", []string{"2024-03-30T07:00+01:00", "2024-03-31T07:00+02:00"}},
		{"Europe/Berlin", "1d", "-2h", []string{"2024-03-30T22:00+01:00", "2024-03-31T22:00+02:00"}},
		{"Europe/Berlin", "1d", "0", []string{"2040-12-30T00:00+01:00", "2040-12-31T00:00+01:00", "2041-01-01T00:00+01:00"}},
		// Midnight is skipped in March, and comes twice in November.
		{"America/Havana", "1d", "0", []string{"2024-03-09T00:00-05:00", "2024-03-10T01:00-04:00", "2024-03-11T00:00-04:00"}},
		{"America/Havana", "1d", "0", []string{"2024-11-03T00:00-04:00", "2024-11-04T00:00-05:00"}},
		// Samoa had no 30 December 2011.
		{"Pacific/Apia", "1d", "0", []string{"2011-12-29T00:00-10:00", "2011-12-31T00:00+14:00", "2012-01-01T00:00+14:00"}},
		{"Asia/Kathmandu", "1h", "0", []string{"2024-01-01T00:00+05:45", "2024-01-01T01:00+05:45"}},
		{"UTC", "1w", "0", []string{"1969-12-29T00:00+00:00", "1970-01-05T00:00+00:00"}},
		{"Asia/Shanghai", "3mo", "0", []string{"2023-10-01T00:00+08:00", "2024-01-01T00:00+08:00", "2024-04-01T00:00+08:00"}},
		{"UTC", "1y", "3mo", []string{"2023-04-01T00:00+00:00", "2024-04-01T00:00+00:00"}},
	} {
		var want Grid
		for _, text := range c.edges {
			edge, err := time.Parse("2006-01-02T15:04-07:00", text)
			require.NoError(t, err)
			want = append(want, edge.UnixMilli())
		}
		zone, err := time.LoadLocation(c.zone)
		require.NoError(t, err)
		clock := Clock{Step: step(t, c.step), Offset: step(t, c.offset), Zone: zone}
		require.Equal(t, want, clock.Grid(want[0], want[want.Len()]), c)
		require.Equal(t, want, clock.Grid(want[1]-1, want[want.Len()]-1), c)
	}
}

func step(t *testing.T, text string) Step {
	parsed, err := ParseStep(text)
	require.NoError(t, err)
	return parsed
}

func TestStepsAsPeopleTypeThem(t *testing.T) {
	for text, want := range map[string]Step{
		"5m": {Millis: 300_000}, " 5 min ": {Millis: 300_000}, "1h30m": {Millis: 5_400_000}, "1.5H": {Millis: 5_400_000},
		"1M": {Months: 1}, "1MO": {Months: 1}, "1y6mo": {Months: 18}, "-500ms": {Millis: -500},
		"8 hours": {Millis: 28_800_000}, "1 Hour and 30 minutes": {Millis: 5_400_000}, "15分钟": {Millis: 900_000},
		"1小时30分": {Millis: 5_400_000}, "１。５ｈ": {Millis: 5_400_000}, "－ 1个月": {Months: -1}, ".5s": {Millis: 500}, "半小时": {Millis: 1_800_000},
	} {
		require.Equal(t, want, step(t, text), text)
	}
	for _, text := range []string{"", "5", "m", "1mo1d", "0.5mo", "0.1ms", "1,5h", "99999999999999999999d", "5m;", "15:00"} {
		_, err := ParseStep(text)
		require.ErrorContains(t, err, "not a length of time", text)
	}
}

func TestAnOffsetMayBeATimeOfDay(t *testing.T) {
	for text, minutes := range map[string]int64{
		"06:00": 360, "6：30": 390, "22:15:00": 1335, "6点": 360, "6点30分": 390, "6 am": 360, "12AM": 0, "12:30 pm": 750, "10pm": 1320,
		"0": 0, "-2h": -120,
	} {
		offset, err := ParseOffset(text)
		require.NoError(t, err, text)
		require.Equal(t, Step{Millis: minutes * 60_000}, offset, text)
	}
	for _, text := range []string{"6", "24:00", "6:60", "6:5", "13am"} {
		_, err := ParseOffset(text)
		require.Error(t, err, text)
	}
}
