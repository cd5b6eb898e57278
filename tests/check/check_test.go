package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
	"github.com/native-iotdb/native-iotdb-datasource/tests/rig/scripted"
)

// pluginFolder holds the built binary as Grafana would install it.
func pluginFolder(t *testing.T) string {
	binary, err := rig.Binary()
	require.NoError(t, err)
	folder := t.TempDir()
	name := fmt.Sprintf("gpx_native_iotdb_%s_%s", runtime.GOOS, runtime.GOARCH)
	require.NoError(t, os.Symlink(binary, filepath.Join(folder, name)))
	require.NoError(t, os.Symlink(filepath.Join(rig.Root(), "src", "plugin.json"), filepath.Join(folder, "plugin.json")))
	return folder
}

func TestEveryCheckHoldsAndTheDatabaseIsRemoved(t *testing.T) {
	rig.Each(t, []rig.Server{rig.V2Micro, rig.V1, rig.V012}, func(t *testing.T, s rig.Server) {
		var out strings.Builder
		var database string
		err := check(pluginFolder(t), login{s.Address, "root", "root"}, func(question string) bool {
			database = regexp.MustCompile(`grafana_check_\w+`).FindString(question)
			return true
		}, &out)
		require.NoError(t, err, out.String())
		assert.GreaterOrEqual(t, strings.Count(out.String(), "holds"), len(cases("tree", "")))
		list := "show databases"
		if s.Major == 0 {
			list = "show storage group"
		}
		assert.NotContains(t, fmt.Sprint(s.ReadTree(t, list)), database)
	})
}

func TestNothingIsWrittenWithoutAYes(t *testing.T) {
	server := scripted.New(t, scripted.Release{})
	server.Script(scripted.Plant)
	err := check(pluginFolder(t), login{server.Listen(), "root", "root"}, func(string) bool { return false }, io.Discard)
	require.ErrorContains(t, err, "Nothing was written")
	assert.Empty(t, server.Requests("create"))
}

func TestAWrongNumberFails(t *testing.T) {
	assert.ErrorContains(t, compare([]any{1.0, 2.001}, []any{1.0, 2.0}), "value 2 is 2.001 in place of 2")
	assert.Error(t, compare([]any{nil}, []any{0.0}))
}
