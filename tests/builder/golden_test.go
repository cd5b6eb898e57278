package builder

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

var update = flag.Bool("update", false, "rewrite the golden files")

var goldenQueries = []string{
	`{"read": "raw", "carryIn": true}`,
	`{"read": "raw", "format": "logs", "limit": 10}`,
	`{"read": "auto"}`,
	`{"read": "auto", "where": "v > 1"}`,
	`{"read": "latest"}`,
	`{"read": "aggregate", "aggregates": ["avg", "min", "max", "first", "last", "stddev"], "interval": "12h"}`,
	`{"read": "aggregate", "aggregates": ["sum"], "interval": "1d", "timezone": "Europe/Berlin"}`,
	`{"read": "aggregate", "aggregates": ["count"], "interval": "range", "where": "v > 1 or v < 0"}`,
	`{"read": "aggregate", "aggregates": ["increase", "age"], "interval": "12h", "splitBy": []}`,
}

// TestGoldenStatements shows, in testdata, what each kind of query sends to each kind of server.
func TestGoldenStatements(t *testing.T) {
	const start = 1711666800000 // Midnight in Berlin, two days before its clocks went forward in 2024.
	eachTarget(t, func(t *testing.T, on target) {
		root, base := rig.Prefix(t), rig.JSON{"model": on.model}
		if on.model == "table" {
			root = rig.TableName(t)
			base["table"], base["columns"] = root, one("v")
		}
		base["series"] = one(root + ".*.v")
		for device, n := range map[string]int{"long": 96, "short": 2} {
			times, values := steady(n, hour, 2)
			for i := range times {
				times[i] = on.Ticks(start + times[i])
			}
			if on.model == "table" {
				on.InsertRows(t, root, map[string]string{"site": device}, times, rig.JSON{"v": values})
			} else {
				on.Insert(t, root+"."+device, "v", times, values)
			}
		}
		source, request := rig.Open(t, on.Server), rig.Millis(start, start+5*day-hour-1)
		request.MaxDataPoints, request.SkipCache = 12, true

		var text strings.Builder
		for _, fields := range goldenQueries {
			q := maps.Clone(base)
			require.NoError(t, json.Unmarshal([]byte(fields), &q))
			response := source.Query(request, q)
			require.NoError(t, response.Error)
			// Statements run side by side, so their order varies.
			statements := slices.Sorted(strings.SplitSeq(rig.Executed(response), ";\n"))
			fmt.Fprintf(&text, "-- %s\n%s;\n\n", fields, strings.Join(statements, ";\n"))
		}
		got := strings.ReplaceAll(text.String(), root, map[string]string{"tree": "root.plant", "table": "plant"}[on.model])
		file := "testdata/" + on.model + "-" + on.Name + ".sql"
		if *update {
			require.NoError(t, os.WriteFile(file, []byte(got), 0o600))
		}
		want, err := os.ReadFile(file)
		require.NoError(t, err)
		require.Equal(t, string(want), got)
	})
}
