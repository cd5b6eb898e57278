package server

import (
	"net/http"

	"github.com/native-iotdb/native-iotdb-datasource/workbench/store"
)

func (s *Server) listDashboards(w http.ResponseWriter, _ *http.Request) error {
	hits := []object{}
	for _, d := range s.Dashboards.List() {
		hits = append(hits, object{"uid": d.UID(), "title": d.Title(), "description": d["description"]})
	}
	return reply(w, http.StatusOK, hits)
}

func (s *Server) getDashboard(w http.ResponseWriter, r *http.Request) error {
	d, found := s.Dashboards.Get(r.PathValue("uid"))
	if !found {
		return refusal{http.StatusNotFound, "Dashboard not found"}
	}
	return reply(w, http.StatusOK, object{"dashboard": d})
}

func (s *Server) saveDashboard(w http.ResponseWriter, r *http.Request) error {
	var body struct{ Dashboard store.Dashboard }
	if err := bind(r, &body); err != nil {
		return err
	}
	if body.Dashboard.Title() == "" {
		return refusal{http.StatusBadRequest, "A dashboard needs a title."}
	}
	s.Dashboards.Save(body.Dashboard)
	return reply(w, http.StatusOK, object{"uid": body.Dashboard.UID()})
}

func (s *Server) deleteDashboard(w http.ResponseWriter, r *http.Request) error {
	s.Dashboards.Delete(r.PathValue("uid"))
	return reply(w, http.StatusOK, object{"message": "Dashboard deleted"})
}
