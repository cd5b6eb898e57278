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
}

func newGrouper(spec *Spec) grouper {
	signals := spec.Governing()
	always := Stretch{Group: Group{IsActive: len(signals) == 0}, Since: math.MinInt64}
	if always.IsActive {
		always.Span = &Span{Start: math.MinInt64, End: never}
	}
	joiner := joiner{mergeWithin: spec.Episodes.MergeWithin, joinable: map[string]*Span{}}
	return grouper{spec: spec, merge: newMerge(spec, signals), joiner: joiner, current: always}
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
	times, values, _ := g.merge.rows(chunk.Tracks)
	// What lies both after the range and in the future bears on nothing.
	last := max(g.spec.End-1, g.spec.Now)
	for row := 0; row < len(times) && times[row] <= last; row = column.NextChange(values, row, len(times)) {
		if group := g.groupOf(values, row); group != g.current.Group {
			closeAt(times[row])
			g.change(group, times[row])
		}
	}
	closeAt(end)
	g.joiner.pass(end)
}

func (g *grouper) change(group Group, t int64) {
	if g.current.IsActive {
		g.joiner.end(g.current.Span, g.current.Value, t)
	}
	// A decoded text shares the memory of its whole block.
	group.Value = strings.Clone(group.Value)
	if g.current = (Stretch{Group: group, Since: t}); group.IsActive {
		g.current.Span = g.joiner.begin(group.Value, t)
	}
}

func (g *grouper) groupOf(values []column.Column, row int) Group {
	of := func(signal int) *column.Column { return &values[slices.Index(g.merge.signals, signal)] }
	for _, condition := range g.spec.Conditions {
		if own := of(condition.Signal); !own.Has(row) || !condition.Test(own, row) {
			return Group{}
		}
	}
	switch {
	case g.spec.SplitBy < 0:
		return Group{IsActive: true}
	case !of(g.spec.SplitBy).Has(row):
		return Group{}
	}
	return Group{IsActive: true, Value: of(g.spec.SplitBy).Text(row)}
}
