package rig

import (
	"encoding/json"
	"maps"
	"sync/atomic"
	"testing"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/config"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/workbench/host"
)

// PluginID is the data source's type.
const PluginID = "native-iotdb-datasource"

// Grafana's roles.
const (
	Viewer = "Viewer"
	Editor = "Editor"
	Admin  = "Admin"
)

// Settings is a data source as Grafana stores it.
type Settings struct {
	JSONData JSON
	Secure   map[string]string
	// URL, User and Database are the top-level fields of those names.
	URL, User, Database string
	// Grafana is the host's own configuration, such as its secure socks proxy.
	Grafana map[string]string
	// Plugin is a process from StartPlugin. Without one, the data source runs on the shared process.
	Plugin *host.Plugin
}

// Settings reach the server as root, with each of jsonData laid over them. A nil value removes its key.
func (s Server) Settings(jsonData ...JSON) Settings {
	merged := JSON{"address": s.Address, "username": "root"}
	for _, more := range jsonData {
		maps.Copy(merged, more)
	}
	maps.DeleteFunc(merged, func(_ string, value any) bool { return value == nil })
	return Settings{JSONData: merged, Secure: map[string]string{"password": "root"}}
}

var lastID atomic.Int64

// Context makes a new data source of these settings, as a Viewer's requests carry it.
func (s Settings) Context() (backend.PluginContext, error) {
	jsonData, err := json.Marshal(s.JSONData)
	if s.JSONData == nil {
		jsonData = []byte("{}")
	}
	return backend.PluginContext{
		OrgID:         1, //nolint:staticcheck // Grafana still sends it.
		PluginID:      PluginID,
		User:          &backend.User{Login: "viewer", Role: Viewer},
		GrafanaConfig: config.NewGrafanaCfg(s.Grafana),
		DataSourceInstanceSettings: &backend.DataSourceInstanceSettings{
			ID:                      lastID.Add(1), //nolint:staticcheck // The SDK tells instances apart by it.
			UID:                     uniqueName(),
			Type:                    PluginID,
			Name:                    "IoTDB",
			URL:                     s.URL,
			User:                    s.User,
			Database:                s.Database,
			JSONData:                jsonData,
			DecryptedSecureJSONData: s.Secure,
			Updated:                 time.Now(),
		},
	}, err
}

// DataSource is one data source in a running plugin, with its own sessions and caches.
type DataSource struct {
	Plugin  *host.Plugin
	Context backend.PluginContext
	t       testing.TB
}

// Open makes a data source for the server. Table-model queries default to TableDatabase.
func Open(t testing.TB, s Server, jsonData ...JSON) *DataSource {
	t.Helper()
	s.Require(t)
	return OpenWith(t, s.Settings(append([]JSON{{"database": TableDatabase}}, jsonData...)...))
}

// OpenWith makes a data source of exactly these settings, whether or not they reach a server.
func OpenWith(t testing.TB, settings Settings) *DataSource {
	t.Helper()
	source, err := settings.Context()
	require.NoError(t, err)
	if settings.Plugin == nil {
		settings.Plugin = sharedPlugin(t)
	}
	return &DataSource{Plugin: settings.Plugin, Context: source, t: t}
}

// In is the same data source, reporting its failures to a subtest.
func (d *DataSource) In(t testing.TB) *DataSource {
	return &DataSource{Plugin: d.Plugin, Context: d.Context, t: t}
}

// Saved is the same data source after an admin has saved other settings. The plugin replaces its instance.
func (d *DataSource) Saved(settings Settings) *DataSource {
	d.t.Helper()
	source, err := settings.Context()
	require.NoError(d.t, err)
	before, after := d.Context.DataSourceInstanceSettings, source.DataSourceInstanceSettings
	after.ID, after.UID, after.Updated = before.ID, before.UID, before.Updated.Add(time.Second) //nolint:staticcheck // As above.
	return &DataSource{Plugin: d.Plugin, Context: source, t: d.t}
}
