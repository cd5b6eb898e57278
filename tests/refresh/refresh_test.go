package refresh

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

const (
	second = 1000
	bucket = 10 * second
	// width is the panel's range: 100 buckets.
	width = 100 * bucket
	// fewestCached is the size of the smallest read that is cached.
	fewestCached = 100_000
)

var cacheOn = rig.JSON{"refreshCache": true}

// panel is a sliding panel of sums, and the data under it.
type panel struct {
	t      *testing.T
	server rig.Server
	table  bool
	root   string
	source *rig.DataSource
	query  rig.JSON
	points map[string]map[int64]float64
	now    int64
}

func eachPanel(t *testing.T, test func(p *panel)) {
	t.Parallel()
	for name, s := range map[string]rig.Server{"tree": rig.V2, "tree-0.12": rig.V012, "table": rig.V2, "table-µs": rig.V2Micro} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(newPanel(t, s, strings.HasPrefix(name, "table")))
		})
	}
}

func newPanel(t *testing.T, s rig.Server, table bool) *panel {
	p := &panel{t: t, server: s, table: table, root: rig.Prefix(t), source: rig.Open(t, s, cacheOn), points: map[string]map[int64]float64{}, now: width}
	p.query = rig.JSON{"series": []string{p.root + ".*.v"}, "read": "aggregate", "aggregates": []string{"sum"}, "interval": "10s", "legend": "{{-2}}"}
	if table {
		p.root = rig.TableName(t)
		maps.Copy(p.query, rig.JSON{"model": "table", "table": p.root, "columns": []string{"v"}, "legend": "{{site}}"})
	}
	var times []int64
	var warm, cold []float64
	for i := range int64(2 * width / second) {
		times, warm, cold = append(times, i*second), append(warm, float64(i%17)+0.1), append(cold, -float64(i%13))
	}
	p.write("warm", times, warm)
	p.write("cold", times, cold)
	p.writeBurst("warm", 2)
	p.writeBurst("cold", -2)
	return p
}

// writeBurst adds enough points for the cache, within the range of every refresh. Each device needs its own,
// because 0.12 is read device by device.
func (p *panel) writeBurst(device string, value float64) {
	times := make([]int64, fewestCached)
	for i := range times {
		times[i] = 200*second + int64(i)
	}
	p.write(device, times, slices.Repeat([]float64{value}, fewestCached))
}

func (p *panel) write(device string, times []int64, values []float64) {
	if p.points[device] == nil {
		p.points[device] = map[int64]float64{}
	}
	for i, at := range times {
		p.points[device][at] = values[i]
	}
	if p.table {
		p.server.InsertRows(p.t, p.root, map[string]string{"site": device}, p.server.Times(times...), rig.JSON{"v": values})
	} else {
		p.server.Insert(p.t, p.root+"."+device, "v", p.server.Times(times...), values)
	}
}

func (p *panel) erase(device string, at int64) {
	delete(p.points[device], at)
	when := fmt.Sprintf("time >= %[1]d and time <= %[1]d", p.server.Ticks(at))
	if p.table {
		p.server.Table(p.t, fmt.Sprintf("delete from %s where site = '%s' and %s", p.root, device, when))
	} else {
		p.server.Tree(p.t, fmt.Sprintf("delete from %s.%s.v where %s", p.root, device, when))
	}
}

// refresh moves on five seconds, checks every bucket, and reports whether buckets were reused.
func (p *panel) refresh(change ...func(*rig.Request)) (reused bool) {
	p.now += 5 * second
	request := rig.Millis(p.now-width, p.now)
	for _, apply := range change {
		apply(&request)
	}
	response := p.source.Query(request, p.query)
	series := rig.Series(p.t, response)
	require.Len(p.t, series, len(p.points))
	for _, got := range series {
		sums := map[int64]float64{}
		for at, value := range p.points[got.Display] {
			if at >= p.now-width && (at < p.now || (at == p.now && at%(60*second) != 0)) {
				sums[at-at%bucket] += value
			}
		}
		require.NotEmpty(p.t, sums)
		for i, at := range got.Times {
			if want, has := sums[at]; has {
				require.InDelta(p.t, want, *got.Values[i], 1e-9, "%s at %d", got.Display, at)
				delete(sums, at)
			} else {
				require.Nil(p.t, got.Values[i])
			}
		}
		require.Empty(p.t, sums)
	}
	return !p.readsMiddle(rig.Executed(response))
}

