package engine

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/memory"
)

// wallTime is what a clock shows. The two passes through an hour that it repeats are different times.
type wallTime struct {
	year, month, day, minutes int
	isRepeat                  bool
}

// wallClock lists every half hour of some years, so that the arithmetic is a matter of looking times up.
type wallClock struct {
	zone     *time.Location
	shows    map[int64]wallTime
	instants map[wallTime]int64
}

const halfHour = hour / 2

var (
	firstListed = time.Date(2022, 11, 1, 0, 0, 0, 0, time.UTC).UnixMilli()
	lastListed  = time.Date(2026, 7, 1, 0, 0, 0, 0, time.UTC).UnixMilli()
)

func newWallClock(t *testing.T, name string) wallClock {
	zone, err := time.LoadLocation(name)
	require.NoError(t, err)
	c := wallClock{zone, map[int64]wallTime{}, map[wallTime]int64{}}
	for at := firstListed; at < lastListed; at += halfHour {
		local := time.UnixMilli(at).In(zone)
		w := wallTime{local.Year(), int(local.Month()), local.Day(), local.Hour()*60 + local.Minute(), false}
		_, w.isRepeat = c.instants[w]
		c.shows[at], c.instants[w] = w, at
	}
	return c
}

// plus may give a day that the month lacks.
func (w wallTime) plus(months, days int) wallTime {
	if months != 0 {
		count := w.year*12 + w.month - 1 + months
		w.year, w.month = count/12, count%12+1
		return w
	}
	date := w.date().AddDate(0, 0, days)
	w.year, w.month, w.day = date.Year(), int(date.Month()), date.Day()
	return w
}

func (w wallTime) date() time.Time {
	return time.Date(w.year, time.Month(w.month), w.day, 0, w.minutes, 0, 0, time.UTC)
}

func (w wallTime) isADay() bool { return w.date().Day() == w.day }

func (w wallTime) beginsMonth() bool { return w.day == 1 && w.minutes == 0 }

// shiftDraw is a range [from, end), and a shift of months or of days.
type shiftDraw struct {
	wallClock
	from, end    int64
	months, days int
}

// drawShift puts an end of the range, or of the one that is read, near a month's end or a change of the clock.
func drawShift(t *rapid.T, clocks []wallClock) shiftDraw {
	d := shiftDraw{wallClock: oneOf(t, "zone", clocks...)}
	if oneOf(t, "inMonths", true, false) {
		d.months = oneOf(t, "months", 1, -1, 3, 12)
	} else {
		d.days = oneOf(t, "days", 1, -1, 7, 364)
	}
	near := time.Date(2024, time.Month(oneOf(t, "month", 3, 2, 4, 5, 7, 11, 13, 15)), 1, 0, 0, 0, 0, d.zone)
	near = near.AddDate(0, 0, oneOf(t, "day", 0, -1, -2, -3, 1))
	if _, change := near.ZoneBounds(); !change.IsZero() && oneOf(t, "atChange", true, false) {
		near = change
		if oneOf(t, "changeIsRead", true, false) {
			near = near.AddDate(0, d.months, d.days)
		}
	}
	at := near.UnixMilli() + halfHour*oneOf[int64](t, "beside", 0, 1, -1, 2, -2, 3, -3, 24)
	length := oneOf[int64](t, "length", halfHour, hour, 5*hour, 24*hour, 3*24*hour, 27*24*hour, 28*24*hour, 30*24*hour, 31*24*hour)
	if d.from, d.end = at, at+length; oneOf(t, "isEnd", true, false) {
		d.from, d.end = at-length, at
	}
	return d
}

