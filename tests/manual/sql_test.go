package manual

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/provisioning"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

// variables are the dashboard variables that examples may name.
var variables = map[string][]string{"device": {"boiler"}, "machine": {"boiler"}, "depot": {"north"}, "truck": {"T-101"}}

func TestSQLExamplesReturnData(t *testing.T) {
	t.Parallel()
	end := provisioning.DemoEnd(t)
	source := rig.Open(t, rig.V2, rig.JSON{"database": "fleet"})
	request := rig.Request{From: end.Add(-6 * time.Hour), To: end, Interval: 30 * time.Second}
	for _, model := range []string{"tree", "table"} {
		for _, e := range examples(t, "sql "+model) {
			t.Run(e.place, func(t *testing.T) {
				response := source.In(t).Query(request, rig.JSON{"model": model, "sql": e.text, "format": "table", "variables": variables})
				require.NoError(t, response.Error, e.text)
				full := func(row []any) bool { return row[len(row)-1] != nil }
				require.True(t, slices.ContainsFunc(rig.Table(t, response).Rows, full), "no values from %s", rig.Executed(response))
			})
		}
	}
}
