package connection

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/relay"
)

// The walk-through of the JDBC page of IoTDB's manual, with each form of URL.
func TestTheJDBCWalkThrough(t *testing.T) {
	t.Parallel()
	// Not on V2: another test names a device root there, and 2.0.1 then fails every SHOW DEVICES that meets it.
	rig.Each(t, []rig.Server{rig.V2Nano, rig.V2Micro, rig.V012, rig.V012Compact}, func(t *testing.T, s rig.Server) {
		for _, parameters := range []string{"", fmt.Sprintf("?rpc_compress=%t&version=V_0_12", s.Compact)} {
			walkThrough(t, s, rig.Open(t, s, allowed, rig.JSON{"address": "jdbc:iotdb://" + s.Address + "/" + parameters}))
		}
	})
}

func walkThrough(t *testing.T, s rig.Server, d *rig.DataSource) {
	_ = s.TryTree(t, "delete storage group root.demo") // It may not be there.
	defer s.Tree(t, "delete storage group root.demo")
	legacy := s.Major == 0
	pick := func(current, old string) string { return map[bool]string{false: current, true: old}[legacy] }
	done := func(statements ...string) {
		t.Helper()
		for _, r := range run(t, d, "tree", statements...) {
			require.Equal(t, result{Statement: r.Statement}, r)
		}
	}
	// A read is checked in the console and in a panel.
	read := func(sql string, check func(rig.TableView)) {
		t.Helper()
		r := run(t, d, "tree", sql)[0]
		require.Empty(t, r.Error)
		check(rig.Rows(r.Frame))
		check(rig.Table(t, d.Query(rig.Millis(0, 10), rig.JSON{"sql": sql, "format": "table"})))
	}
	points := func(pairs ...int64) func(rig.TableView) {
		want := rig.TableView{Columns: []string{"Time", "root.demo.s0"}}
		for i := 0; i < len(pairs); i += 2 {
			want.Rows = append(want.Rows, []any{at(0).Add(s.Tick * time.Duration(pairs[i])), int32(pairs[i+1])})
		}
		return func(got rig.TableView) { require.Equal(t, want, got) }
	}

	first := run(t, d, "tree", "SET STORAGE GROUP TO root.demo", "SET STORAGE GROUP TO root.demo",
		"CREATE TIMESERIES root.demo.s0 WITH DATATYPE=INT32,ENCODING=RLE;")
	require.Empty(t, first[0].Error)
	require.Contains(t, first[1].Error, pick("status 501", "status 300"))
	require.Empty(t, first[2].Error)

	read("SHOW STORAGE GROUP", func(got rig.TableView) {
		require.Contains(t, got.Column(pick("Database", "storage group")), "root.demo")
	})
	read("SHOW TIMESERIES root.demo", func(got rig.TableView) {
		if legacy {
			require.Equal(t, []any{"root.demo.s0"}, got.Column("timeseries"))
		} else {
			require.Empty(t, got.Rows)
		}
	})
	read("SHOW DEVICES", func(got rig.TableView) { require.Contains(t, got.Column(pick("Device", "devices")), "root.demo") })
	read("COUNT TIMESERIES root", func(got rig.TableView) {
		if legacy {
			require.Positive(t, got.Column("count")[0]) // Other tests have series here too.
		} else {
			require.Equal(t, []any{int64(0)}, got.Column("count(timeseries)"))
		}
	})
	// On 0.12 root is a prefix, and would count the other tests' nodes.
	scope := pick("root", "root.demo")
	read("COUNT NODES "+scope+" LEVEL=3", func(got rig.TableView) { require.Equal(t, "[[0]]", fmt.Sprint(got.Rows)) })
	read("COUNT TIMESERIES "+scope+" GROUP BY LEVEL=3", func(got rig.TableView) {
		require.Len(t, got.Columns, 2)
		require.Empty(t, got.Rows)
	})

	const insert = "insert into root.demo(timestamp,s0) values"
	done(insert+"(1,1);", insert+"(2,15);", insert+"(2,17);", insert+"(4,12);")
	read("select * from root.demo", points(1, 1, 2, 17, 4, 12))
	read("select s0 from root.demo where time = 4;", points(4, 12))
	read("select s0 from root.demo where time >= 2 and time < 5;", points(2, 17, 4, 12))
	read("select count(s0) from root.demo;", func(got rig.TableView) {
		require.Equal(t, rig.TableView{Columns: []string{"count(root.demo.s0)"}, Rows: [][]any{{int64(3)}}}, got)
	})
	require.Equal(t, []float64{1, 17, 12}, rig.One(t, d.Query(rig.Millis(0, 10), rig.JSON{"sql": "select * from root.demo"})).Floats())
	done("delete timeseries root.demo.s0")
	require.Empty(t, s.ReadTree(t, "show timeseries root.demo.s0").Rows)
}

// The single-process 1.0.1 takes points only in bulk, and needs both time bounds.
func TestVersion1AsFarAsItRuns(t *testing.T) {
	t.Parallel()
	device := rig.Prefix(t) + ".d"
	d := rig.Open(t, rig.V1, allowed, rig.JSON{"address": "jdbc:iotdb://" + rig.V1.Address + "/?version=V_0_13"})
	results := run(t, d, "tree", "CREATE TIMESERIES "+device+".s0 WITH DATATYPE=INT32,ENCODING=RLE;", "SHOW TIMESERIES "+device+".*")
	require.Empty(t, results[0].Error)
	require.Equal(t, []any{device + ".s0"}, rig.Rows(results[1].Frame).Column("Timeseries"))

	rig.V1.Insert(t, device, "s0", []int64{1, 2, 4}, []int32{1, 17, 12})
	got := rig.One(t, d.Query(rig.Millis(2, 4), rig.JSON{"sql": "select s0 from " + device + " where $__timeFilter"}))
	require.Equal(t, []int64{2, 4}, got.Times)
	require.Equal(t, []float64{17, 12}, got.Floats())
}

func TestTheURLsVersionDatabaseAndZoneReachTheServer(t *testing.T) {
	t.Parallel()
	tap, name := relay.Start(t, rig.V2.Address), rig.TableName(t)
	rig.V2.InsertRows(t, name, nil, []int64{0, 3_600_000}, rig.JSON{"v": []int64{1, 2}})
	url := ` "JDBC:IOTDB://` + tap.Address + `/t?Version=v_1_0&time_zone=+08:00"; `
	d := rig.Open(t, rig.V2, rig.JSON{"address": url, "database": nil})

	got := d.Query(rig.Millis(0, 10), rig.JSON{"model": "table", "format": "table", "sql": "select v from " + name + " where time = 1970-01-01T09:00:00"})
	require.Equal(t, [][]any{{int64(2)}}, rig.Table(t, got).Rows)
	require.Equal(t, tap.Count("openSession"), tap.Count("V_1_0"))
}
