package variables_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/private"
)

// The server is the test's own: so many series would slow every other test's wildcards.
func TestFiltersPickFromMoreSeriesThanAQueryMayHave(t *testing.T) {
	s, prefix := private.Start(t, rig.JSON{}).Nodes[0], rig.Prefix(t)
	var names []string
	for i := range 1000 {
		names = append(names, fmt.Sprint("m", i))
	}
	for device := range 101 {
		s.Tree(t, fmt.Sprintf("insert into %s.d%d(time, %s) values (1500%s)",
			prefix, device, strings.Join(names, ", "), strings.Repeat(fmt.Sprint(", ", device), len(names))))
	}
	s.Tree(t, "alter timeseries "+prefix+".d77.m5 add tags area=wet")
	d := rig.Open(t, s)
	for _, filters := range [][]rig.JSON{
		{{"key": "device", "operator": "=", "value": prefix + ".d77"}, {"key": "measurement", "operator": "=", "value": "m5"}},
		{{"key": "area", "operator": "=", "value": "wet"}},
	} {
		response := d.Query(rig.Millis(1000, 2000), rig.JSON{"series": []string{prefix + ".**"}, "filters": filters})
		require.Equal(t, []float64{77}, rig.One(t, response).Floats())
		devices := list(t, d, rig.JSON{"kind": "devices", "path": prefix + ".*"}, rig.JSON{"filters": filters})
		require.Equal(t, []string{prefix + ".d77"}, devices)
	}
}
