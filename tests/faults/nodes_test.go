package faults

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/relay"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

// slowRelay holds the data's query back for longer than a DataNode pauses before it plans a query again.
func slowRelay(t *testing.T, s rig.Server, data ramp) *relay.Relay {
	tap := relay.Start(t, s.Address)
	tap.Intercept(func(call relay.Call) []byte {
		if call.Has("executeQuery") && call.Has(data.device) {
			time.Sleep(2100 * time.Millisecond)
		}
		return call.Pass()
	})
	return tap
}

// deadAddress closes every connection, as a proxy does that has no server behind it.
func deadAddress(t *testing.T) string {
	server := scripted.New(t, scripted.Release{})
	server.Stop()
	return server.Listen()
}

func TestEveryVersionAnswersAProbeWithoutALogin(t *testing.T) {
	t.Parallel()
	rig.Each(t, rig.All, func(t *testing.T, s rig.Server) {
		data := writeRamp(t, s, 10)
		first, second := slowRelay(t, s, data), slowRelay(t, s, data)
		d := rig.Open(t, s, rig.JSON{"address": first.Address + "," + second.Address})
		logins := 1
		if s.Compact {
			logins++ // The binary protocol is tried first.
		}
		query := rig.JSON{"sql": "select v from " + data.device + " where time >= 0 and time < 10"}
		require.Len(t, rig.One(t, d.Query(allTime, query)).Times, 10)

		require.Equal(t, 1, first.Count("executeQuery"))
		require.Equal(t, logins, first.Count("openSession"), "a failed probe costs a login to ask the cluster")
		require.Positive(t, second.Count("getProperties"))
		require.Zero(t, second.Count("openSession"))
	})
}

func TestASlowQueryIsSentOnceBesideADeadAddress(t *testing.T) {
	t.Parallel()
	data, reader := writeRamp(t, rig.V2, 10), rig.TableName(t)
	rig.V2.Tree(t, "create user "+reader+" 'root'", "grant read on "+data.device+".** to user "+reader)
	defer rig.V2.Tree(t, "drop user "+reader)

	for _, user := range []string{"root", reader} {
		tap := slowRelay(t, rig.V2, data)
		d := rig.Open(t, rig.V2, rig.JSON{"address": deadAddress(t) + "," + tap.Address, "username": user, "timeout": 30})
		data.requireWhole(t, d.Query(allTime, data.inTree()))
		require.Equal(t, 1, tap.Count("select v"), user)
	}
}

func TestTheBinaryReadsFromAScriptedServer(t *testing.T) {
	t.Parallel()
	server := scripted.New(t, scripted.Release{Version: "2.0.5", Compact: true})
	server.Script(func(scripted.Request) scripted.Reply {
		v := scripted.Column{Name: "root.k.a.v", Type: "DOUBLE", Values: []any{0.0, 3.0}}
		return scripted.Reply{Times: []int64{0, 1}, Columns: []scripted.Column{v}}
	})
	d := rig.OpenWith(t, rig.Server{Address: server.Listen()}.Settings())
	require.Contains(t, d.Health().Message, "IoTDB 2.0.5")
	data := ramp{points: 2, device: "root.k.a"}
	data.requireWhole(t, d.Query(allTime, data.inTree()))
}
