package provisioning

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

const (
	// Five series on each of seven machines, and two each of pressure, flow, valve and event.
	plantSeries = 7*5 + 4*2
	// Time, two tags, an attribute and seven fields.
	truckColumns = 11
)

// Other tests create series all the while, so the server's totals have only a lower bound.
func TestServerDashboard(t *testing.T) {
	t.Parallel()
	column := func(t *testing.T, a answer, name string) []any { return rig.Table(t, a.DataResponse).Column(name) }
	atLeast := func(least int) func(*testing.T, answer) {
		return func(t *testing.T, a answer) {
			values := rig.One(t, a.DataResponse).Floats()
			require.Len(t, values, 1)
			require.GreaterOrEqual(t, values[0], float64(least))
		}
	}
	openDashboard(t, "server", DemoEnd(t), nil, checks{
		"stat Version": func(t *testing.T, a answer) {
			require.True(t, strings.HasPrefix(fmt.Sprint(column(t, a, "Version")...), "2."))
		},
		"stat Databases": atLeast(1),
		"stat Devices":   atLeast(len(allMachines)),
		"stat Series":    atLeast(plantSeries),
		"table Nodes": func(t *testing.T, a answer) {
			require.ElementsMatch(t, []any{"ConfigNode", "DataNode"}, column(t, a, "NodeType"))
		},
		"table Database settings": func(t *testing.T, a answer) { require.Contains(t, column(t, a, "Database"), "root.plant") },
		"table Series by database": func(t *testing.T, a answer) {
			require.Contains(t, rig.Table(t, a.DataResponse).Rows, []any{"root.plant", int64(plantSeries)})
		},
		"table Regions": func(t *testing.T, a answer) { require.Contains(t, column(t, a, "Database"), "root.plant") },
		"table Tables": func(t *testing.T, a answer) {
			require.Contains(t, rig.Table(t, a.DataResponse).Rows, []any{"fleet", "trucks", int64(truckColumns)})
		},
	})
}
