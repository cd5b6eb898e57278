package sql

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestStatesRefuseSQLThatHidesTheEndOfAState(t *testing.T) {
	t.Parallel()
	device, table := rig.Prefix(t)+".a", rig.TableName(t)
	times, states := []int64{1000, 2000, 3000}, []string{"fault", "run", "fault"}
	rig.V2.InsertRows(t, table, map[string]string{"site": "a"}, times, rig.JSON{"state": states})
	rig.V2.Insert(t, device, "state", times, states)
	rig.V012.Insert(t, device, "state", times, states)
	marked := func(server rig.Server, kind, model, sql string) error {
		q := rig.JSON{"queryType": "annotation", "annotation": rig.JSON{"kind": kind}, "model": model, "rawSql": sql}
		return rig.Open(t, server).Query(rig.Millis(0, 5000), q).Error
	}
	tree, rows := "select state from "+device+" where $__timeFilter", "select time, state from "+table+" where $__timeFilter"

	for _, sql := range []string{tree + " and state = 'fault'", tree + " and " + device + ".state != 'run'"} {
		require.ErrorContains(t, marked(rig.V2, "states", "tree", sql), "Leave out", sql)
		require.ErrorContains(t, marked(rig.V012, "states", "tree", sql), "Leave out", sql)
		require.NoError(t, marked(rig.V2, "events", "tree", sql), sql)
	}
	for _, sql := range []string{
		rows + ` and lower("STATE") in ('fault')`,
		"select * from (" + rows + " and state = 'fault') order by time",
		"select * from (select time, state as s from " + table + ") where s = 'fault'",
		"select time, last(state) from " + table + " group by time having last(state) = 'fault'",
	} {
		require.ErrorContains(t, marked(rig.V2, "states", "table", sql), "Leave out", sql)
	}

	for _, sql := range []string{
		tree, tree + " and state is not null order by time desc", tree + " and time > now() - 30000d align by device",
		tree + " and time >= 1970-01-01T00:00:00.000+00:00",
	} {
		require.NoError(t, marked(rig.V2, "states", "tree", sql), sql)
	}
	for _, sql := range []string{rows + " and site = 'state' and state is not null order by state", "select * from (" + rows + ") where time > 0"} {
		require.NoError(t, marked(rig.V2, "states", "table", sql), sql)
	}
}

func TestOnlyTheChangesOfStatesAreKeptAndSent(t *testing.T) {
	t.Parallel()
	device, table := rig.Prefix(t)+".a", rig.TableName(t)
	times, states := make([]int64, 30_000), make([]string, 30_000)
	for i := range times {
		times[i], states[i] = int64(i), []string{"run", "fault", "run"}[i/10_000]
	}
	rig.V2.Insert(t, device, "state", times, states)
	rig.V2.Insert(t, device, "other", []int64{5, 40_000}, []string{"on", "on"})
	for _, site := range []string{"a", "b"} {
		rig.V2.InsertRows(t, table, map[string]string{"site": site}, times, rig.JSON{"state": states})
	}
	requireChanges := func(maxValues, series int, q rig.JSON) {
		q["queryType"], q["annotation"] = "annotation", rig.JSON{"kind": "states"}
		all := rig.Series(t, rig.Open(t, rig.V2, rig.JSON{"maxValues": maxValues}).Query(rig.Millis(0, 50_000), q))
		require.Len(t, all, series, q)
		require.Equal(t, []int64{0, 10_000, 20_000, 29_999}, all[0].Times, q)
		require.Equal(t, []any{"run", "fault", "run", "run"}, all[0].Raw, q)
	}
	rows := "select time, site, state from " + table
	requireChanges(1000, 2, rig.JSON{"sql": "select state, other from " + device})
	requireChanges(1000, 2, rig.JSON{"model": "table", "sql": rows})
	requireChanges(1000, 2, rig.JSON{"model": "table", "sql": rows + " order by time, site"})
	requireChanges(1000, 1, rig.JSON{"series": []string{device + ".state"}})
	requireChanges(1000, 2, rig.JSON{"model": "table", "table": table, "columns": []string{"state"}})
	requireChanges(1000, 1, rig.JSON{"model": "table", "table": table, "columns": []string{"state"}, "splitBy": []string{}})

	// In another order, all points are needed to find the changes. Here the two runs of one state come as one.
	requireChanges(60_000, 2, rig.JSON{"model": "table", "sql": rows + " order by site, state, time"})
	requireChanges(30_000, 1, rig.JSON{"sql": "select state from " + device + " order by time desc"})
}
