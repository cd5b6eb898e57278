package live_test

import (
	"regexp"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/private"
)

func TestOnlyAQuerysOwnChannelOpens(t *testing.T) {
	t.Parallel()
	s := rig.V2
	p, d := treePlant(t, s), rig.Open(t, s)
	p.write("a", []int64{1}, 1)
	refused := func(path string, q rig.JSON, status backend.SubscribeStreamStatus) {
		t.Helper()
		joined, err := d.Subscribe(path, q)
		require.NoError(t, err)
		require.Equal(t, status, joined.Status)
		stream := d.Stream(path, q)
		_, sent := <-stream.Packets
		require.False(t, sent)
		require.Error(t, stream.Stop())
	}

	refused("other", p.query, backend.SubscribeStreamStatusNotFound)
	refused(pathOf(t, rig.JSON{"series": []string{"root.other.v"}}), p.query, backend.SubscribeStreamStatusPermissionDenied)
	for _, q := range []rig.JSON{
		{"sql": "delete from " + p.name("a") + ".v"},
		{"expression": []string{"v"}, "prefixPath": []string{p.name("a")}},
		{"series": p.query["series"], "read": "aggregate"},
		{"series": p.query["series"], "read": "everything"},
	} {
		refused(pathOf(t, q), q, backend.SubscribeStreamStatusPermissionDenied)
	}
	published, err := d.Publish(pathOf(t, p.query), p.query)
	require.NoError(t, err)
	require.Equal(t, backend.PublishStreamStatusPermissionDenied, published.Status)
	require.Len(t, s.ReadTree(t, "select v from "+p.name("a")).Rows, 1)
}

var statementCount = regexp.MustCompile(`(?m)^grafana_plugin_iotdb_statement_duration_seconds_count\S* (\d+)$`)

func statements(t *testing.T, d *rig.DataSource) (total int) {
	for _, match := range statementCount.FindAllStringSubmatch(d.Metrics(), -1) {
		count, err := strconv.Atoi(match[1])
		require.NoError(t, err)
		total += count
	}
	return total
}

func TestPollingStopsWithTheLastViewer(t *testing.T) {
	t.Parallel()
	s := rig.V2
	p, settings := treePlant(t, s), s.Settings()
	p.write("a", []int64{1}, 1)
	settings.Plugin = rig.StartPlugin(t)
	d := rig.OpenWith(t, settings)
	tl := follow(t, d, p.query)
	require.NoError(t, tl.stream.Stop())
	// The plugin hears of that a moment later, and a poll may be under way.
	require.Eventually(t, func() bool {
		return d.Metric("grpc_server_handled_total", `"RunStream"`) == 1 && d.Own("pool_connections", "busy") == 0
	}, time.Minute, 20*time.Millisecond)

	// Another process's tail is the clock: it polls as often as this one would.
	clock := follow(t, rig.Open(t, s), p.query)
	clock.next()
	before := statements(t, d)
	require.Positive(t, before)
	for range 3 {
		clock.next()
	}
	require.Equal(t, before, statements(t, d))
}

func TestSavedSettingsEndATailSoThatGrafanaStartsItAgain(t *testing.T) {
	t.Parallel()
	s := rig.V2
	p, d := treePlant(t, s), rig.Open(t, s)
	tl := follow(t, d, p.query)
	d.Saved(s.Settings(rig.JSON{"timeout": 30})).Health()
	for range patience {
		if _, open := <-tl.stream.Packets; !open {
			break
		}
	}
	require.ErrorContains(t, tl.stream.Stop(), "settings changed")
}

func TestNoPointIsLostOrDoubledAcrossARestart(t *testing.T) {
	t.Parallel()
	server := private.Start(t, rig.JSON{"frugal": true})
	s, start := server.Nodes[0], time.Now().UnixMilli()-hour
	p, d := treePlant(t, s), rig.Open(t, s, rig.JSON{"timeout": 20})
	p.write("a", []int64{start}, 0)
	tl := follow(t, d, p.query)
	p.write("a", []int64{start + 1}, 1)
	shown := append([]point{at(s, start, 0.0)}, tl.drain(p.label)[p.name("a")]...)
	s.Tree(t, "flush")

	server.Kill(0)
	tl.await(func(m message) bool { return m.Error != "" })
	server.Restart(0)
	insert := "insert into " + p.name("a") + "(time, v) values (" + strconv.FormatInt(start+2, 10) + ", 2)"
	require.Eventually(t, func() bool { return s.TryTree(t, insert) == nil }, 2*time.Minute, 200*time.Millisecond)

	reloaded := false
	for written := time.Now().UnixMilli(); tl.last.Until <= written || tl.last.Error != ""; {
		require.Less(t, tl.next().Until, written+2*minute, tl.last.Error)
		// A server that is starting may answer with nothing for a moment, which reads as a series gone and back.
		if tl.last.Reload {
			shown, reloaded = nil, true
			if answer := d.Query(rig.Millis(start, tl.last.Until), p.query); answer.Error == nil && answer.Frames[0].Rows() > 0 {
				shown = pointsOf(answer.Frames[0])
			}
		}
		for _, frame := range tl.last.Frames {
			for _, point := range pointsOf(frame) {
				if reloaded && slices.Contains(shown, point) {
					continue
				}
				shown = append(shown, point)
			}
		}
	}
	require.Equal(t, []point{at(s, start, 0.0), at(s, start+1, 1.0), at(s, start+2, 2.0)}, shown)
}
