package faults

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/relay"
)

// endless keeps a 2.x server inside one call: it has no end of buckets, and none that it could send.
func endless(data ramp) rig.JSON {
	return rig.JSON{"sql": "select count(v) from " + data.device + " group by ([0, 900000000000), 1ms) having count(v) > 5"}
}

// runningIDs lists the ids of the server's queries that hold a text.
func runningIDs(t *testing.T, s rig.Server, text string) (ids []string) {
	listed := s.ReadTree(t, "show query processlist")
	id := slices.IndexFunc(listed.Columns, func(name string) bool { return strings.EqualFold(name, "QueryId") })
	for _, row := range listed.Rows {
		// For a few milliseconds the server also lists its own lookup of the schema, which quotes the query.
		if entry := fmt.Sprint(row); strings.Contains(entry, text) && !strings.Contains(entry, "Fetch Schema for") {
			ids = append(ids, fmt.Sprint(row[id]))
		}
	}
	return ids
}

func running(t *testing.T, s rig.Server, text string) int { return len(runningIDs(t, s, text)) }

// begin starts a query, and returns a function that cancels it.
func begin(t *testing.T, d *rig.DataSource, query rig.JSON) (cancel func()) {
	request, ended := allTime, make(chan struct{})
	ctx, stop := context.WithCancel(t.Context())
	request.Context = ctx
	go func() {
		defer close(ended)
		_, _ = d.TryQueries(request, query)
	}()
	return func() { stop(); <-ended }
}

func TestACanceledQueryIsKilledAndItsSessionKept(t *testing.T) {
	data := writeRamp(t, rig.V2, 10)
	d := rig.Open(t, rig.V2, rig.JSON{"maxConnections": 1, "timeout": 40})
	cancel := begin(t, d, endless(data))
	eventually(t, "the query does not start", func() bool { return running(t, rig.V2, data.device) == 1 })
	cancel()
	eventually(t, "the query still runs", func() bool { return running(t, rig.V2, data.device) == 0 })
	eventually(t, "the connection is still busy", func() bool { return d.Own("pool_connections", "busy") == 0 })
	require.EqualValues(t, 1, d.Own("killed_queries_total"))
	require.EqualValues(t, 1, d.Own("pool_connections", "open"))
	data.requireWhole(t, d.Query(allTime, data.inTree()))
}

// Here the relay makes the call slow, by holding the second page back.
func TestKillingWorksInTheTableModel(t *testing.T) {
	t.Parallel()
	data, tap := writeRamp(t, rig.V2, 20_000), relay.Start(t, rig.V2.Address)
	holding := once(tap, "fetchResults", func(relay.Call) []byte { <-t.Context().Done(); return nil })
	d := rig.Open(t, rig.V2, rig.JSON{"address": tap.Address})
	cancel := begin(t, d, data.inTable())
	eventually(t, "the query does not start", holding.Load)
	listed := func() string { return fmt.Sprint(rig.V2.ReadTable(t, "show queries").Rows) }
	require.Contains(t, listed(), data.table)
	cancel()
	eventually(t, "the query is not killed", func() bool { return d.Own("killed_queries_total") == 1 })
	eventually(t, "the query still runs", func() bool { return !strings.Contains(listed(), data.table) })
}

func TestAnotherViewersQueryWithTheSameTextIsNotKilled(t *testing.T) {
	data, tap := writeRamp(t, rig.V2, 10), relay.Start(t, rig.V2.Address)
	leaving := rig.Open(t, rig.V2, rig.JSON{"address": tap.Address, "timeout": 40})
	staying := rig.Open(t, rig.V2, rig.JSON{"timeout": 40})
	leave := begin(t, leaving, endless(data))
	eventually(t, "the first query does not start", func() bool { return running(t, rig.V2, data.device) == 1 })
	first := runningIDs(t, rig.V2, data.device)[0]
	time.Sleep(time.Second) // The plugin tells the two apart by their ages, so a longer pause does no harm.
	leaveToo := begin(t, staying, endless(data))
	eventually(t, "the second query does not start", func() bool { return running(t, rig.V2, data.device) == 2 })
	second := slices.DeleteFunc(runningIDs(t, rig.V2, data.device), func(id string) bool { return id == first })[0]

	leave()
	eventually(t, "the first query is not given up", func() bool { return leaving.Own("pool_connections", "busy") == 0 })
	require.Positive(t, tap.Count("show queries"), "the plugin does not look for its query")
	require.Zero(t, tap.Count("kill query '"+second+"'"))
	// On a busy server the age is too vague to kill by, and the first query runs on.
	if tap.Count("kill query") > 0 {
		eventually(t, "the first query still runs", func() bool {
			return !slices.Contains(runningIDs(t, rig.V2, data.device), first)
		})
	}
	require.Contains(t, runningIDs(t, rig.V2, data.device), second)
	leaveToo()
}

func TestWithoutTheRightToKillAQueryStopsAtItsTimeout(t *testing.T) {
	data, user := writeRamp(t, rig.V2, 10), rig.TableName(t)
	rig.V2.Tree(t, "create user "+user+" 'secret'", "grant read on "+data.device+".** to user "+user)
	defer rig.V2.Tree(t, "drop user "+user)
	settings := rig.V2.Settings(rig.JSON{"username": user, "timeout": 2})
	settings.Secure["password"] = "secret"
	d := rig.OpenWith(t, settings)
	data.requireReadable(t, d)

	start := time.Now()
	require.ErrorContains(t, d.Query(allTime, endless(data)).Error, "timed out")
	require.Less(t, time.Since(start), patience)
	eventually(t, "the query still runs", func() bool { return running(t, rig.V2, data.device) == 0 })
	require.Zero(t, d.Own("killed_queries_total"))
	data.requireReadable(t, d)
}

func TestAQueryThatIsLeftBetweenPagesIsClosed(t *testing.T) {
	t.Parallel()
	rig.Each(t, []rig.Server{rig.V2, rig.V012}, func(t *testing.T, s rig.Server) {
		data, tap := writeRamp(t, s, 200_000), relay.Start(t, s.Address)
		d := rig.Open(t, s, rig.JSON{"address": tap.Address, "maxValues": 500})
		require.ErrorContains(t, d.Query(allTime, data.inTree()).Error, "maxValues")
		eventually(t, "the query is still open", func() bool { return tap.Count("closeOperation") == 1 && running(t, s, data.device) == 0 })
		require.LessOrEqual(t, tap.Count("fetchResults"), 1)
	})
}
