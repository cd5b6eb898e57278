package calendar

import (
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/seeded"
)

// clockChanges holds days on which a zone's clock did something odd.
var clockChanges = [][2]string{
	{"Europe/Berlin", "2024-03-31"}, {"Europe/Berlin", "2024-10-27"},
	{"Australia/Lord_Howe", "2024-04-07"}, {"Australia/Lord_Howe", "2024-10-06"}, // By half an hour.
	{"America/Havana", "2024-03-10"}, {"America/Havana", "2024-11-03"}, // At midnight.
	{"America/Sao_Paulo", "2018-02-18"}, // Back into the day before.
	{"Antarctica/Troll", "2024-10-27"},  // By two hours.
	{"Pacific/Apia", "2011-12-30"},      // By a day.
	{"Asia/Kathmandu", "1986-01-01"},    // By a quarter of an hour.
	{"America/St_Johns", "1969-10-26"},  // Before the epoch.
}

func instant(t require.TestingT, text string) int64 {
	parsed, err := time.Parse("2006-01-02T15:04Z07:00", text)
	require.NoError(t, err)
	return parsed.UnixMilli()
}

func zoneNamed(t require.TestingT, name string) *time.Location {
	zone, found := FindZone(name)
	require.True(t, found, name)
	return zone
}

// walk finds the edges in [from, end) by looking at the wall clock every minute. A bucket of up to an hour starts
// whenever the clock shows its time. A longer one starts when the clock first shows that time or a later one.
func walk(c Clock, from, end int64) (edges Grid) {
	bucketAt := func(t int64) (number int64, atStart bool) {
		_, seconds := time.UnixMilli(t).In(c.Zone).Zone()
		wall := t + int64(seconds)*1000 - c.Offset.Millis
		number = int64(math.Floor(float64(wall) / float64(c.Step.Millis)))
		return number, wall%c.Step.Millis == 0
	}
	highest, _ := bucketAt(from - minute)
	for t := from; t < end; t += minute {
		number, starts := bucketAt(t)
		if c.Step.Millis > 60*minute {
			starts = number > highest
		}
		if highest = max(highest, number); starts {
			edges = append(edges, t)
		}
	}
	return edges
}

func TestBucketsAgreeWithAWalkAlongTheWallClock(t *testing.T) {
	for _, change := range clockChanges {
		day, zone := instant(t, change[1]+"T00:00Z"), zoneNamed(t, change[0])
		for _, minutes := range []int64{15, 20, 60, 90, 120, 480, 1440} {
			for _, offset := range []int64{0, 150, -10} {
				clock := Clock{Step: Step{Millis: minutes * minute}, Offset: Step{Millis: offset * minute}, Zone: zone}
				want := walk(clock, day-2*Day, day+2*Day)
				require.Equal(t, want, clock.Grid(want[0], want[want.Len()]), clock)
				for i := range want.Len() {
					if last := want[i+1] - 1; clock.Floor(last) != want[i] || clock.Next(last) != want[i+1] {
						t.Fatalf("%v puts %v into another bucket", clock, time.UnixMilli(last).In(zone))
					}
				}
			}
		}
	}
}

func TestMonthsStartAtMidnightOnTheFirst(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		zone := zoneNamed(t, rapid.SampledFrom([]string{"Europe/Berlin", "Australia/Lord_Howe", "+14:00", "-12:00"}).Draw(t, "zone"))
		months := rapid.SampledFrom([]int{1, 2, 3, 6, 12}).Draw(t, "months")
		year := rapid.IntRange(1950, 2200).Draw(t, "year")
		var want Grid
		for month := 1; month <= 13; month += months {
			want = append(want, time.Date(year, time.Month(month), 1, 0, 0, 0, 0, zone).UnixMilli())
		}
		require.Equal(t, want, Clock{Step: Step{Months: months}, Zone: zone}.Grid(want[1]-1, want[want.Len()]))
	})
}

func TestASlidingWindowOfDaysEndsAtMidnight(t *testing.T) {
	clock := Clock{Step: Step{Millis: Day}, Zone: zoneNamed(t, "Europe/Berlin")}
	var hours []int64
	for _, one := range clock.Stretches(Step{Millis: 2 * Day}, instant(t, "2024-03-29T00:00+01:00"), instant(t, "2024-04-02T00:00+02:00"), 10) {
		for start := one.Start; start < one.End; start += one.Step.Millis {
			hours = append(hours, one.Width.Millis/hour)
		}
	}
	assert.Equal(t, []int64{48, 47, 47, 48}, hours, "two of the windows hold 31 March")
}