// readsMiddle reports whether a statement made buckets, or read points, over most of the range.
func (p *panel) readsMiddle(executed string) bool {
	return slices.ContainsFunc(strings.Split(executed, ";"), func(sql string) bool {
		var first, last int64
		_, bounds, _ := strings.Cut(sql, "WHERE ")
		_, err := fmt.Sscanf(bounds, "time >= %d AND time <= %d", &first, &last)
		require.NoError(p.t, err, sql)
		streams := !strings.Contains(sql, "count(")
		return (streams || strings.Contains(sql, "10000ms")) && last-first > p.server.Ticks(width/2)
	})
}

func TestEachChangeShowsOnTheNextRefresh(t *testing.T) {
	eachPanel(t, func(p *panel) {
		require.False(p.t, p.refresh())
		require.True(p.t, p.refresh())
		for _, c := range []struct {
			name   string
			change func()
		}{
			{"a late insert", func() { p.write("warm", []int64{400_500}, []float64{3}) }},
			{"an overwrite between the extremes", func() { p.write("cold", []int64{500_000}, []float64{-1.001}) }},
			{"a delete", func() { p.erase("warm", 600_000) }},
			{"a new series", func() { p.writeBurst("fresh", 5) }},
		} {
			c.change()
			require.False(p.t, p.refresh(), c.name)
			require.True(p.t, p.refresh(), "after "+c.name)
		}
		p.now -= 30 * second
		require.True(p.t, p.refresh(), "a range that moved back")
	})
}

func TestWhatTurnsTheCacheOff(t *testing.T) {
	t.Parallel()
	p := newPanel(t, rig.V2, false)
	p.refresh()
	require.True(t, p.refresh())
	require.False(t, p.refresh(func(r *rig.Request) { r.SkipCache = true }))
	require.False(t, p.refresh(func(r *rig.Request) { r.Headers = map[string]string{"FromAlert": "true"} }))

	for _, settings := range []rig.JSON{{"refreshCache": "false"}, {}} {
		p.source = rig.Open(t, rig.V2, settings)
		p.refresh()
		require.False(t, p.refresh(), settings)
	}
}

func TestARefreshEqualsAFirstRead(t *testing.T) {
	eachPanel(t, func(p *panel) {
		for _, fields := range []rig.JSON{
			{"read": "auto"}, {"read": "aggregate", "aggregates": []string{"increase", "timeAvg", "stddev", "last"}, "carryIn": true},
			{"aggregates": []string{"sum", "duration"}, "carryIn": false, "while": []rig.JSON{{"key": "v", "operator": ">", "value": "1"}}},
		} {
			maps.Copy(p.query, fields)
			for _, now := range []int64{width, width + 5*second, width + 77*second + 1} {
				request := rig.Millis(now-width, now)
				request.MaxDataPoints = 100
				refreshed := rig.Series(p.t, p.source.Query(request, p.query))
				request.SkipCache = true
				first := rig.Series(p.t, p.source.Query(request, p.query))
				require.Len(p.t, refreshed, len(first))
				for i := range first {
					require.Equal(p.t, first[i].Times, refreshed[i].Times)
					require.InDeltaSlice(p.t, first[i].Floats(), refreshed[i].Floats(), 1e-9)
				}
			}
		}
	})
}

func TestFewStatesAreNotCached(t *testing.T) {
	t.Parallel()
	device, source := rig.Prefix(t), rig.Open(t, rig.V2, cacheOn)
	q := rig.JSON{"series": []string{device + ".*"}, "read": "aggregate", "aggregates": []string{"last"}, "interval": "10s"}
	for _, state := range []bool{true, false} {
		rig.V2.Insert(t, device, "open", []int64{500_000}, []bool{state})
		rig.V2.Insert(t, device, "mode", []int64{500_000}, []string{fmt.Sprint(state)})
		got := rig.ByLabel(t, source.Query(rig.Millis(0, width), q), "measurement")
		require.Equal(t, []any{state, fmt.Sprint(state)}, []any{got["open"].Raw[50], got["mode"].Raw[50]})
	}
}
