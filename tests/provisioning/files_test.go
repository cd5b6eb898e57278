package provisioning

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/grafana/grafana-foundation-sdk/go/barchart"
	"github.com/grafana/grafana-foundation-sdk/go/cog"
	"github.com/grafana/grafana-foundation-sdk/go/cog/variants"
	"github.com/grafana/grafana-foundation-sdk/go/dashboard"
	"github.com/grafana/grafana-foundation-sdk/go/logs"
	"github.com/grafana/grafana-foundation-sdk/go/stat"
	"github.com/grafana/grafana-foundation-sdk/go/statetimeline"
	"github.com/grafana/grafana-foundation-sdk/go/table"
	"github.com/grafana/grafana-foundation-sdk/go/timeseries"
	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func init() {
	for _, panel := range []variants.PanelcfgConfig{
		barchart.VariantConfig(), logs.VariantConfig(), stat.VariantConfig(), statetimeline.VariantConfig(),
		table.VariantConfig(), timeseries.VariantConfig(),
	} {
		cog.NewRuntime().RegisterPanelcfgVariant(panel)
	}
}

// files gives the content of the provisioning files that match a pattern, by name without the extension.
func files(t *testing.T, pattern string) map[string][]byte {
	paths, err := filepath.Glob(filepath.Join(rig.Root(), "provisioning", pattern))
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	texts := map[string][]byte{}
	for _, path := range paths {
		texts[strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))], err = os.ReadFile(path)
		require.NoError(t, err)
	}
	return texts
}

func parsed(t *testing.T, folder string) (all File) {
	for name, text := range files(t, folder+"/*.yaml") {
		file, err := Parse(text)
		require.NoError(t, err, name)
		all.DataSources = append(all.DataSources, file.DataSources...)
		all.Providers = append(all.Providers, file.Providers...)
		all.Groups = append(all.Groups, file.Groups...)
	}
	return all
}

func provisioned(t *testing.T) DataSource {
	sources := parsed(t, "datasources").DataSources
	require.Len(t, sources, 1)
	return sources[0].WithEnv(func(name string) string {
		value, set := map[string]string{"IOTDB_ADDRESS": rig.V2.Address, "IOTDB_USERNAME": "root", "IOTDB_PASSWORD": "root"}[name]
		require.True(t, set, "nothing sets $%s", name)
		return value
	})
}

func TestTheDataSourceIsHealthy(t *testing.T) {
	t.Parallel()
	rig.V2.Require(t)
	source := provisioned(t)
	require.Equal(t, rig.PluginID, source.Type)
	health := rig.OpenWith(t, source.Settings()).Health()
	require.Equal(t, backend.HealthStatusOk, health.Status, health.Message)
}

func TestTheProviderNamesTheFolderThatComposeMounts(t *testing.T) {
	providers := parsed(t, "dashboards").Providers
	require.Len(t, providers, 1)
	mount, isOurs := strings.CutSuffix(providers[0].Options.Path, "/dashboards")
	require.True(t, isOurs)
	compose, err := os.ReadFile(filepath.Join(rig.Root(), "docker-compose.yaml"))
	require.NoError(t, err)
	require.Contains(t, string(compose), "./provisioning:"+mount)
}

// schemaFaults lists where a dashboard departs from Grafana's own schema. Fields may be missing: Grafana fills them in.
func schemaFaults(text []byte) (faults []string) {
	//nolint:staticcheck // The classic format is the one that every supported Grafana provisions.
	if err := new(dashboard.Dashboard).UnmarshalJSONStrict(text); err != nil {
		for fault := range strings.SplitSeq(err.Error(), "\n") {
			if !strings.HasSuffix(fault, "required field is missing from input") {
				faults = append(faults, fault)
			}
		}
	}
	return faults
}

func TestDashboardsFollowGrafanasSchema(t *testing.T) {
	uids := map[string]bool{}
	for name, text := range files(t, "dashboards/*.json") {
		assert.Empty(t, schemaFaults(text), name)

		var b board
		require.NoError(t, json.Unmarshal(text, &b))
		require.Regexp(t, validUID, b.UID)
		require.False(t, uids[b.UID], "%s: the uid is taken", name)
		uids[b.UID] = true

		ids, cells := map[int]bool{}, map[[2]int]string{}
		for _, p := range b.allPanels() {
			_, known := cog.ConfigForPanelcfgVariant(p.Type)
			assert.True(t, known || p.Type == "row", "%s: the options of a %s panel are not checked", name, p.Type)
			assert.False(t, ids[p.ID], "%s: two panels have the id %d", name, p.ID)
			assert.LessOrEqual(t, p.GridPos.X+p.GridPos.W, 24, p.Title)
			ids[p.ID] = true
			for i := range p.GridPos.W * p.GridPos.H {
				cell := [2]int{p.GridPos.X + i%p.GridPos.W, p.GridPos.Y + i/p.GridPos.W}
				require.Empty(t, cells[cell], "%s: %s lies on another panel", name, p.Title)
				cells[cell] = p.Title
			}
		}
	}
}

func TestMistakesInFilesAreCaught(t *testing.T) {
	for _, mistake := range []struct{ file, right, wrong string }{
		{"datasources/iotdb.yaml", "secureJsonData", "secureJSONData"},
		{"datasources/iotdb.yaml", "uid: iotdb", "uid: iot db"},
		{"dashboards/provider.yaml", "apiVersion: 1", ""},
		{"alerting/fleet.yaml", "interval: 1m", "interval: 15s"},
		{"alerting/fleet.yaml", "condition: ", "condition: Z"},
		{"alerting/fleet.yaml", "noDataState: NoData", "noDataState: Ok"},
		{"alerting/fleet.yaml", "from: 600", "from: 0"},
	} {
		for _, text := range files(t, mistake.file) {
			_, err := Parse([]byte(strings.Replace(string(text), mistake.right, mistake.wrong, 1)))
			assert.Error(t, err, mistake)
		}
	}
	plant := string(files(t, "dashboards/plant.json")["plant"])
	for right, wrong := range map[string]string{`"gridPos"`: `"grid"`, `"textMode"`: `"textmode"`, `"lineWidth": 1`: `"lineWidth": "1"`} {
		assert.NotEmpty(t, schemaFaults([]byte(strings.Replace(plant, right, wrong, 1))), wrong)
	}
}