func TestAShiftMovesByTheCalendar(t *testing.T) {
	for name, c := range map[string]struct{ from, by, want string }{
		"a day keeps the time across a clock change": {"2024-03-31T12:00+02:00", "1d", "2024-03-30T12:00+01:00"},
		"so does a week":                              {"2024-10-28T06:00+01:00", "1w", "2024-10-21T06:00+02:00"},
		"an hour is a fixed length":                   {"2024-10-27T02:30+01:00", "1h", "2024-10-27T02:30+02:00"},
		"a day that the month lacks becomes its last": {"2024-03-31T08:00+02:00", "1mo", "2024-02-29T08:00+01:00"},
		"a leap day becomes 28 February":              {"2024-02-29T08:00+01:00", "1y", "2023-02-28T08:00+01:00"},
		"months pass the new year":                    {"2024-01-31T00:00+01:00", "2mo", "2023-11-30T00:00+01:00"},
	} {
		got := Shift(instant(t, c.from), step(t, c.by).Negated(), zoneNamed(t, "Europe/Berlin"))
		assert.Equal(t, instant(t, c.want), got, name)
	}
}

func TestAStepIsWrittenInUnitsThatTheServerHas(t *testing.T) {
	for typed, want := range map[string]string{
		"1w": "7d", "1y": "12mo", "90m": "90m", "120min": "2h", "1.5s": "1500ms", "60000ms": "1m", "0": "0ms",
	} {
		assert.Equal(t, want, step(t, typed).String(), typed)
	}
	assert.Equal(t, "1ms", StepOf(time.Microsecond).String())
}

func TestAnOffsetNamesAZone(t *testing.T) {
	for typed, want := range map[string]struct {
		name    string
		minutes int
	}{
		"": {"UTC", 0}, "Z": {"UTC", 0}, "+8": {"+08:00", 480}, "utc+0545": {"+05:45", 345},
		"GMT-03:30": {"-03:30", -210}, "-00:30": {"-00:30", -30}, "+18:00": {"+18:00", 1080},
	} {
		zone := zoneNamed(t, typed)
		_, seconds := time.Unix(0, 0).In(zone).Zone()
		assert.Equal(t, want.name, zone.String(), typed)
		assert.Equal(t, want.minutes*60, seconds, typed)
	}
}

func TestAZoneIsNeitherTheHostsOwnNorAFile(t *testing.T) {
	for _, name := range []string{"Local", "+18:01", "+08:60", "Mars/Olympus", "Europe/./Berlin", "Europe//Berlin"} {
		_, found := FindZone(name)
		assert.False(t, found, name)
	}
}

func TestAGridFindsTheBucketsOfATimeAndOfARange(t *testing.T) {
	grid := Grid{0, 10, 20, 35, 45}
	for at, want := range map[int64]int{-1: -1, 0: 0, 9: 0, 10: 1, 44: 3, 45: 4} {
		assert.Equal(t, want, grid.Find(at), at)
	}
	for from := int64(-2); from < 48; from++ {
		for end := from; end < 48; end++ {
			whole := grid.Whole(from, end)
			for i := range grid.Len() {
				require.Equal(t, from <= grid[i] && grid[i+1] <= end, whole.From <= i && i < whole.To, "bucket %d of [%d, %d)", i, from, end)
			}
		}
	}
}

func TestThePartsOfARangeAddUpToIt(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		from := rapid.Int64Range(-50, 50).Draw(t, "from")
		whole := Clock{Step: Step{Millis: 10}, Zone: time.UTC}.Divide(Range{from, from + rapid.Int64Range(1, 200).Draw(t, "length")})
		most := rapid.IntRange(1, 30).Draw(t, "parts")
		runs := whole.All().Split(most)
		require.LessOrEqual(t, len(runs), most)
		for _, run := range runs {
			part := whole.Part(run)
			require.Equal(t, from, part.From)
			require.Greater(t, part.End, part.From)
			from = part.End
		}
		require.Equal(t, whole.End, from)
	})
}

func TestEqualBucketsMakeOneRun(t *testing.T) {
	grid := Grid{0, 24, 48, 71, 95, 119, 143}
	assert.Equal(t, []Run{{0, 2}, {2, 3}, {3, 6}}, grid.UniformRuns(Run{0, 6}))
	assert.Equal(t, []Run{{1, 2}, {2, 3}, {3, 5}}, grid.UniformRuns(Run{1, 5}))
}
