package settings

import (
	"maps"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

var signalFields = []string{"match", "between", "holdFor", "rollover", "restartBelow", "unit"}

// signals reads the entries as text. A fault stays with its entry, so that it stops no other query.
func (s *stored) signals() (entries []query.SignalEntry) {
	items, isList := s.values["signals"].([]any)
	if !isList && s.text("signals") != "" {
		items = []any{s.values["signals"]}
	}
	for _, item := range items {
		fields, isObject := item.(map[string]any)
		own := &stored{values: fields}
		entry := query.SignalEntry{Match: own.text("match"), RecordingText: query.RecordingText{
			Between: own.text("between"), HoldFor: own.text("holdFor"), Unit: own.text("unit"),
			Rollover: own.text("rollover"), RestartBelow: own.text("restartBelow"),
		}}
		if !isObject && item != nil {
			entry.Fault = messages.SignalWithoutMatch
		}
		for _, key := range slices.Sorted(maps.Keys(fields)) {
			if !slices.Contains(signalFields, key) {
				entry.Fault = messages.UnknownSignalField.With(key, strings.Join(signalFields, ", "))
			}
		}
		entries = append(entries, entry)
	}
	return entries
}
