package query

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
)

// Misspelling is an unknown field, and the known one that it is close to.
type Misspelling struct{ Written, Known string }

// foreignFields are close to known ones, but Grafana adds them, or another data source has left them in the panel.
var foreignFields = []string{"intervalMs", "aggregated", "aggregator", "file", "mode", "slimit", "step"}

var conditionFields = []string{"key", "operator", "value", "values"}

// innerFields holds the fields of the objects under some of a query's fields.
var innerFields = map[string][]string{
	"filters":  conditionFields,
	"while":    append([]string{"expression"}, conditionFields...),
	"having":   conditionFields,
	"formulas": {"name", "expression", "unit"},
	"top":      {"count", "by", "order"},
}

// readWith returns the fields that are close to one that read asks for. So a new field needs no entry in any list.
func (s *stored) readWith(read func(*stored)) (found []Misspelling) {
	// The zone is read earlier, for all kinds of queries.
	s.asked = map[string]bool{"timezone": true}
	read(s)
	known := slices.Sorted(maps.Keys(s.asked))
	for _, written := range s.fieldsBeside(slices.Concat(known, foreignFields)) {
		if meant := closest(written, known); meant != "" {
			found = append(found, Misspelling{written, meant})
		}
	}
	for _, key := range known {
		for _, item := range s.objects(key) {
			for _, one := range item.innerMisspellings(key) {
				if !slices.Contains(found, one) {
					found = append(found, one)
				}
			}
			if s.err == nil {
				s.err = item.checkKey(key)
			}
		}
	}
	return found
}

// innerMisspellings takes an abbreviation for one too, since no other data source writes into these objects.
func (s *stored) innerMisspellings(parent string) (found []Misspelling) {
	known := innerFields[parent]
	for _, written := range s.fieldsBeside(known) {
		meant := closest(written, known)
		if i := slices.IndexFunc(known, func(name string) bool { return strings.HasPrefix(name, written) }); i >= 0 {
			meant = known[i]
		}
		if meant != "" {
			found = append(found, Misspelling{parent + "." + written, parent + "." + meant})
		}
	}
	return found
}

// checkKey refuses a condition that has another field in place of its key or expression. Left out, it would let everything pass.
func (s *stored) checkKey(parent string) error {
	known := innerFields[parent]
	others := s.fieldsBeside(known)
	switch {
	case !slices.Contains(known, "key") || s.text("key") != "" || others == nil:
		return nil
	case s.has("value") || s.has("values"):
		return messages.ConditionWithoutKey.With(parent, others[0])
	case slices.Contains(known, "expression") && len(others) == len(s.fields):
		return messages.ConditionWithoutExpression.With(others[0])
	}
	return nil
}

// objects returns the one object or the list of them under a key of innerFields.
func (s *stored) objects(key string) []*stored {
	if innerFields[key] == nil {
		return nil
	}
	// What cannot be read has been refused already.
	items := make([]map[string]json.RawMessage, 1)
	if s.isList(key) {
		_ = json.Unmarshal(s.fields[key], &items)
	} else {
		_ = json.Unmarshal(s.fields[key], &items[0])
	}
	objects := make([]*stored, len(items))
	for i, fields := range items {
		objects[i] = &stored{fields: fields}
	}
	return objects
}

// fieldsBeside returns the other fields that are not null, in order.
func (s *stored) fieldsBeside(known []string) (others []string) {
	for _, key := range slices.Sorted(maps.Keys(s.fields)) {
		if !slices.Contains(known, key) && string(s.fields[key]) != "null" {
			others = append(others, key)
		}
	}
	return others
}

// closest returns the known name that is meant, or "". The longer a name is, the more slips it may have.
func closest(written string, known []string) (meant string) {
	const lettersPerSlip, mostSlips = 4, 2
	written = strings.ToLower(strings.NewReplacer("_", "", "-", "", " ", "").Replace(written))
	least := mostSlips + 1
	for _, name := range known {
		lower := strings.ToLower(name)
		if len(written) > len(lower)+mostSlips {
			continue
		}
		slips := levenshtein.ComputeDistance(written, lower)
		// Two letters that have changed places are one slip.
		if slips == 2 && slices.Equal(slices.Sorted(slices.Values([]byte(written))), slices.Sorted(slices.Values([]byte(lower)))) {
			slips = 1
		}
		if slips < least && slips <= len(name)/lettersPerSlip {
			meant, least = name, slips
		}
	}
	return meant
}
