package server

import (
	"net/http"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/workbench/alert"
)

func (s *Server) listRules(w http.ResponseWriter, _ *http.Request) error {
	return reply(w, http.StatusOK, s.Rules)
}

func (s *Server) evaluateRule(w http.ResponseWriter, r *http.Request) error {
	var rule alert.Rule
	if err := bind(r, &rule); err != nil {
		return err
	}
	if s.Plugin.meta["alerting"] != true {
		return refusal{http.StatusBadRequest, "The plugin's plugin.json does not declare alerting."}
	}
	instances := alert.Evaluate(rule, time.Now(), s.sender(r.Context(), caller{headers: rule.Headers()}))
	return reply(w, http.StatusOK, object{"instances": instances})
}
