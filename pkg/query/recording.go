package query

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/keyboard"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Between says what a signal does between two points.
type Between string

// The choices.
const (
	Previous Between = "previous"
	Linear   Between = "linear"
	// Next is for a point that describes the time before its stamp.
	Next Between = "next"
)

var betweens = []Between{Previous, Linear, Next}

// Forever, as a HoldFor, lets a value hold even through what looks like an outage.
const Forever = -1

// RecordingText says how a signal was recorded, as a query or the data source's settings have it.
type RecordingText struct {
	Between      string `json:"between,omitempty"`
	HoldFor      string `json:"holdFor,omitempty"`
	Rollover     string `json:"rollover,omitempty"`
	RestartBelow string `json:"restartBelow,omitempty"`
	Unit         string `json:"unit,omitempty"`
}

// SignalEntry is one of the data source's signals.
type SignalEntry struct {
	Match string `json:"match"`
	RecordingText
	// Fault is what was wrong with its stored form.
	Fault error `json:"-"`
}

// Recording is a RecordingText that has been read. A field that was empty is zero.
type Recording struct {
	Between Between
	// HoldFor is in milliseconds.
	HoldFor         int64
	Rollover        float64
	RestartBelow    float64
	HasRestartBelow bool
	Unit            string
}

// Or fills in the fields that are not set.
func (r Recording) Or(other Recording) Recording {
	if !r.HasRestartBelow {
		r.RestartBelow, r.HasRestartBelow = other.RestartBelow, other.HasRestartBelow
	}
	r.Between, r.HoldFor = cmp.Or(r.Between, other.Between), cmp.Or(r.HoldFor, other.HoldFor)
	r.Rollover, r.Unit = cmp.Or(r.Rollover, other.Rollover), cmp.Or(r.Unit, other.Unit)
	return r
}

// Parse reads the texts, which must be trimmed.
func (t RecordingText) Parse() (r Recording, err error) {
	t.Rollover, t.RestartBelow = keyboard.Plain(t.Rollover), keyboard.Plain(t.RestartBelow)
	r.Unit, r.HasRestartBelow = t.Unit, t.RestartBelow != ""
	if r.Between = Between(strings.ToLower(t.Between)); t.Between != "" && !slices.Contains(betweens, r.Between) {
		return r, messages.BadBetween.With(sqltext.Excerpt(t.Between))
	}
	if t.Rollover != "" {
		r.Rollover, _ = strconv.ParseFloat(t.Rollover, 64)
		if !sqltext.IsNumber(t.Rollover) || r.Rollover <= 0 || math.IsInf(r.Rollover, 0) {
			return r, messages.BadRollover.With(sqltext.Excerpt(t.Rollover))
		}
	}
	if r.HasRestartBelow {
		r.RestartBelow, err = strconv.ParseFloat(t.RestartBelow, 64)
		if err != nil || math.IsNaN(r.RestartBelow) || r.RestartBelow < 0 || r.RestartBelow > 1 {
			return r, messages.BadRestartBelow.With(sqltext.Excerpt(t.RestartBelow))
		}
	}
	r.HoldFor, err = parseHoldFor(t.HoldFor)
	return r, err
}

func isForever(text string) bool {
	return strings.EqualFold(strings.ReplaceAll(text, " ", ""), "forever")
}

// parseHoldFor takes a length of 0 for no limit.
func parseHoldFor(text string) (int64, error) {
	if text == "" {
		return 0, nil
	}
	if isForever(text) {
		return Forever, nil
	}
	step, err := calendar.ParseStep(text)
	if err != nil {
		return 0, messages.BadHoldFor.With(err)
	}
	if step.Nominal() < 0 {
		return 0, messages.NegativeLength.With(messages.FieldHoldFor)
	}
	return cmp.Or(step.Nominal(), Forever), nil
}
