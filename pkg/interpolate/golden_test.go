package interpolate

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

var update = flag.Bool("update", false, "rewrite the golden files")

var variables = map[string][]string{
	"site": {"north"}, "sites": {"north", "o'hare"}, "pumps": {"pump-1", "007"}, "m": {"temp"}, "ms": {"temp", "flow rate"},
	"device": {"root.a.pump-1"}, "devices": {"root.a.p1", "root.a.`p.2`"}, "all": {"*"}, "deep": {"**"}, "ticked": {"`a.b`"},
	"n": {"5"}, "minus": {"-1"}, "padded": {"007"}, "step": {"5m"}, "flag": {"true"}, "fn": {"avg"}, "fns": {"min_value", "max_value"},
	"evil": {"x' or 1=1 -- \" ` ; drop"}, "cond": {"v > 1 or v < 0"}, "none": {}, "slash": {`a\`}, "method": {"previous"}, "t": {"time"},
}

// 2024-01-10 10:07:03.250 to 11:00:00 UTC.
var tenPast = query.Range{From: 1704881223250, To: 1704884400000}

func scopeFor(kind string, values map[string][]string) Scope {
	q := query.Query{Model: iotdb.Tree, Variables: values, Zone: time.UTC, Range: tenPast, Interval: 30 * time.Second}
	traits := iotdb.Traits{Tick: time.Millisecond}
	for word := range strings.FieldsSeq(kind) {
		switch word {
		case "table":
			q.Model = iotdb.Table
		case "0.12":
			traits.TreeDialect, traits.DropsPartialBucket = sqltext.Tree012, true
		case "0.13":
			traits.TreeDialect = sqltext.Tree013
		case "µs":
			traits.Tick = time.Microsecond
		case "kolkata":
			q.Zone, _ = time.LoadLocation("Asia/Kolkata")
		case "filtered":
			q.AdHocFilters = []query.Filter{
				{Key: "site", Operator: "!=|", Values: []string{"a", "o'b"}}, {Key: "V", Operator: ">=", Values: []string{"2.5"}},
				{Key: "site", Operator: "=~", Values: []string{"^n"}}, {Key: "absent", Operator: "=", Values: []string{"x"}},
			}
		}
	}
	scope := NewScope(q, traits).WithColumns(map[string]column.Type{"site": column.String, "v": column.Double})
	if strings.Contains(kind, "official") {
		return scope.Official()
	}
	return scope
}

// The file holds sections such as "# table µs", and in them each text with what it becomes.
func TestGolden(t *testing.T) {
	const file = "testdata/statements.golden"
	want, err := os.ReadFile(file)
	require.NoError(t, err)
	var got strings.Builder
	var kind string
	for line := range strings.Lines(string(want)) {
		if strings.HasPrefix(line, "  ") {
			continue
		}
		got.WriteString(line)
		if section, ok := strings.CutPrefix(line, "# "); ok {
			kind = section
		} else if source := strings.TrimSpace(line); source != "" {
			for _, result := range expanded(kind, strings.ReplaceAll(source, "⏎", "\n")) {
				fmt.Fprintf(&got, "  %s\n", strings.ReplaceAll(result, "\n", "⏎"))
			}
		}
	}
	if *update {
		require.NoError(t, os.WriteFile(file, []byte(got.String()), 0o644))
		return
	}
	require.Equal(t, string(want), got.String())
}

func expanded(kind, source string) (results []string) {
	scope := scopeFor(kind, variables)
	var err error
	if strings.Contains(kind, "paths") {
		var paths []sqltext.Path
		paths, err = scope.Paths(source)
		for _, path := range paths {
			results = append(results, path.String())
		}
	} else {
		var texts []Text
		texts, err = scope.Statements(source)
		for _, text := range texts {
			results = append(results, text.SQL)
		}
	}
	if err != nil {
		return []string{"error: " + err.Error()}
	}
	return results
}
