package client

import (
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/relay"
)

func TestAWarmQueryIsOneCall(t *testing.T) {
	device, _, _ := ramp(t, rig.V2, 1000)
	tap := relay.Start(t, rig.V2.Address)
	c := open(t, tap.Address)
	inBerlin := tree("select v from " + device)
	inBerlin.Zone = "Europe/Berlin"
	statements := []iotdb.Statement{tree("select v from " + device), table("show databases"), inBerlin}
	for _, statement := range statements {
		read(t, c, statement)
	}
	require.Equal(t, 1, tap.Count("getProperties"))

	tap.Take()
	for _, statement := range statements {
		read(t, c, statement)
		require.Equal(t, []string{"executeQueryStatementV2"}, tap.Take())
	}
}

func TestTheStatementIDIsRenewedSoThatTheServerForgetsOldQueries(t *testing.T) {
	tap := relay.Start(t, rig.V012.Address)
	c := open(t, tap.Address)
	for range 1002 {
		require.Equal(t, []string{"0.12.0"}, read(t, c, tree("show version")).columns[0].Strings)
	}
	require.Equal(t, 1, tap.Count("openSession"))
	require.Equal(t, 2, tap.Count("requestStatementId"))
}

func TestNoStateLeaksFromOneQueryToTheNext(t *testing.T) {
	const hour = 3_600_000
	name, device := rig.TableName(t), rig.Prefix(t)+".d"
	var times []int64
	for h := range int64(48) {
		times = append(times, h*hour)
	}
	rig.V2.Insert(t, device, "v", times, times)
	rig.V2.InsertRows(t, name, nil, times, rig.JSON{"v": times})

	for _, connections := range []int{1, 3} {
		c := iotdb.New(iotdb.Config{Addresses: []string{rig.V2.Address}, Password: "root", MaxConnections: connections})
		var readers sync.WaitGroup
		// The points before the second of January, 1970, on the zone's clock.
		for zone, points := range map[string]int64{"": 24, "Asia/Tokyo": 15, "-05:00": 29} {
			for _, statement := range []iotdb.Statement{tree("select count(v) from " + device), table("select count(v) from " + name)} {
				statement.SQL, statement.Zone = statement.SQL+" where time < 1970-01-02T00:00:00", zone
				readers.Go(func() {
					for range 5 {
						got, err := tryRead(t.Context(), c, statement)
						if assert.NoError(t, err) {
							assert.Equal(t, []int64{points}, got.columns[0].Int64s, "%+v", statement)
						}
					}
				})
			}
		}
		for _, database := range []string{"", "information_schema"} {
			readers.Go(func() {
				for range 5 {
					_, err := tryRead(t.Context(), c, iotdb.Statement{SQL: "select v from " + name, Model: iotdb.Table, Database: database})
					assert.Equal(t, iotdb.Rejected, iotdb.KindOf(err), "in the database %q", database)
				}
			})
		}
		readers.Wait()
		c.Close()
	}
}

func TestAnUnknownZoneIsNamed(t *testing.T) {
	rig.Each(t, []rig.Server{rig.V2, rig.V1, rig.V012}, func(t *testing.T, s rig.Server) {
		c := open(t, s.Address)
		_, err := tryRead(t.Context(), c, iotdb.Statement{SQL: "show version", Zone: "Mars/Base"})
		require.ErrorContains(t, err, "time zone Mars/Base")
		require.Equal(t, 1, read(t, c, tree("show version")).columns[0].Len())
	})
}

func TestInteractiveReadsPassBusyPanels(t *testing.T) {
	c := open(t, rig.V2.Address)
	require.Equal(t, 12, c.Idle())
	release := make(chan struct{})
	var panels sync.WaitGroup
	for range 30 {
		panels.Go(func() {
			assert.NoError(t, c.Read(t.Context(), tree("show version"), func(*iotdb.Rows) error { <-release; return nil }))
		})
	}
	require.Eventually(t, func() bool { return c.Idle() == 0 }, 30*time.Second, time.Millisecond)
	require.Equal(t, 1, read(t, c, iotdb.Statement{SQL: "show version", Interactive: true}).columns[0].Len())
	close(release)
	panels.Wait()
}

func TestCloseLetsAReadFinishAndLeavesNoConnection(t *testing.T) {
	device, _, _ := ramp(t, rig.V2, 20_000)
	tap := relay.Start(t, rig.V2.Address)
	c := open(t, tap.Address)
	read(t, c, table("show databases"))

	points := 0
	require.NoError(t, c.Read(t.Context(), tree("select v from "+device), func(rows *iotdb.Rows) error {
		c.Close()
		for block, _ := rows.Next(); block != nil; block, _ = rows.Next() {
			points += block.Len
		}
		return nil
	}))
	require.Equal(t, 20_000, points)
	require.Equal(t, []int64{20_000}, read(t, c, tree("select count(v) from "+device)).columns[0].Int64s)
	require.Eventually(t, func() bool { open, _ := tap.Connections(); return open == 0 }, 10*time.Second, 10*time.Millisecond)
}
