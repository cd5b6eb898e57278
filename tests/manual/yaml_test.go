package manual

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/settings"
	"github.com/native-iotdb/native-iotdb-datasource/tests/provisioning"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/workbench/alert"
)

var (
	// connectionKeys say which server to reach and how. The test puts its own server in their place.
	connectionKeys = strings.Fields(`address rpcAddress url username
		tls tlsSkipVerify tlsAuthWithCACert tlsAuth serverName enableSecureSocksProxy`)
	otherKeys  = strings.Fields("database timezone timeInterval timeout maxConnections maxValues refreshCache signals allowStatements")
	secureKeys = strings.Fields("password tlsCACert tlsClientCert tlsClientKey")
)

func TestProvisioningExamplesWork(t *testing.T) {
	t.Parallel()
	end := provisioning.DemoEnd(t)
	for _, e := range examples(t, "yaml") {
		t.Run(e.place, func(t *testing.T) {
			file, err := provisioning.Parse([]byte(e.text))
			require.NoError(t, err, e.text)
			for _, source := range file.DataSources {
				// The page on moving over also shows the official plugin's entry.
				if source.Type != "apache-iotdb-datasource" {
					requireWorks(t, source.WithEnv(func(string) string { return "example" }))
				}
			}
			for _, group := range file.Groups {
				for _, rule := range group.Rules {
					instances := rule.Evaluate(t, rig.Open(t, rig.V2, rig.JSON{"database": "fleet"}), end)
					require.NotEmpty(t, instances)
					for _, instance := range instances {
						require.Contains(t, []string{alert.Normal, alert.Alerting}, instance.State, rule.Title)
					}
				}
			}
		})
	}
}

// requireWorks holds that the plugin accepts the settings as written, and is healthy with them on the test server.
func requireWorks(t *testing.T, source provisioning.DataSource) {
	require.Equal(t, rig.PluginID, source.Type)
	require.Subset(t, slices.Concat(connectionKeys, otherKeys), slices.Collect(maps.Keys(source.JSONData)))
	require.Subset(t, secureKeys, slices.Collect(maps.Keys(source.SecureJSONData)))

	stored, err := source.Settings().Context()
	require.NoError(t, err)
	_, err = settings.Load(*stored.DataSourceInstanceSettings)
	require.NoError(t, err)

	maps.DeleteFunc(source.JSONData, func(key string, _ any) bool { return slices.Contains(connectionKeys, key) })
	health := rig.Open(t, rig.V2, source.JSONData).Health()
	require.Equal(t, backend.HealthStatusOk, health.Status, health.Message)
}