// expect returns the times that are read, each with the time at which it is shown, or with 0 if it is left out.
func (d shiftDraw) expect() map[int64]int64 {
	start, end := d.shows[d.from], d.shows[d.end]
	keepsLength := end.date().Sub(start.date()) < 28*24*time.Hour && (d.months == 0 || !start.beginsMonth())
	if first := start.plus(-d.months, 0); keepsLength && d.months != 0 &&
		(!first.isADay() || !end.plus(-d.months, 0).isADay() || end.beginsMonth()) {
		for !first.isADay() {
			first.day--
		}
		d.months, d.days = 0, int(start.date().Sub(first.date()).Hours()/24)
	}
	earlier := func(at int64) (int64, bool) {
		read, exists := d.instants[d.shows[at].plus(-d.months, -d.days)]
		return read, exists
	}
	// nearest walks from a time to one that the earlier period has.
	nearest := func(at, step int64) (shown, read int64) {
		for exists := false; ; at += step {
			if read, exists = earlier(at); exists {
				return at, read
			}
		}
	}
	shownAt := map[int64]int64{}
	firstShown, from := nearest(d.from, halfHour)
	afterEnd, to := nearest(d.end, halfHour)
	for at := from; at < to; at += halfHour {
		shownAt[at] = d.instants[d.shows[at].plus(d.months, d.days)]
	}
	if !keepsLength {
		return shownAt
	}
	// The hour beside a missing one makes up for it.
	for at := d.from; at < min(firstShown, d.end); at += halfHour {
		shownAt[from-(firstShown-at)] = at
	}
	if afterEnd > d.end && firstShown < d.end {
		lastShown, last := nearest(d.end, -halfHour)
		for at := lastShown + halfHour; at < d.end; at += halfHour {
			shownAt[last+(at-lastShown)] = at
		}
	}
	return shownAt
}

func TestATimeShiftAgreesWithArithmeticInMemory(t *testing.T) {
	// A draw takes little time, so each check makes several.
	const drawsPerCheck = 5
	var clocks []wallClock
	// Santiago's clock changes at midnight.
	for _, zone := range []string{"Europe/Berlin", "America/New_York", "America/Santiago", "UTC"} {
		clocks = append(clocks, newWallClock(t, zone))
	}
	// Each point's value is its own time.
	points := column.Points{Values: column.Column{Type: column.Double}}
	for at := firstListed; at < lastListed; at += halfHour {
		points.Times, points.Values.Float64s = append(points.Times, at), append(points.Values.Float64s, float64(at))
	}
	inBlocks := &memory.Plant{}
	inBlocks.Write("north", "m1", "clock", points)
	tree, table := inMemory(t, inBlocks, false, lastListed, builder.Builder{}), inMemory(t, inBlocks, true, lastListed, builder.Builder{})
	rapid.Check(t, func(rt *rapid.T) {
		for range drawsPerCheck {
			drawShift(rt, clocks).check(t, rt, oneOf(rt, "model", tree, table))
		}
	})
}

func (d shiftDraw) check(t *testing.T, rt *rapid.T, p plant) {
	shift := fmt.Sprint(d.days, "d")
	if d.months != 0 {
		shift = fmt.Sprint(d.months, "mo")
	}
	rt.Logf("%s from %v before %v", shift, time.UnixMilli(d.from).In(d.zone), time.UnixMilli(d.end).In(d.zone))
	run := func(fields rig.JSON) (got map[int64]float64, total float64, hasNotice bool) {
		fields["timeShift"], fields["timezone"], got = shift, d.zone.String(), map[int64]float64{}
		response := p.query(rig.Millis(d.from, d.end-1), p.stored(selection{signals: []string{"clock"}}, fields))
		require.NoError(rt, response.Error)
		for _, s := range rig.Series(t, response) {
			require.IsIncreasing(rt, s.Times, fields)
			for i, at := range s.Times {
				got[at] = s.Floats()[i]
			}
			for _, value := range s.Known() {
				total += value
			}
		}
		return got, total, len(rig.Notices(response)) > 0
	}

	read, want := d.expect(), map[int64]float64{}
	for at, shown := range read {
		if shown != 0 {
			require.True(rt, d.from <= shown && shown < d.end, "the arithmetic leaves the range")
			want[shown] = float64(at)
		}
	}
	for _, fields := range []rig.JSON{{"read": "raw"}, {"read": "aggregate", "interval": "30m"}} {
		got, _, hasNotice := run(fields)
		require.Equal(rt, want, got, fields)
		require.Equal(rt, len(want) < len(read), hasNotice, fields)
	}
	for _, interval := range []string{"2h", "1d", "2d", "1w", "1mo", "range"} {
		_, count, hasNotice := run(rig.JSON{"read": "aggregate", "aggregates": []string{"count"}, "interval": interval})
		if hasNotice {
			require.Contains(rt, []string{"2h", "1d", "2d"}, interval)
			require.True(rt, len(want) <= int(count) && int(count) < len(read), "%s: %v points", interval, count)
		} else {
			require.Equal(rt, len(read), int(count), interval)
		}
	}
}
