// Package signals holds what a data source's settings say of how its series were recorded.
package signals

import (
	"cmp"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Pattern matches series of one data model. A table's field is the path root.database.table.field, in lower case.
type Pattern struct {
	Model iotdb.Model
	Paths []sqltext.Path
}

// ParsePattern reads a path of the tree model, or database.table.field. Both may have wildcards and lists.
func ParsePattern(text string) (p Pattern, err error) {
	if text = strings.TrimSpace(interpolate.PlainPath(text)); text == "" {
		return p, messages.SignalWithoutMatch
	}
	p.Model = iotdb.Tree
	if !strings.HasPrefix(strings.ToLower(text), "root.") {
		p.Model, text = iotdb.Table, "root."+strings.ToLower(strings.ReplaceAll(text, `"`, "`"))
	}
	scope := interpolate.NewScope(query.Query{Model: iotdb.Tree}, iotdb.Traits{TreeDialect: sqltext.Tree})
	p.Paths, err = scope.Paths(text)
	isNoField := func(path sqltext.Path) bool {
		return len(path) > len(FieldPath("", "", "")) || (len(path) < len(FieldPath("", "", "")) && !slices.Contains(path, sqltext.AnyDepth))
	}
	if err == nil && p.Model == iotdb.Table && slices.ContainsFunc(p.Paths, isNoField) {
		return Pattern{}, messages.BadSignalMatch
	}
	return p, err
}

// FieldPath returns the path by which a table's field is matched.
func FieldPath(database, table, field string) sqltext.Path {
	return sqltext.Path{{Name: "root"}, {Name: strings.ToLower(database)}, {Name: strings.ToLower(table)}, {Name: strings.ToLower(field)}}
}

// Matches reports whether the pattern matches a series.
func (p Pattern) Matches(model iotdb.Model, series sqltext.Path) bool {
	return p.Model == model && slices.ContainsFunc(p.Paths, func(path sqltext.Path) bool { return path.Match(series) })
}

// Rules is a data source's signals. Its zero value has none.
type Rules []rule

type rule struct {
	entry     query.SignalEntry
	pattern   Pattern
	recording query.Recording
	// fault names the entry.
	fault error
}

// New reads the entries. A faulty one fails only the queries that it matches.
func New(entries []query.SignalEntry) (rules Rules) {
	for i, entry := range entries {
		if entry == (query.SignalEntry{}) {
			continue // The config page stores a row before it is filled in.
		}
		pattern, patternErr := ParsePattern(entry.Match)
		recording, err := entry.Parse()
		r := rule{entry: entry, pattern: pattern, recording: recording}
		if err := cmp.Or(entry.Fault, patternErr, err); err != nil {
			r.fault = messages.InSignalEntry.With(i+1, sqltext.Excerpt(entry.Match), err)
		}
		rules = append(rules, r)
	}
	return rules
}

// Faults returns what is wrong with the entries, as sentences.
func (rules Rules) Faults() (faults []error) {
	for _, r := range rules {
		if r.fault != nil {
			faults = append(faults, r.fault)
		}
	}
	return faults
}

// HasEndStamps reports whether some entry lets points describe the time before them.
func (rules Rules) HasEndStamps() bool {
	return slices.ContainsFunc(rules, func(r rule) bool { return r.recording.Between == query.Next })
}

// Of returns how a series was recorded. For each field the first match wins. It calls applied, if that is set, with each
// entry that wins, cut down to the fields that it wins.
func (rules Rules) Of(model iotdb.Model, series sqltext.Path, applied func(query.SignalEntry)) (found query.Recording, err error) {
	var taken query.RecordingText
	for _, r := range rules {
		if !r.pattern.Matches(model, series) {
			continue
		}
		if r.fault != nil {
			return found, r.fault
		}
		found = found.Or(r.recording)
		if won := (query.SignalEntry{Match: r.entry.Match, RecordingText: take(&taken, r.entry.RecordingText)}); applied != nil && won.RecordingText != (query.RecordingText{}) {
			applied(won)
		}
	}
	return found, nil
}

// take returns the fields of own that are not taken yet, and marks them as taken.
func take(taken *query.RecordingText, own query.RecordingText) query.RecordingText {
	first := func(taken *string, own string) string {
		if *taken != "" {
			return ""
		}
		*taken = own
		return own
	}
	return query.RecordingText{
		Between: first(&taken.Between, own.Between), HoldFor: first(&taken.HoldFor, own.HoldFor), Unit: first(&taken.Unit, own.Unit),
		Rollover: first(&taken.Rollover, own.Rollover), RestartBelow: first(&taken.RestartBelow, own.RestartBelow),
	}
}
