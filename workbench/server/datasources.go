package server

import (
	"cmp"
	"encoding/json"
	"io"
	"maps"
	"net/http"
	"strings"

	"github.com/grafana/grafana-plugin-sdk-go/backend"

	"github.com/native-iotdb/native-iotdb-datasource/workbench/store"
)

// frontendSettings is what every user's browser learns, a Viewer's too: all of jsonData, and no secret.
func (s *Server) frontendSettings(w http.ResponseWriter, r *http.Request) error {
	sources, defaultName := object{}, ""
	for _, d := range s.DataSources.List() {
		if d.Type != s.Plugin.manifest.ID {
			continue
		}
		sources[d.Name] = object{
			"id": d.ID, "uid": d.UID, "name": d.Name, "type": d.Type, "access": "proxy", "meta": s.Plugin.meta,
			"url": "/api/datasources/proxy/uid/" + d.UID, "isDefault": d.IsDefault, "readOnly": d.ReadOnly, "jsonData": d.JSONData,
		}
		if d.IsDefault || defaultName == "" {
			defaultName = d.Name
		}
	}
	return reply(w, http.StatusOK, object{
		"datasources": sources, "defaultDatasource": defaultName, "buildInfo": object{"version": grafanaVersion, "env": "production"},
		"liveEnabled": true, "liveNamespaced": true, "namespace": "default", "minRefreshInterval": "5s",
		"workbench": object{"plugin": s.Plugin.meta, "role": roleOf(r).String()},
	})
}

func describe(d store.DataSource) any {
	configured := map[string]bool{}
	for key, secret := range d.Secrets {
		if secret != "" {
			configured[key] = true
		}
	}
	return struct {
		store.DataSource
		SecureJSONFields map[string]bool `json:"secureJsonFields"`
	}{d, configured}
}

func bindDataSource(r *http.Request) (store.DataSource, error) {
	var body struct {
		store.DataSource
		SecureJSONData map[string]string
	}
	err := bind(r, &body)
	body.Secrets, body.ReadOnly, body.Access = body.SecureJSONData, false, cmp.Or(body.Access, "proxy")
	if err == nil && (body.Name == "" || body.Type == "") {
		err = refusal{http.StatusBadRequest, "A data source needs a name and a type."}
	}
	return body.DataSource, err
}

func (s *Server) addDataSource(w http.ResponseWriter, r *http.Request) error {
	d, err := bindDataSource(r)
	if err != nil {
		return err
	}
	if d, err = s.DataSources.Add(d); err != nil {
		return err
	}
	return reply(w, http.StatusOK, object{"datasource": describe(d)})
}

func (s *Server) getDataSource(w http.ResponseWriter, r *http.Request) error {
	d, err := s.DataSources.Get(r.PathValue("uid"))
	if err != nil {
		return err
	}
	return reply(w, http.StatusOK, describe(d))
}

func (s *Server) updateDataSource(w http.ResponseWriter, r *http.Request) error {
	d, err := bindDataSource(r)
	if err != nil {
		return err
	}
	if d, err = s.DataSources.Update(r.PathValue("uid"), d); err != nil {
		return err
	}
	return reply(w, http.StatusOK, object{"datasource": describe(d)})
}

func (s *Server) deleteDataSource(w http.ResponseWriter, r *http.Request) error {
	if err := s.DataSources.Delete(r.PathValue("uid")); err != nil {
		return err
	}
	return reply(w, http.StatusOK, object{"message": "Data source deleted"})
}

func (s *Server) health(w http.ResponseWriter, r *http.Request) error {
	plugin, call, err := s.target(r.PathValue("uid"), userOf(r))
	if err != nil {
		return err
	}
	result, err := plugin.CheckHealth(r.Context(), &backend.CheckHealthRequest{PluginContext: call})
	if err != nil {
		return hidden(err, "Plugin health check failed")
	}
	status, body := http.StatusBadRequest, object{"status": result.Status.String(), "message": result.Message}
	if result.Status == backend.HealthStatusOk {
		status = http.StatusOK
	}
	if len(result.JSONDetails) > 0 {
		body["details"] = json.RawMessage(result.JSONDetails)
	}
	return reply(w, status, body)
}

func (s *Server) resource(w http.ResponseWriter, r *http.Request) error {
	plugin, call, err := s.target(r.PathValue("uid"), userOf(r))
	if err != nil {
		return err
	}
	body, err := io.ReadAll(r.Body)
	if err != nil {
		return err
	}
	headers, path := r.Header.Clone(), r.PathValue("path")
	headers.Del("Cookie")
	response, err := plugin.Resource(r.Context(), &backend.CallResourceRequest{
		PluginContext: call, Method: r.Method, Headers: headers, Body: body,
		Path: path, URL: strings.TrimSuffix(path+"?"+r.URL.RawQuery, "?"),
	})
	if err != nil {
		return hidden(err, "Failed to call resource")
	}
	w.Header().Set("Content-Type", "application/json")
	maps.Copy(w.Header(), response.Headers)
	w.Header().Del("Set-Cookie")
	w.Header().Set("Content-Security-Policy", "sandbox")
	w.WriteHeader(response.Status)
	_, _ = w.Write(response.Body) // The browser has left.
	return nil
}
