package settings

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// stored is jsonData. Provisioning files give numbers and booleans as strings
// at times, and YAML makes numbers of names, so each accessor takes any form.
type stored struct {
	values map[string]any
	err    error
}

func parseStored(raw json.RawMessage) (*stored, error) {
	s := &stored{}
	if len(bytes.TrimSpace(raw)) > 0 {
		decoder := json.NewDecoder(bytes.NewReader(raw))
		decoder.UseNumber()
		if decoder.Decode(&s.values) != nil {
			return nil, errors.New("The data source's jsonData is not a JSON object. Save its settings again.")
		}
	}
	return s, nil
}

func (s *stored) fail(key, wanted string) {
	if s.err == nil {
		s.err = fmt.Errorf("The setting %s must be %s, not %q.", key, wanted, fmt.Sprint(s.values[key]))
	}
}

// verbatim returns a value as text, and "" if it is absent. A list is joined with commas.
func (s *stored) verbatim(key string) string {
	switch value := s.values[key].(type) {
	case nil:
		return ""
	case []any:
		parts := make([]string, len(value))
		for i, part := range value {
			parts[i] = fmt.Sprint(part)
		}
		return strings.Join(parts, ",")
	default:
		return fmt.Sprint(value)
	}
}

func (s *stored) text(key string) string { return strings.TrimSpace(s.verbatim(key)) }

func (s *stored) flag(key string, fallback bool) bool {
	text := s.text(key)
	if text == "" {
		return fallback
	}
	value, ok := parseFlag(text)
	if !ok {
		s.fail(key, "true or false")
	}
	return value
}

func parseFlag(text string) (value, ok bool) {
	switch strings.ToLower(text) {
	case "true", "1", "yes", "on":
		return true, true
	case "false", "0", "no", "off":
		return false, true
	}
	return false, false
}

// number takes 0, which Grafana stores for an emptied field, as absent.
func (s *stored) number(key string, fallback, limit float64, whole bool) float64 {
	text := s.text(key)
	value, err := strconv.ParseFloat(text, 64)
	if text == "" || (err == nil && value == 0) {
		return fallback
	}
	inRange := err == nil && value > 0 && value <= limit
	if whole && (!inRange || value != math.Trunc(value)) {
		s.fail(key, fmt.Sprintf("a whole number from 1 to %.0f", limit))
	} else if !inRange {
		s.fail(key, fmt.Sprintf("a number of seconds up to %.0f", limit))
	}
	return value
}
