package timeline

import (
	"math"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
)

// grouper cuts a device's time wherever its group changes.
type grouper struct {
	spec  *Spec
	merge merge
	// current is the latest stretch. Its From and To are not set.
	current Stretch
}

func newGrouper(spec *Spec) grouper {
	signals := spec.Governing()
	always := Stretch{Group: Group{IsActive: len(signals) == 0}, Since: math.MinInt64}
	return grouper{spec: spec, merge: newMerge(spec, signals), current: always}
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
	for row := 0; row < len(times); row = column.NextChange(values, row, len(times)) {
		if group := g.groupOf(values, row); group != g.current.Group {
			closeAt(times[row])
			// A decoded text shares the memory of its whole block.
			group.Value = strings.Clone(group.Value)
			g.current = Stretch{Group: group, Since: times[row]}
		}
	}
	closeAt(end)
	chunk.Group = g.current.Group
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
