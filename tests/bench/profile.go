package main

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
)

const profileSeconds = 8

// profiler is the SDK's pprof server in a plugin process.
type profiler struct{ port int }

func newProfiler() (profiler, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return profiler{}, err
	}
	return profiler{port: listener.Addr().(*net.TCPAddr).Port}, listener.Close()
}

func (p profiler) env() []string {
	return []string{
		backend.PluginProfilingEnabledEnv + "=true",
		fmt.Sprintf("%s=%d", backend.PluginProfilingPortEnv, p.port),
	}
}

// record repeats the plugin's work alone for as long as the profile takes. It comes after the timing, which it would slow.
func (p profiler) record(dir string, r row, plugin contender, statements string) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	file := filepath.Join(dir, r.String())
	if err := os.WriteFile(file+".sql", []byte(statements), 0o644); err != nil {
		return err
	}
	done := make(chan error, 1)
	go func() { done <- p.save(fmt.Sprintf("profile?seconds=%d", profileSeconds), file+".cpu.pprof") }()
	for len(done) == 0 {
		if _, err := plugin.run(); err != nil {
			return err
		}
	}
	if err := <-done; err != nil {
		return err
	}
	return p.save("allocs", file+".allocs.pprof")
}

func (p profiler) save(name, file string) error {
	response, err := http.Get(fmt.Sprintf("http://127.0.0.1:%d/debug/pprof/%s", p.port, name))
	if err != nil {
		return err
	}
	defer func() { _ = response.Body.Close() }()
	profile, err := io.ReadAll(response.Body)
	if err != nil {
		return err
	}
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("the profiler answered %s: %s", response.Status, profile)
	}
	return os.WriteFile(file, profile, 0o644)
}
