package rig

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"sync"
)

// Root is the top folder of this checkout.
var Root = sync.OnceValue(func() string {
	dir, _ := os.Getwd()
	for dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
		dir = filepath.Dir(dir)
	}
	return dir
})

// Binary is the plugin's executable: the one that IOTDB_TEST_PLUGIN names, or else this checkout's, built on first use.
var Binary = sync.OnceValues(func() (string, error) {
	// `go test` reuses a pass until a file or folder that the test opened changes, and it cannot see what a child reads.
	_ = filepath.WalkDir(filepath.Join(Root(), "pkg"), func(string, fs.DirEntry, error) error { return nil })

	if built := os.Getenv("IOTDB_TEST_PLUGIN"); built != "" {
		if !filepath.IsAbs(built) {
			built = filepath.Join(Root(), built)
		}
		return built, nil
	}
	dir := filepath.Join(Root(), ".cache", "test-plugin")
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return "", err
	}
	binary := filepath.Join(dir, "gpx_native_iotdb")
	if runtime.GOOS == "windows" {
		binary += ".exe"
	}
	// A fixed path lets Go skip the link when nothing changed. Its work folder is on the same disk, so that the
	// result arrives by a rename, and another test process never runs half a file.
	build := exec.Command("go", "build", "-buildvcs=false", "-o", binary, "./pkg")
	build.Dir = Root()
	build.Env = append(os.Environ(), "GOTMPDIR="+dir)
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building the plugin: %w\n%s", err, output)
	}
	return binary, nil
})
