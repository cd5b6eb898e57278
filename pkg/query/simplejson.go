package query

import (
	"encoding/json"
	"regexp"
)

var simpleJSONTarget = regexp.MustCompile(`^\s*(root\.|\$|\[\[)`)

// adoptSimpleJSON rewrites a query of IoTDB's SimpleJSON connector, whose target is one path, as a builder query.
func (s *stored) adoptSimpleJSON() {
	var target, kind string
	// Other data sources leave other things under these keys.
	if json.Unmarshal(s.fields["target"], &target) != nil || !simpleJSONTarget.MatchString(target) {
		return
	}
	if s.has("series") || s.has("table") || s.has(s.keyOf("rawSql", "sql")) {
		return
	}
	s.fields["series"] = s.fields["target"]
	if json.Unmarshal(s.fields["type"], &kind) == nil && kind == "table" && !s.has("format") {
		s.fields["format"] = json.RawMessage(`"table"`)
	}
	// The connector named each series by its path, and overrides match on that.
	if !s.has("legend") {
		s.fields["legend"] = json.RawMessage(`"{{device}}.{{measurement}}"`)
	}
}
