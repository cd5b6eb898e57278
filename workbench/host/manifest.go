package host

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
)

// Manifest is the part of plugin.json that starting a backend needs.
type Manifest struct {
	ID         string `json:"id"`
	Backend    bool   `json:"backend"`
	Executable string `json:"executable"`
	Info       struct {
		Version string `json:"version"`
	} `json:"info"`
}

// ReadManifest reads the plugin.json of a built plugin's folder.
func ReadManifest(dir string) (Manifest, error) {
	var manifest Manifest
	file := filepath.Join(dir, "plugin.json")
	text, err := os.ReadFile(file)
	if err != nil {
		return manifest, fmt.Errorf("There is no built plugin in %s. Run `npm run build` first: %w", dir, err)
	}
	if err := json.Unmarshal(text, &manifest); err != nil {
		return manifest, fmt.Errorf("%s is not valid JSON: %w", file, err)
	}
	if !manifest.Backend || manifest.Executable == "" {
		return manifest, fmt.Errorf("%s declares no backend: it needs \"backend\": true and an \"executable\".", file)
	}
	return manifest, nil
}

// Binary is the path at which Grafana looks for this machine's executable.
func (m Manifest) Binary(dir string) string {
	name := fmt.Sprintf("%s_%s_%s", m.Executable, runtime.GOOS, runtime.GOARCH)
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return filepath.Join(dir, name)
}
