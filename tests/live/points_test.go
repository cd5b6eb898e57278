package live_test

import (
	"maps"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

const (
	minute = int64(60_000)
	hour   = 60 * minute
)

func TestEachPointIsSentOnceWhateverItsDevicesClock(t *testing.T) {
	inBothModels(t, []rig.Server{rig.V2, rig.V2Nano, rig.V012}, func(t *testing.T, s rig.Server, p plant) {
		now := time.Now().UnixMilli()
		punctual, behind, quiet := s.Ticks(now-minute), s.Ticks(now-hour), s.Ticks(now-24*hour)
		p.write("punctual", []int64{behind + 1, punctual}, -1, 0)
		p.write("behind", []int64{behind}, 0)
		p.write("quiet", []int64{quiet}, 0)
		// A stray time must not hide the points before it.
		p.write("punctual", s.Times(now+365*24*hour), -1)
		tl := follow(t, rig.Open(t, s), p.query)

		// One tick on is the same millisecond on a server that counts in ns.
		p.write("punctual", []int64{punctual + 1, punctual + 2}, 1, 2)
		p.write("behind", []int64{behind + 1}, 3)
		require.Equal(t, map[string][]point{
			p.name("punctual"): {at(s, punctual+1, 1.0), at(s, punctual+2, 2.0)},
			p.name("behind"):   {at(s, behind+1, 3.0)},
		}, tl.drain(p.label))

		p.write("quiet", []int64{behind, punctual}, 4, 5)
		p.write("behind", []int64{behind + 2}, 6)
		require.Equal(t, map[string][]point{
			p.name("quiet"):  {at(s, behind, 4.0), at(s, punctual, 5.0)},
			p.name("behind"): {at(s, behind+2, 6.0)},
		}, tl.drain(p.label))
	})
}

func TestAViewerWhoJoinsDuringWritesEndsWithEveryPoint(t *testing.T) {
	inBothModels(t, []rig.Server{rig.V2}, func(t *testing.T, s rig.Server, p plant) {
		start, d := time.Now().UnixMilli()-hour, rig.Open(t, s)
		var written []point
		write := func() {
			n := int64(len(written))
			p.write("a", []int64{start + n}, float64(n))
			written = append(written, at(s, start+n, float64(n)))
		}
		write()
		tl := follow(t, d, p.query)
		write()
		joined := tl.await(func(m message) bool { return len(m.Frames) > 0 })

		// The viewer saw none of that, reads its range after the message, and lays the later ones over it.
		write()
		seen := map[point]bool{}
		for _, point := range pointsOf(rig.One(t, d.Query(rig.Millis(start, joined.Until), p.query)).Frame) {
			seen[point] = true
		}
		write()
		for _, point := range tl.drain(p.label)[p.name("a")] {
			seen[point] = true
		}
		require.ElementsMatch(t, written, slices.Collect(maps.Keys(seen)))
	})
}

func TestWhatAppendingCannotShowAsksForAReload(t *testing.T) {
	t.Parallel()
	s := rig.V2
	p, start := treePlant(t, s), time.Now().UnixMilli()-hour
	tl := follow(t, rig.Open(t, s), p.query)
	reloads := func(m message) bool { return m.Reload && len(m.Frames) == 0 }

	p.write("a", []int64{start, start + 1}, 0, 1)
	tl.await(reloads)
	tl.await(func(m message) bool { return !m.Reload })

	s.Tree(t, "delete from "+p.name("a")+".v where time > "+strconv.FormatInt(start, 10))
	tl.await(reloads)

	burst := make([]int64, 60_000)
	for i := range burst {
		burst[i] = start + 1 + int64(i)
	}
	p.write("a", burst, make([]float64, len(burst))...)
	tl.await(reloads)
}

func TestTheQuerysOwnChoicesHold(t *testing.T) {
	t.Parallel()
	s, start := rig.V2, time.Now().UnixMilli()-hour
	p, d := tablePlant(t, s), rig.Open(t, s)
	p.write("a", []int64{start + minute}, 0)
	p.write("b", []int64{start}, 0)
	with := func(fields rig.JSON) *tail {
		maps.Copy(fields, p.query)
		return follow(t, d, fields)
	}
	where := with(rig.JSON{"where": "v != $skip", "variables": rig.JSON{"skip": []string{"2"}}})
	filtered := with(rig.JSON{"adHocFilters": []rig.JSON{{"key": "unit", "operator": "=", "value": "b"}}})
	latest := with(rig.JSON{"read": "latest"})
	combined := with(rig.JSON{"splitBy": []string{"site"}})

	p.write("a", []int64{start + minute + 1, start + minute + 2}, 1, 2)
	p.write("b", []int64{start + 1}, 3)
	a1, a2, b := at(s, start+minute+1, 1.0), at(s, start+minute+2, 2.0), at(s, start+1, 3.0)

	require.Equal(t, map[string][]point{"a": {a1}, "b": {b}}, where.drain("unit"))
	require.Equal(t, map[string][]point{"b": {b}}, filtered.drain("unit"))
	last := latest.drain("unit")
	require.Equal(t, []point{a2, b}, []point{last["a"][len(last["a"])-1], last["b"][0]})
	// Device b's point lies before the last one of the series that it shares with a.
	require.ElementsMatch(t, []point{a1, a2, b}, combined.drain("site")["one"])
}

func TestTextAndBooleansKeepTheirTypes(t *testing.T) {
	t.Parallel()
	s, device, start := rig.V2, rig.Prefix(t)+".d", time.Now().UnixMilli()-hour
	write := func(time int64, state string, open bool) {
		s.Insert(t, device, "state", []int64{time}, []string{state})
		s.Insert(t, device, "open", []int64{time}, []bool{open})
	}
	write(start, "idle", true)
	tl := follow(t, rig.Open(t, s), rig.JSON{"series": []string{device + ".*"}})
	write(start+1, "fault", false)
	require.Equal(t, map[string][]point{"state": {at(s, start+1, "fault")}, "open": {at(s, start+1, false)}}, tl.drain("measurement"))
}
