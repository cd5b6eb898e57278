package engine

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/offline"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

var update = flag.Bool("update", false, "rewrite the golden files")

var goldenQueries = []string{
	`{"read": "raw", "carryIn": true}`,
	`{"read": "raw", "format": "logs", "limit": 10}`,
	`{"read": "auto"}`,
	`{"read": "auto", "where": "v > 1"}`,
	`{"read": "auto", "splitBy": []}`,
	`{"read": "latest"}`,
	`{"read": "raw", "filters": [{"key": "v", "operator": "!~", "value": "^a"}]}`,
	`{"read": "raw", "filters": [{"key": "v", "operator": "!=|", "values": ["1", "2"]}]}`,
	`{"read": "aggregate", "aggregates": ["avg", "min", "max", "first", "last", "stddev"], "interval": "12h"}`,
	`{"read": "aggregate", "aggregates": ["sum"], "interval": "1d", "timezone": "Europe/Berlin"}`,
	`{"read": "aggregate", "aggregates": ["count"], "interval": "range", "where": "v > 1 or v < 0"}`,
	`{"read": "aggregate", "aggregates": ["count"], "interval": "range"}`,
	`{"read": "aggregate", "aggregates": ["increase", "age"], "interval": "12h", "splitBy": []}`,
	`{"read": "aggregate", "aggregates": ["timeOn"], "interval": "12h", "where": "v > 1", "carryIn": true}`,
}

// plantQuery covers five days from a midnight in Berlin, two days before its clocks went forward in 2024.
func plantQuery(t *testing.T, model, fields string) query.Query {
	const from = 1711666800000
	q := offline.Query(t, `{"model": "`+model+`", "series": "root.plant.*.v", "table": "plant", "columns": "v"}`, fields)
	q.Range, q.MaxDataPoints = query.Range{From: from, To: from + 119*time.Hour.Milliseconds() - 1}, 12
	return q
}

// TestGoldenStatements shows, in testdata, what each kind of builder query sends to each family of releases.
func TestGoldenStatements(t *testing.T) {
	for _, target := range []struct{ model, version, precision string }{
		{"tree", "0.12.0", "ms"}, {"tree", "0.13.3", "ms"}, {"tree", "1.0.1", "ms"}, {"tree", "1.1.2", "ms"},
		{"tree", "1.2.2", "ms"}, {"tree", "1.3.0", "ms"}, {"tree", "1.3.2", "ms"}, {"tree", "1.3.3", "ms"},
		{"tree", "2.0.1-beta", "us"}, {"tree", "2.0.12", "ms"}, {"table", "2.0.1-beta", "ns"}, {"table", "2.0.12", "ms"},
	} {
		name := target.model + "-" + target.version + "-" + target.precision
		t.Run(name, func(t *testing.T) {
			release := scripted.Release{Version: target.version, Precision: target.precision}
			client, server := offline.Client(t, release, scripted.Plant)
			engine := New(client, Options{Timeout: time.Minute, MaxValues: 1_000_000})
			var got strings.Builder
			for _, fields := range goldenQueries {
				before := len(server.Requests(""))
				_, err := engine.Run(t.Context(), plantQuery(t, target.model, fields))
				require.NoError(t, err, fields)
				var statements []string
				for _, request := range server.Requests("")[before:] {
					statements = append(statements, request.SQL)
				}
				// Statements run side by side, so their order varies.
				slices.Sort(statements)
				fmt.Fprintf(&got, "-- %s\n%s;\n\n", fields, strings.Join(statements, ";\n"))
			}
			file := "testdata/" + name + ".sql"
			if *update {
				require.NoError(t, os.WriteFile(file, []byte(got.String()), 0o600))
			}
			want, err := os.ReadFile(file)
			require.NoError(t, err)
			require.Equal(t, string(want), got.String())
		})
	}
}
