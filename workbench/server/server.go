package server

import (
	"encoding/json"
	"errors"
	"net/http"
	"path/filepath"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/workbench/alert"
	"github.com/native-iotdb/native-iotdb-datasource/workbench/live"
	"github.com/native-iotdb/native-iotdb-datasource/workbench/store"
)

// Server holds what the API serves.
type Server struct {
	Plugin      *Plugin
	PageDir     string
	DataSources store.DataSources
	Dashboards  store.Dashboards
	Rules       []alert.Rule

	live live.Hub
}

// Handler gives the routes, each with the lowest role that Grafana lets use it.
func (s *Server) Handler() http.Handler {
	s.live.Linger = 15 * time.Second
	mux := http.NewServeMux()
	route := func(pattern string, lowest role, handle func(http.ResponseWriter, *http.Request) error) {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			if roleOf(r) < lowest {
				fail(w, refusal{http.StatusForbidden, "This needs the " + lowest.String() + " role."})
			} else if err := handle(w, r); err != nil {
				fail(w, err)
			}
		})
	}
	route("GET /api/health", viewer, func(w http.ResponseWriter, _ *http.Request) error {
		return reply(w, http.StatusOK, object{"version": grafanaVersion})
	})
	route("GET /api/frontend/settings", viewer, s.frontendSettings)
	route("POST /api/datasources", admin, s.addDataSource)
	route("GET /api/datasources/uid/{uid}", admin, s.getDataSource)
	route("PUT /api/datasources/uid/{uid}", admin, s.updateDataSource)
	route("DELETE /api/datasources/uid/{uid}", admin, s.deleteDataSource)
	route("GET /api/datasources/uid/{uid}/health", viewer, s.health)
	route("/api/datasources/uid/{uid}/resources/{path...}", viewer, s.resource)
	route("POST /api/ds/query", viewer, s.query)
	route("GET /api/live/ws", viewer, s.subscribe)
	route("GET /api/search", viewer, s.listDashboards)
	route("GET /api/dashboards/uid/{uid}", viewer, s.getDashboard)
	route("DELETE /api/dashboards/uid/{uid}", editor, s.deleteDashboard)
	route("POST /api/dashboards/db", editor, s.saveDashboard)
	route("GET /api/v1/provisioning/alert-rules", viewer, s.listRules)
	route("POST /api/v1/eval", viewer, s.evaluateRule)
	route("/api/", viewer, func(http.ResponseWriter, *http.Request) error {
		return refusal{http.StatusNotFound, "The workbench does not have this part of Grafana's API."}
	})
	assets := "/public/plugins/" + s.Plugin.manifest.ID + "/"
	mux.Handle(assets, http.StripPrefix(assets, revalidated(s.Plugin.dir)))
	mux.Handle("/public/", http.StripPrefix("/public/", revalidated(s.PageDir)))
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-store")
		w.Header().Set("X-Frame-Options", "deny")
		http.ServeFile(w, r, filepath.Join(s.PageDir, "index.html"))
	})
	return localOnly(mux)
}

// revalidated serves files so that a reload shows a new build.
func revalidated(dir string) http.Handler {
	files := http.FileServer(http.Dir(dir))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-cache")
		files.ServeHTTP(w, r)
	})
}

type object = map[string]any

// refusal is an error with the status that Grafana gives it.
type refusal struct {
	status  int
	message string
}

func (r refusal) Error() string { return r.message }

func fail(w http.ResponseWriter, err error) {
	status := http.StatusInternalServerError
	refused, isRefusal := errors.AsType[refusal](err)
	switch {
	case isRefusal:
		status = refused.status
	case errors.Is(err, store.ErrNotFound):
		status = http.StatusNotFound
	case errors.Is(err, store.ErrConflict):
		status = http.StatusConflict
	case errors.Is(err, store.ErrReadOnly):
		status = http.StatusForbidden
	}
	_ = reply(w, status, object{"message": err.Error()})
}

func reply(w http.ResponseWriter, status int, body any) error {
	text, err := json.Marshal(body)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_, _ = w.Write(text) // The browser has left.
	return nil
}

func bind(r *http.Request, into any) error {
	if err := json.NewDecoder(r.Body).Decode(into); err != nil {
		return refusal{http.StatusBadRequest, "The request's JSON cannot be read: " + err.Error()}
	}
	return nil
}
