//go:build mage

// The backend's build. Run it with `go tool mage`, or through the npm scripts.
package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	// mage:import
	"github.com/grafana/grafana-plugin-sdk-go/build"
	"github.com/grafana/grafana-plugin-sdk-go/build/buildinfo"
	"github.com/magefile/mage/sh"
)

// Default builds the release binaries of all platforms.
var Default = build.BuildAll

// Host builds the backend for this machine into dist. Unlike the SDK's targets it sets no build tag and no
// time stamp, so it shares its compiled packages with `go test` and does nothing when nothing has changed.
func Host() error {
	var plugin struct{ ID, Executable string }
	var project struct{ Version string }
	if err := readJSON("src/plugin.json", &plugin); err != nil {
		return err
	}
	if err := readJSON("package.json", &project); err != nil {
		return err
	}
	name := fmt.Sprintf("%s_%s_%s", plugin.Executable, runtime.GOOS, runtime.GOARCH)
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	variables := map[string]string{}
	buildinfo.Info{PluginID: plugin.ID, Version: project.Version}.AppendFlags(variables)
	ldflags := "-w -s"
	for _, key := range slices.Sorted(maps.Keys(variables)) {
		ldflags += fmt.Sprintf(" -X '%s=%s'", key, variables[key])
	}
	return sh.RunV("go", "build", "-o", filepath.Join("dist", name), "-ldflags", ldflags, "./pkg")
}

// Release builds one platform's binary into a folder, under the id of the plugin.json there.
func Release(folder, goos, goarch string) error {
	err := build.SetBeforeBuildCallback(func(config build.Config) (build.Config, error) {
		config.OutputBinaryPath, config.PluginJSONPath = folder, folder
		// Keeps the paths of the machine that built it out of the binary.
		config.Env = map[string]string{"GOFLAGS": "-trimpath " + os.Getenv("GOFLAGS")}
		return config, nil
	})
	if err != nil {
		return err
	}
	return build.Build{}.Custom(goos, goarch)
}

func readJSON(path string, into any) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return json.Unmarshal(text, into)
}
