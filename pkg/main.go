// Command gpx_native_iotdb is the backend of the Grafana data source for Apache IoTDB.
package main

import (
	"os"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/backend/datasource"
	"github.com/grafana/grafana-plugin-sdk-go/build/buildinfo"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/plugin"
)

func main() {
	paceCollector()
	// A package built for another publisher has another id.
	id := "native-iotdb-datasource"
	if info, err := buildinfo.GetBuildInfo(); err == nil && info.PluginID != "" {
		id = info.PluginID
	}
	if err := datasource.Manage(id, plugin.New, datasource.ManageOpts{}); err != nil {
		backend.Logger.Error("The plugin could not start", "error", err)
		os.Exit(1)
	}
}
