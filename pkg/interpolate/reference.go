package interpolate

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// searchFilter holds what is typed into a variable's picker. As in Grafana's own data sources, a
// wildcard follows it: % in a string, and * in a path.
const searchFilter = "__searchFilter"

// reference is a variable or macro as it is written: $v, ${v:format} or [[v:format]].
type reference struct {
	text, name, format string
}

var referenceForm = regexp.MustCompile(`^(?:\$(\w+)|\$\{(\w+(?:\.[\w.]+)?)(?::([^{}]{1,80}))?\}|\[\[(\w+)(?::(\w+))?\]\])`)

// leadingReference reads the reference that text starts with, if any.
func leadingReference(text string) (reference, bool) {
	if !strings.HasPrefix(text, "$") && !strings.HasPrefix(text, "[[") {
		return reference{}, false
	}
	m := referenceForm.FindStringSubmatch(text[:min(len(text), 300)])
	if m == nil {
		return reference{}, false
	}
	return reference{text: m[0], name: m[1] + m[2] + m[4], format: m[3] + m[5]}, true
}

// builtIn reports whether the reference is one of Grafana's own that the request answers.
func (r reference) builtIn() bool {
	switch r.name {
	case "__from", "__to", "__interval", "__interval_ms", "__range", "__range_s", "__range_ms":
		return true
	}
	return false
}

// variable reads the reference that text starts with, if it has values here.
func (s Scope) variable(text string) (reference, bool) {
	r, ok := leadingReference(text)
	_, stored := s.query.Variables[r.name]
	return r, ok && (r.builtIn() || (stored && !isMacro(r.name)))
}

// values returns what a variable stands for, before any quoting.
func (s Scope) values(r reference) ([]string, error) {
	if r.builtIn() {
		value, err := s.builtInValue(r)
		return []string{value}, err
	}
	values := s.query.Variables[r.name]
	if shown, ok := s.query.Variables[r.name+":text"]; ok && r.format == "text" {
		return shown, nil
	}
	switch r.format {
	case "", "raw", "auto", "nodes", "text", "csv", "glob", "sqlstring", "singlequote", "doublequote":
		return values, nil
	case "pipe":
		return []string{strings.Join(values, "|")}, nil
	case "regex":
		if s.isCustomAll(r) {
			return values, nil
		}
		quoted := make([]string, len(values))
		for i, value := range values {
			quoted[i] = regexp.QuoteMeta(value)
		}
		if len(quoted) == 1 {
			return quoted, nil
		}
		return []string{"(" + strings.Join(quoted, "|") + ")"}, nil
	}
	return nil, messages.UnknownVariableFormat.With(sqltext.Excerpt(r.text))
}

// isCustomAll reports whether the variable holds a custom All value, which its author wrote as it is to be used.
func (s Scope) isCustomAll(r reference) bool {
	return len(s.query.Variables[r.name]) == 1 && slices.Contains(s.query.CustomAll, r.name)
}

func (s Scope) builtInValue(r reference) (string, error) {
	span := s.query.Range.To - s.query.Range.From
	interval := calendar.StepOf(s.query.Interval)
	millis := s.query.Range.From
	switch r.name {
	case "__interval":
		return interval.String(), nil
	case "__interval_ms":
		return itoa(interval.Millis), nil
	case "__range":
		return itoa((span+500)/1000) + "s", nil
	case "__range_s":
		return itoa((span + 500) / 1000), nil
	case "__range_ms":
		return itoa(span), nil
	case "__to":
		millis = s.query.Range.To
	}
	switch r.format {
	case "", "raw":
		return itoa(millis), nil
	case "date", "date:iso":
		return time.UnixMilli(millis).UTC().Format("2006-01-02T15:04:05.000Z"), nil
	case "date:seconds":
		return itoa(time.UnixMilli(millis).Unix()), nil
	}
	if pattern, ok := strings.CutPrefix(r.format, "date:"); ok && datePattern.MatchString(pattern) {
		return formatDate(time.UnixMilli(millis).In(s.query.Zone), pattern), nil
	}
	return "", messages.UnknownDateFormat.With(r.text)
}

var datePattern = regexp.MustCompile(`^((YYYY|MM|DD|HH|mm|ss|SSS|Z)[-/:. T]?)+$`)

func formatDate(t time.Time, pattern string) string {
	return strings.NewReplacer("YYYY", t.Format("2006"), "MM", t.Format("01"), "DD", t.Format("02"), "HH", t.Format("15"),
		"mm", t.Format("04"), "ss", t.Format("05"), "SSS", t.Format(".000")[1:], "Z", t.Format("-07:00")).Replace(pattern)
}

func itoa(n int64) string { return strconv.FormatInt(n, 10) }
