package scripted_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/stubs"
)

// The reader here is the one that tests use on real servers, so the fake is held to their format.
func TestApachesStubsReadEveryTypeAndPageOverASocket(t *testing.T) {
	reply := scripted.Reply{}
	for _, kind := range []string{"BOOLEAN", "INT32", "INT64", "FLOAT", "DOUBLE", "TEXT"} {
		reply.Columns = append(reply.Columns, scripted.Column{Name: kind, Type: kind})
	}
	var want [][]any
	for i := range 10_001 {
		row := []any{i%2 == 0, int32(-i), int64(i) << 33, float32(i) / 4, float64(i) / 8, "温度"}
		row[i%len(row)] = nil
		reply.Times = append(reply.Times, int64(i))
		for c, value := range row {
			reply.Columns[c].Values = append(reply.Columns[c].Values, value)
		}
		want = append(want, append([]any{int64(i)}, row...))
	}

	for _, compact := range []bool{false, true} {
		server := scripted.New(t, scripted.Release{Compact: compact})
		server.Script(func(scripted.Request) scripted.Reply { return reply })
		session, err := stubs.Open(stubs.Target{Address: server.Listen(), Compact: compact})
		require.NoError(t, err)
		got, err := session.Read("select * from root.a")
		session.Close()
		require.NoError(t, err)
		require.Equal(t, want, got.Rows)
		require.Len(t, server.Requests("from root.a"), 1)
	}
}
