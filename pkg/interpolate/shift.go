package interpolate

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// shift is what is added to a time macro, as in $__timeFrom - 1h. The plugin does this arithmetic itself:
// beside an integer time, servers refuse a duration or take it for the name of a series.
type shift struct {
	step calendar.Step
	// fine holds a length in µs or ns, and ticks a bare number.
	fine  time.Duration
	ticks int64
}

const (
	maxShifts = 16
	// maxTermBytes is more than any duration or 64-bit number needs.
	maxTermBytes = 64
)

var (
	termText   = regexp.MustCompile(`^[\w.]+`)
	fineLength = regexp.MustCompile(`^\d+(us|ns)$`)
)

// isInstant reports whether the reference stands for a point in time, written as an integer.
func (r reference) isInstant() bool {
	switch r.name {
	case "__timeFrom", "__timeTo", "__evaluationTime", "__activeFrom":
		return true
	}
	return timeMacros[r.name] != "" && r.format == ""
}

// readShifts takes the durations and numbers that are added to a time macro into its atom.
func (s Scope) readShifts(a *atom, text string, previous atom) error {
	for len(a.shifts) < maxShifts {
		signAt := s.skipBlanks(text, a.End())
		if signAt == len(text) || (text[signAt] != '-' && text[signAt] != '+') {
			return nil
		}
		term, end := s.readTerm(text, s.skipBlanks(text, signAt+1))
		one, isShift := parseShift(term)
		if !isShift {
			return nil
		}
		next := s.skipBlanks(text, end)
		multiplied := next < len(text) && strings.IndexByte("*/%", text[next]) >= 0
		if multiplied || previous.Is("-", "*", "/", "%") {
			if sqltext.IsNumber(term) {
				return nil // The server works out plain numbers in the right order.
			}
			return messages.MisplacedDuration.With(term, a.ref.text)
		}
		if text[signAt] == '-' {
			one = one.negated()
		}
		a.shifts = append(a.shifts, one)
		a.Text = text[a.Start:end]
	}
	return nil
}

func (s Scope) skipBlanks(text string, at int) int {
	for at < len(text) {
		token, err := sqltext.Next(s.dialect, text, at)
		if err != nil || !token.Blank() {
			break
		}
		at = token.End()
	}
	return at
}

// readTerm returns the word at an offset with its variables put in, and where it ends.
// It gives "" for a word that is too long to be a shift, or whose variable has no single value.
func (s Scope) readTerm(text string, at int) (term string, end int) {
	for {
		piece := termText.FindString(text[at:min(len(text), at+maxTermBytes+1)])
		size := len(piece)
		if r, known := s.variable(text[at:]); known {
			p, err := s.varying(r)
			if err != nil || len(p.options) != 1 {
				return "", at
			}
			piece, size = strings.TrimSpace(p.options[0][0].text), len(r.text)
		}
		if size == 0 {
			return term, at
		}
		if len(term)+len(piece) > maxTermBytes {
			return "", at
		}
		term += piece
		at += size
	}
}

func parseShift(term string) (shift, bool) {
	if ticks, err := strconv.ParseInt(term, 10, 64); err == nil {
		return shift{ticks: ticks}, ticks != math.MinInt64
	}
	if fineLength.MatchString(term) {
		fine, err := time.ParseDuration(term)
		return shift{fine: fine}, err == nil
	}
	step, err := calendar.ParseStep(term)
	return shift{step: step}, err == nil
}

func (s shift) negated() shift {
	return shift{step: s.step.Negated(), fine: -s.fine, ticks: -s.ticks}
}

// shifted returns the first tick of a millisecond, moved by the shifts.
func (s Scope) shifted(millis int64, tick time.Duration, shifts []shift) int64 {
	var ticks int64
	for _, one := range shifts {
		if one.step.Months != 0 {
			millis = calendar.AddMonths(time.UnixMilli(millis).In(s.query.Zone), one.step.Months).UnixMilli()
		}
		millis += one.step.Millis
		ticks = clampedSum(ticks, one.ticks+int64(one.fine/tick))
	}
	return clampedSum(query.Ticks(millis, tick), ticks)
}

// clampedSum stops at the ends of int64.
func clampedSum(a, b int64) int64 {
	if b > 0 {
		return min(a, math.MaxInt64-b) + b
	}
	return max(a, -math.MaxInt64-b) + b
}
