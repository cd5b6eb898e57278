package live

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/data"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// load reads a file that the frontend's tests read too.
func load(t *testing.T, name string, into any) {
	text, err := os.ReadFile("testdata/" + name)
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(text, into))
}

func TestVerifyHashesAsTheBrowserDoes(t *testing.T) {
	var shared struct {
		Data json.RawMessage
		Path string
	}
	load(t, "channel.json", &shared)
	_, err := Verify(shared.Path, shared.Data)
	require.NoError(t, err)
}

func TestVerifyGivesOneQueryForOnePath(t *testing.T) {
	const canonical = `{"a":1,"b":2}`
	path := fmt.Sprintf("tail/%x", sha256.Sum256([]byte(canonical)))

	got, err := Verify(path, []byte(`{ "b": 2.0, "\u0061": 1 }`))
	require.NoError(t, err)
	require.Equal(t, canonical, string(got))

	for _, other := range []string{`{"a":1,"b":3}`, `{"a":0,"a":1,"b":2}`, `{"a":1,"b":2}{}`, ``} {
		_, err := Verify(path, []byte(other))
		require.Error(t, err, other)
	}
}

func TestCheckHoldsTheEditorsRules(t *testing.T) {
	var rules []struct {
		Query  json.RawMessage
		Reason string
	}
	load(t, "rules.json", &rules)
	for _, rule := range rules {
		q, err := query.Parse(backend.DataQuery{JSON: rule.Query}, query.Context{})
		require.NoError(t, err)
		if rule.Reason == "" {
			require.NoError(t, Check(q), string(rule.Query))
		} else {
			require.EqualError(t, Check(q), rule.Reason)
		}
	}
}

func gapOf(device string, first, last time.Duration) gap {
	latest := &frames.Frame{Fields: []frames.Field{{}, {Labels: data.Labels{"device": device}}}}
	return gap{span{int64(first), int64(last)}, device, latest}
}

func TestWindowsReadDistantGapsApart(t *testing.T) {
	const now = 48 * time.Hour
	var devices [][]string
	for _, w := range windows([]gap{
		gapOf("a", now-time.Second, now),
		gapOf("silent for a day", now-24*time.Hour, now),
		gapOf("an hour behind", now-time.Hour-time.Second, now-time.Hour),
		gapOf("b", now-3*time.Second, now-2*time.Second),
	}) {
		devices = append(devices, w.filters(iotdb.Tree)[0].Values)
	}
	require.Equal(t, [][]string{{"silent for a day"}, {"an hour behind"}, {"a", "b"}}, devices)
}

func TestALabelThatLooksLikeAVariableStaysText(t *testing.T) {
	require.True(t, windows([]gap{gapOf("a", 0, 1), gapOf("$a", 0, 1)})[0].filters(iotdb.Tree)[0].Literal)
}
