package provision_test

import (
	"os"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/workbench/provision"
	"github.com/native-iotdb/native-iotdb-datasource/workbench/store"
)

func folder(t *testing.T, name, text string) string {
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, fstest.MapFS{name: {Data: []byte(text)}}))
	return dir
}

func TestDataSourcesTakeTheEnvironmentAsGrafanaDoes(t *testing.T) {
	t.Setenv("WORD", "pa$UNSET_NAME")
	t.Setenv("SECONDS_", "60")
	var sources store.DataSources
	require.NoError(t, provision.DataSources(folder(t, "datasources/a.yml", `
datasources:
  - name: a
    uid: a
    jsonData: {timeout: $SECONDS_, fallback: "${UNSET_NAME:-x}", escaped: $$WORD, tls: true}
    secureJsonData: {bare: $WORD, braced: "${WORD}", digits: 123456789}
`), &sources))

	got, err := sources.Get("a")
	require.NoError(t, err)
	assert.Equal(t, map[string]any{"timeout": "60", "fallback": "", "escaped": "$WORD", "tls": true}, got.JSONData)
	assert.Equal(t, map[string]string{"bare": "pa$UNSET_NAME", "braced": "pa", "digits": "123456789"}, got.Secrets)
	assert.ErrorIs(t, sources.Delete("a"), store.ErrReadOnly)
}

func TestARulesQueriesKeepTheirDollarSigns(t *testing.T) {
	t.Setenv("UID_", "plant")
	rules, err := provision.Rules(folder(t, "alerting/a.yaml", `
groups:
  - rules:
      - data: [{datasourceUid: $UID_, model: {sql: $__timeFilter}}]
`))
	require.NoError(t, err)
	assert.Equal(t, "plant", rules[0].Data[0].DataSourceUID)
	assert.Equal(t, map[string]any{"sql": "$__timeFilter"}, rules[0].Data[0].Model)
}

func TestABrokenFileIsNamed(t *testing.T) {
	err := provision.DataSources(folder(t, "datasources/broken.yaml", "datasources: ["), &store.DataSources{})
	assert.ErrorContains(t, err, "broken.yaml")
}
