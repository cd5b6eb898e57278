package host_test

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/workbench/host"
)

func TestLoadFindsTheBinaryAsGrafanaDoes(t *testing.T) {
	dir := t.TempDir()
	_, err := host.Load(dir, host.Options{})
	require.ErrorContains(t, err, "npm run build")

	manifest := filepath.Join(dir, "plugin.json")
	require.NoError(t, os.WriteFile(manifest, []byte(`{"executable": "gpx_x"}`), 0o644))
	_, err = host.Load(dir, host.Options{})
	require.ErrorContains(t, err, "declares no backend")

	require.NoError(t, os.WriteFile(manifest, []byte(`{"backend": true, "executable": "gpx_x"}`), 0o644))
	_, err = host.Load(dir, host.Options{})
	require.ErrorContains(t, err, "gpx_x_"+runtime.GOOS+"_"+runtime.GOARCH)

	binary, err := rig.Binary()
	require.NoError(t, err)
	require.NoError(t, os.Symlink(binary, host.Manifest{Executable: "gpx_x"}.Binary(dir)))
	plugin, err := host.Load(dir, host.Options{})
	require.NoError(t, err)
	metrics, err := plugin.CollectMetrics(t.Context(), &backend.CollectMetricsRequest{})
	require.NoError(t, err)
	require.Contains(t, string(metrics.PrometheusMetrics), "go_goroutines")
	require.Contains(t, plugin.Log(), "Serving plugin")

	require.False(t, plugin.Exited())
	plugin.Close()
	require.Eventually(t, plugin.Exited, 30*time.Second, 10*time.Millisecond)
}

func TestRequestsAreLimitedTo16MiB(t *testing.T) {
	source := rig.OpenWith(t, rig.V2.Settings())
	padded := func(mebibytes int) error {
		_, err := source.TryQueries(rig.Millis(0, 1), rig.JSON{"padding": strings.Repeat("x", mebibytes<<20)})
		return err
	}
	require.NoError(t, padded(15))
	require.ErrorContains(t, padded(17), "larger than max")
}
