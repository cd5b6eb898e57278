package fetch

import (
	"math"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// Unbounded, as a window's From, reaches back without limit.
const Unbounded = math.MinInt64

// Window is buckets, and the milliseconds [From, End) in which points count.
type Window struct {
	Grid      calendar.Grid
	From, End int64
	// Clock made the grid. It is nil for one bucket over a whole range.
	Clock *calendar.Clock
}

// OneBucket returns a window of one bucket.
func OneBucket(from, end int64) Window {
	return Window{Grid: calendar.Grid{from, end}, From: from, End: end}
}

// WindowOf divides a range by a clock.
func WindowOf(r query.Range, clock calendar.Clock) Window {
	return Window{Grid: clock.Grid(r.From, r.End()), From: r.From, End: r.End(), Clock: &clock}
}

// All returns the run of all buckets.
func (w Window) All() calendar.Run { return calendar.Run{To: w.Grid.Len()} }

// Edges returns the edges of the buckets in the server's ticks.
func (w Window) Edges(tick time.Duration) []int64 {
	edges := make([]int64, len(w.Grid))
	for i, edge := range w.Grid {
		edges[i] = query.Ticks(edge, tick)
	}
	return edges
}

func (w Window) part(run calendar.Run) Window {
	w.Grid = w.Grid[run.From : run.To+1]
	w.From, w.End = max(w.From, w.Grid[0]), min(w.End, w.Grid[run.Len()])
	return w
}

// span is a range of the server's timestamps that includes both ends.
type span struct{ First, Last int64 }

func (f Fetcher) spanOf(w Window) span {
	within := span{First: f.ticks(w.From), Last: f.ticks(w.End) - 1}
	if w.From == Unbounded {
		within.First = Unbounded
	}
	return within
}
