package server

import (
	"encoding/json"
	"errors"
	"log"
	"net/http"
	"os"
	"path/filepath"
	"sync"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/native-iotdb/native-iotdb-datasource/workbench/host"
)

// grafanaVersion is that of the @grafana packages in the page.
const grafanaVersion = "13.2.3"

// Plugin is a built plugin, with its backend running.
type Plugin struct {
	dir      string
	options  host.Options
	manifest host.Manifest
	meta     object

	mu      sync.Mutex
	process *host.Plugin
	closed  bool
}

// LoadPlugin reads the built plugin in dir and starts its backend.
func LoadPlugin(dir string, options host.Options) (*Plugin, error) {
	manifest, err := host.ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	p := &Plugin{dir: dir, options: options, manifest: manifest}
	text, err := os.ReadFile(filepath.Join(dir, "plugin.json"))
	if err != nil {
		return nil, err
	}
	if err := json.Unmarshal(text, &p.meta); err != nil {
		return nil, err
	}
	p.meta["baseUrl"] = "public/plugins/" + manifest.ID
	p.meta["module"] = "public/plugins/" + manifest.ID + "/module.js"
	p.process, err = host.Load(dir, options)
	return p, err
}

// Close stops the backend.
func (p *Plugin) Close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.closed = true
	p.process.Close()
}

// running gives the backend. Like Grafana, it starts one that has died again.
func (p *Plugin) running() (*host.Plugin, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.process.Exited() && !p.closed {
		log.Print("The plugin's process has ended. Starting it again.")
		process, err := host.Load(p.dir, p.options)
		if err != nil {
			return nil, err
		}
		p.process = process
	}
	return p.process, nil
}

// target gives the backend that serves a data source, and the context of a call to it. Rules have no user.
func (s *Server) target(uid string, user *backend.User) (*host.Plugin, backend.PluginContext, error) {
	source, err := s.DataSources.Get(uid)
	if err != nil {
		return nil, backend.PluginContext{}, err
	}
	manifest := s.Plugin.manifest
	if source.Type != manifest.ID {
		return nil, backend.PluginContext{}, refusal{http.StatusNotFound, "The plugin " + source.Type + " is not installed."}
	}
	process, err := s.Plugin.running()
	return process, backend.PluginContext{
		OrgID: 1, Namespace: "default", PluginID: manifest.ID, PluginVersion: manifest.Info.Version,
		User: user, DataSourceInstanceSettings: source.Settings(),
	}, err
}

// hidden is a call that failed as a whole. Grafana logs the cause, and tells the user nothing of it.
func hidden(cause error, message string) error {
	if status.Code(cause) != codes.Canceled {
		log.Printf("%s: %v", message, cause)
	}
	return errors.New(message)
}
