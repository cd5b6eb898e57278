package timeline

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// recorder writes down what a timeline hands over, joining the stretches that only a chunk's end has cut.
type recorder struct {
	signal    int
	rows      []string
	stretches []Stretch
}

func (r *recorder) Consume(chunk *Chunk) error {
	track := &chunk.Tracks[r.signal]
	for row, at := range track.Times {
		text := "-"
		if track.Values.Has(row) {
			text = track.Values.Text(row)
		}
		if !track.IsPoint(row) {
			text = "(" + text + ")"
		}
		r.rows = append(r.rows, fmt.Sprint(at, ":", text))
	}
	for _, s := range chunk.Stretches {
		if last := len(r.stretches) - 1; last >= 0 && r.stretches[last].Since == s.Since {
			r.stretches[last].To = s.To
		} else {
			r.stretches = append(r.stretches, s)
		}
	}
	return nil
}

func (r *recorder) active() (spans []string) {
	for _, s := range r.stretches {
		if s.IsActive {
			spans = append(spans, strings.TrimSpace(fmt.Sprintf("%d-%d %s", s.From, s.To, s.Value)))
		}
	}
	return spans
}

// points reads "time:value ...".
func points(t *testing.T, text string) column.Points {
	all := column.Points{Values: column.Column{Type: column.Double}}
	for word := range strings.FieldsSeq(text) {
		when, value, _ := strings.Cut(word, ":")
		at, err := strconv.ParseInt(when, 10, 64)
		require.NoError(t, cmp.Or(err, all.Values.AppendText(value)))
		all.Times = append(all.Times, at)
	}
	return all
}

// follow takes signals through the range [0, 100), and holds that the size of the chunks changes nothing.
// The signals that are read come before those of the spec.
func follow(t *testing.T, spec Spec, holdFor int64, signal int, signals ...string) *recorder {
	read := slices.Repeat([]Signal{{Type: column.Double, HoldFor: holdFor}}, len(signals))
	spec.Signals, spec.End, spec.Stop, spec.Tick = slices.Concat(read, spec.Signals), 100, 100, time.Millisecond
	var first *recorder
	for _, spec.ChunkRows = range []int{1000, 2, 1} {
		r := &recorder{signal: signal}
		line := New(&spec, "", r)
		for i, text := range signals {
			line.Queue(i, points(t, text))
		}
		require.NoError(t, line.Advance(t.Context(), never))
		first = cmp.Or(first, r)
		require.Equal(t, first, r, "in chunks of %d", spec.ChunkRows)
	}
	return first
}

var difference = Signal{Inputs: []int{0, 1}, Type: column.Double, Evaluate: func(_ string, in []column.Column, rows int) column.Column {
	out := column.Nulls(column.Double, rows)
	for row := range rows {
		if in[0].Has(row) && in[1].Has(row) {
			out.Float64s[row], out.Nulls[row] = in[0].Number(row)-in[1].Number(row), false
		}
	}
	return out
}}

func isPositive(signal int) Condition {
	return Condition{Signal: signal, Test: func(values *column.Column, row int) bool { return values.Number(row) > 0 }}
}

func TestAValueExpiresUnlessTheNextPointComesInTime(t *testing.T) {
	r := follow(t, Spec{}, 10, 0, "-15:1 0:2 10:3 21:4")
	assert.Equal(t, strings.Fields("-15:1 -5:(-) 0:2 10:3 20:(-) 21:4 31:(-)"), r.rows)
}

func TestADerivedSignalHasAPointWhereverAnInputHas(t *testing.T) {
	r := follow(t, Spec{Signals: []Signal{difference}}, 0, 2, "5:10 20:NaN 30:30 40:40", "-7:1 10:2 30:3")
	assert.Equal(t, strings.Fields("-7:- 5:9 10:8 20:- 30:27 40:37"), r.rows)
}

func TestAnExpiryIsNoPointOfADerivedSignal(t *testing.T) {
	r := follow(t, Spec{Signals: []Signal{difference}}, 10, 2, "0:10 8:20 15:30", "5:1")
	assert.Equal(t, strings.Fields("0:- 5:9 8:19 15:- 25:(-)"), r.rows)
}

func TestAllConditionsMustHold(t *testing.T) {
	spec := Spec{Conditions: []Condition{isPositive(0), isPositive(1)}}
	r := follow(t, spec, 0, 0, "-9:1 10:2 30:0 40:1 60:NaN 70:1 150:0", "5:1 50:-1 55:1")
	assert.Equal(t, []string{"5-30", "40-50", "55-60", "70-100"}, r.active())
}

func TestARepeatedValueDoesNotStartAGroupAgain(t *testing.T) {
	r := follow(t, Spec{SplitBy: []int{0}}, 0, 0, "-9:7 10:7 20:8 30:8 40:7")
	assert.Equal(t, []string{"0-20 7", "20-40 8", "40-100 7"}, r.active())
	assert.Equal(t, int64(-9), r.stretches[0].Since)
}

func TestTheStretchesCoverTheRangeOnce(t *testing.T) {
	r := follow(t, Spec{SplitBy: []int{0}}, 15, 0, "10:1 20:1 50:2 95:3")
	assert.Equal(t, []string{"10-35 1", "50-65 2", "95-100 3"}, r.active())
	var at int64
	for _, s := range r.stretches {
		assert.Equal(t, at, s.From)
		at = s.To
	}
	assert.Equal(t, int64(100), at)
}

func TestATimelineStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r := &recorder{}
	line := New(&Spec{Signals: []Signal{{Type: column.Double}}, End: 100, ChunkRows: 1}, "", r)
	line.Queue(0, points(t, "1:1 2:2"))
	assert.ErrorIs(t, line.Advance(ctx, never), context.Canceled)
	assert.Empty(t, r.rows)
}

func TestHoldForDoesNotOverflow(t *testing.T) {
	assert.Equal(t, int64(never), (&Signal{HoldFor: 10}).Expiry(never-5))
}

func TestAConditionIsNotTriedAgainOnAValueThatHasNotChanged(t *testing.T) {
	tries := 0
	spec := Spec{End: 100, Stop: 100, Now: 100, Tick: time.Millisecond, ChunkRows: 1000, Conditions: []Condition{
		{0, func(values *column.Column, row int) bool { return values.Number(row) != 3 }},
		{1, func(values *column.Column, row int) bool { tries++; return values.Number(row) == 1 }},
	}}
	spec.Signals = slices.Repeat([]Signal{{Type: column.Double}}, 2)
	r := &recorder{}
	line := New(&spec, "", r)
	line.Queue(0, points(t, "0:1 10:2 20:3 30:4 40:5 50:6 60:7 70:8"))
	line.Queue(1, points(t, "0:1 10:1 45:0 65:1"))
	require.NoError(t, line.Advance(t.Context(), never))
	assert.Equal(t, []string{"0-20", "30-45", "65-100"}, r.active())
	assert.Equal(t, 3, tries)
}
