package timeline

import (
	"math"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// grouper cuts a device's time wherever its group changes.
type grouper struct {
	spec   *Spec
	merge  merge
	joiner joiner
	// current is the latest stretch. Its From and To are not set.
	current Stretch
	// outcomes has an entry for each condition.
	outcomes []outcome
}

// outcome is what a condition gave for the last value that it was tried on.
type outcome struct {
	// row is that value's in the current chunk, or -1.
	row   int
	holds bool
}

func newGrouper(spec *Spec) grouper {
	signals := spec.Governing()
	always := Stretch{Group: Group{IsActive: len(signals) == 0}, Since: math.MinInt64}
	if always.Assumed = always.Group; always.IsActive {
		always.Span = &Span{Start: math.MinInt64, End: never}
	}
	joiner := joiner{mergeWithin: spec.Episodes.MergeWithin, joinable: map[string]*Span{}}
	return grouper{spec: spec, merge: newMerge(spec, signals), joiner: joiner, current: always, outcomes: make([]outcome, len(spec.Conditions))}
}

// cut gives a chunk its stretches. The chunk covers [from, end).
func (g *grouper) cut(chunk *Chunk, from, end int64) {
	chunk.Stretches = chunk.Stretches[:0]
	closeAt := func(t int64) {
		stretch := g.current
		if stretch.From, stretch.To = max(from, stretch.Since, g.spec.Start), min(t, g.spec.End); stretch.From < stretch.To {
			chunk.Stretches = append(chunk.Stretches, stretch)
		}
	}
	tracks, isPaused := g.withoutOutages(chunk.Tracks)
	change := func(assumed Group, t int64) {
		if assumed != g.current.Assumed || isPaused != g.current.IsPaused {
			closeAt(t)
			g.change(assumed, isPaused, t)
		}
	}
	times, values, _ := g.merge.rows(tracks)
	for i := range g.outcomes {
		g.outcomes[i].row = -1
	}
	// What lies both after the range and in the future bears on nothing.
	last := max(g.spec.End-1, g.spec.Now)
	if from <= last && (len(times) == 0 || times[0] > from) {
		change(g.current.Assumed, from)
	}
	for row := 0; row < len(times) && times[row] <= last; row = column.NextChange(values, row, len(times)) {
		change(g.groupOf(values, row), times[row])
	}
	closeAt(end)
	g.joiner.pass(end)
}

// withoutOutages returns tracks in which a silent signal of the conditions goes on holding, and whether there is one.
func (g *grouper) withoutOutages(tracks []Track) (_ []Track, isPaused bool) {
	for _, signal := range g.merge.signals {
		if tracks[signal].IsSilent {
			tracks, isPaused = slices.Clone(tracks), true
			tracks[signal] = Track{}
		}
	}
	return tracks, isPaused
}

func (g *grouper) change(assumed Group, isPaused bool, t int64) {
	// A decoded text shares the memory of its whole block.
	assumed.Value = strings.Clone(assumed.Value)
	next := Stretch{IsPaused: isPaused, Assumed: assumed, Since: t, Resumes: assumed == g.current.Assumed, Span: g.current.Span}
	if !isPaused {
		next.Group = assumed
	}
	was, is := g.current.Assumed, assumed
	if g.spec.SplitsAtOutages {
		was, is = g.current.Group, next.Group
	}
	if was != is && was.IsActive {
		g.joiner.end(g.current.Span, was.Value, t)
		next.Span = nil
	}
	if was != is && is.IsActive {
		next.Span = g.joiner.begin(is.Value, t)
	}
	g.current = next
}

func (g *grouper) groupOf(values []column.Column, row int) Group {
	of := func(signal int) *column.Column { return &values[slices.Index(g.merge.signals, signal)] }
	for i, condition := range g.spec.Conditions {
		own, last := of(condition.Signal), &g.outcomes[i]
		// Beside a signal that changes at each point, a state would be matched against its pattern as often.
		if last.row < 0 || !own.SameOrNull(row, own, last.row) {
			*last = outcome{row, own.Has(row) && condition.Test(own, row)}
		}
		if !last.holds {
			return Group{}
		}
	}
	var key []byte
	for _, signal := range g.spec.SplitBy {
		if !of(signal).Has(row) {
			return Group{}
		}
		if len(g.spec.SplitBy) == 1 {
			return Group{IsActive: true, Value: of(signal).Text(row)}
		}
		key = of(signal).AppendKey(key, row)
	}
	return Group{IsActive: true, Value: string(key)}
}
