package settings

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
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
			return nil, messages.SettingsNotAnObject
		}
	}
	return s, nil
}

func (s *stored) fail(key string, wanted *messages.Message) {
	if s.err == nil {
		s.err = messages.BadSetting.With(key, wanted, fmt.Sprint(s.values[key]))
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
		s.fail(key, messages.TrueOrFalse)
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
		s.fail(key, messages.AWholeNumberUpTo.With(limit))
	} else if !inRange {
		s.fail(key, messages.SecondsUpTo.With(limit))
	}
	return value
}
