package query

import (
	"bytes"
	"cmp"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/keyboard"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// stored reads the fields of a query's JSON. Provisioning files and older
// editors give numbers and booleans as strings, and one value for a list, so
// it takes those too. It remembers the first field that it could not read.
type stored struct {
	fields map[string]json.RawMessage
	// asked, unless it is nil, collects the keys that are looked up.
	asked map[string]bool
	err   error
}

func (s *stored) field(key string) json.RawMessage {
	if s.asked != nil {
		s.asked[key] = true
	}
	return s.fields[key]
}

func (s *stored) has(key string) bool {
	raw := s.field(key)
	return raw != nil && string(raw) != "null"
}

func (s *stored) isList(key string) bool { return bytes.HasPrefix(s.fields[key], []byte("[")) }

func (s *stored) fail(key string, want *messages.Message) {
	s.err = cmp.Or[error](s.err, messages.BadQueryField.With(key, want, s.fields[key]))
}

// scalar returns a JSON string, number or boolean as text.
func scalar(raw json.RawMessage) (text string, ok bool) {
	if len(raw) == 0 || raw[0] == '[' || raw[0] == '{' {
		return "", len(raw) == 0
	}
	if json.Unmarshal(raw, &text) != nil {
		text = string(raw)
	}
	return text, true
}

func (s *stored) verbatim(key string) string {
	text, ok := scalar(s.field(key))
	if !ok {
		s.fail(key, messages.AText)
	}
	return text
}

func (s *stored) text(key string) string { return strings.TrimSpace(s.verbatim(key)) }

// keyOf picks between two keys of one text. A blank under the first, which other data sources
// leave behind, must not hide a text under the second.
func (s *stored) keyOf(key, alias string) string {
	if s.text(key) != "" {
		return key
	}
	return alias
}

func (s *stored) flag(key string) bool {
	value, err := strconv.ParseBool(cmp.Or(s.text(key), "false"))
	if err != nil {
		s.fail(key, messages.TrueOrFalse)
	}
	return value
}

func (s *stored) whole(key, text string) int {
	value, err := strconv.ParseInt(strings.TrimSpace(keyboard.Plain(text)), 10, 32)
	if err != nil || value < 0 {
		s.fail(key, messages.AWholeNumber)
	}
	return int(value)
}

// list returns nil for a missing field, and an empty list for [].
func (s *stored) list(key string) []string {
	if !s.has(key) {
		return nil
	}
	items := []json.RawMessage{s.fields[key]}
	if s.isList(key) {
		items = nil
		_ = json.Unmarshal(s.fields[key], &items) // The whole query was valid JSON.
	}
	values := make([]string, len(items))
	for i, item := range items {
		var ok bool
		if values[i], ok = scalar(item); !ok {
			s.fail(key, messages.AListOfTexts)
		}
	}
	return values
}

// names reads a list, without the blanks and repeats that an editor leaves behind.
func (s *stored) names(key string) []string {
	values := s.list(key)
	names, seen := values[:0], map[string]bool{"": true}
	for _, value := range values {
		if value = strings.TrimSpace(value); !seen[value] {
			seen[value] = true
			names = append(names, value)
		}
	}
	return names
}

// choice reads one of the given words, or else gives the fallback.
func choice[T ~string](s *stored, key string, fallback T, choices ...T) T {
	value := T(strings.ToLower(keyboard.Plain(s.text(key))))
	if value != "" && !slices.Contains(choices, value) {
		s.fail(key, messages.OneOf.With(choices))
	}
	return cmp.Or(value, fallback)
}

func (s *stored) variables(key string) map[string][]string {
	inner := stored{}
	if s.has(key) && json.Unmarshal(s.fields[key], &inner.fields) != nil {
		s.fail(key, messages.NamesWithValues)
	}
	variables := make(map[string][]string, len(inner.fields))
	for name := range inner.fields {
		variables[name] = inner.list(name)
	}
	s.err = cmp.Or(s.err, inner.err)
	return variables
}

// filters leaves out a filter that has no key or no value yet.
func (s *stored) filters(key string) []Filter {
	var items []map[string]json.RawMessage
	if s.has(key) && json.Unmarshal(s.fields[key], &items) != nil {
		s.fail(key, messages.AListOfFilters)
	}
	var filters []Filter
	for _, fields := range items {
		item := stored{fields: fields}
		f := Filter{Key: item.text("key"), Values: item.list("values")}
		f.Operator = choice(&item, "operator", "=", filter.Operators...)
		// Grafana leaves `values` behind when a filter goes back to a one-value operator.
		many := strings.HasSuffix(f.Operator, "|")
		if len(f.Values) == 0 || (!many && item.verbatim("value") != "") {
			f.Values = item.list("value")
		}
		s.err = cmp.Or(s.err, item.err)
		if f.Key != "" && len(f.Values) > 0 {
			filters = append(filters, f)
		}
	}
	return filters
}

func (s *stored) literalFilters(key string) []Filter {
	filters := s.filters(key)
	for i := range filters {
		filters[i].Literal = true
	}
	return filters
}

// ParseFilters reads the dashboard's filters in the form that a query stores.
func ParseFilters(raw json.RawMessage) ([]Filter, error) {
	s := &stored{fields: map[string]json.RawMessage{}}
	if len(raw) > 0 {
		s.fields["filters"] = raw
	}
	filters := s.literalFilters("filters")
	return filters, s.err
}
