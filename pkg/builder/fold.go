package builder

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/buckets"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/compile"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/reduce"
)

const (
	// pointsPerSession is the work that pays for one more statement.
	pointsPerSession = 500_000
	mostSessions     = 4
	// fewBuckets are not worth splitting over sessions.
	fewBuckets = 16
	// wrongOverNaN holds the needs that the server gets wrong in a bucket with a NaN: it counts
	// the NaN, and its min and max return NaN once they meet one.
	wrongOverNaN = reduce.Min | reduce.Max | reduce.SkipNaN
)

// window is buckets, and the milliseconds [from, end) in which points count.
type window struct {
	grid      buckets.Grid
	from, end int64
	// clock made the grid. It is nil for one bucket over a whole range.
	clock *buckets.Clock
}

func oneBucket(from, end int64) window {
	return window{grid: buckets.Grid{from, end}, from: from, end: end}
}

func (j *job) windowOf(clock buckets.Clock) window {
	from, end := j.q.Range.From, j.q.Range.End()
	return window{grid: clock.Grid(from, end), from: from, end: end, clock: &clock}
}

func (w window) all() buckets.Run { return buckets.Run{To: w.grid.Len()} }

func (w window) part(run buckets.Run) window {
	w.grid = w.grid[run.From : run.To+1]
	w.from, w.end = max(w.from, w.grid[0]), min(w.end, w.grid[run.Len()])
	return w
}

func (j *job) spanOf(w window) compile.Span {
	span := compile.Span{First: j.ticks(w.from), Last: j.ticks(w.end) - 1}
	if w.from == compile.Ever {
		span.First = compile.Ever
	}
	return span
}

func (j *job) edgesOf(w window) []int64 {
	edges := make([]int64, len(w.grid))
	for i, edge := range w.grid {
		edges[i] = j.ticks(edge)
	}
	return edges
}

// folded holds the buckets of each field of each device that the server sent rows for.
type folded map[string][]*reduce.Buckets

func emptyBuckets(b *batch, needs reduce.Needs, n int) []*reduce.Buckets {
	fields := make([]*reduce.Buckets, len(b.Types))
	for i, t := range b.Types {
		fields[i] = reduce.New(needs, t, n)
	}
	return fields
}

// piece is the buckets run of a fold, which go to the place at of a larger one.
type piece struct {
	folded
	run buckets.Run
	at  int
}

func assemble(b *batch, needs reduce.Needs, n int, pieces ...piece) folded {
	whole := folded{}
	for _, p := range pieces {
		for device, fields := range p.folded {
			if whole[device] == nil {
				whole[device] = emptyBuckets(b, needs, n)
			}
			for i, field := range fields {
				whole[device][i].Absorb(p.at, field, p.run.From, p.run.To)
			}
		}
	}
	return whole
}

// fold works out a window's buckets for each series of a batch.
func (j *job) fold(ctx context.Context, b *batch, needs reduce.Needs, w window) (folded, error) {
	if !slices.ContainsFunc(b.Types, column.Type.Floating) {
		needs &^= reduce.SkipNaN
	} else if needs.Has(wrongOverNaN) {
		needs |= reduce.Sum // Shows a NaN.
	}
	if foldsWithGaps(b, needs) {
		return j.foldWithGaps(ctx, b, needs, w)
	}
	if j.cache != nil && w.clock != nil && b.Types[0].Numeric() && !b.OnValues {
		return j.foldCached(ctx, b, needs|checked, w)
	}
	return j.foldFresh(ctx, b, needs, w)
}

// foldFresh reads a window in runs, side by side: one for each length of bucket, and more for a heavy range.
func (j *job) foldFresh(ctx context.Context, b *batch, needs reduce.Needs, w window) (folded, error) {
	sessions, err := j.sessionsFor(ctx, b, w)
	if err != nil {
		return nil, err
	}
	served := b.Serves(needs) && j.groups(w.grid)
	runs := w.all().Split(sessions)
	if served {
		var even []buckets.Run
		for _, run := range runs {
			even = append(even, w.grid.Even(run)...)
		}
		runs = even
	}
	pieces, err := read.Together(ctx, runs, func(ctx context.Context, run buckets.Run) (piece, error) {
		part := piece{run: buckets.Run{To: run.Len()}, at: run.From}
		var err error
		if served {
			part.folded, err = j.foldVerified(ctx, b, needs, w.part(run))
		}
		if !served || (err == nil && needs.Has(wrongOverNaN) && part.hasNaN()) {
			part.folded, err = j.foldPoints(ctx, b, needs, w.part(run))
		}
		return part, err
	})
	if err != nil {
		return nil, err
	}
	if len(pieces) == 1 {
		return pieces[0].folded, nil
	}
	return assemble(b, needs, w.grid.Len(), pieces...), nil
}

// groups reports whether the server's GROUP BY gets the buckets right. Old servers
// lose points that arrived late, and nanoseconds overflow in 2262 or over 292 years.
func (j *job) groups(grid buckets.Grid) bool {
	first, end, traits := grid[0], grid[grid.Len()], j.reader.Traits
	fits := func(millis int64) bool { return query.Millis(j.ticks(millis), traits.Tick) == millis }
	return grid.Len() == 1 || (traits.AcrossDevices && fits(first) && fits(end) && fits(end-first))
}

func (f folded) hasNaN() bool {
	for _, fields := range f {
		if slices.ContainsFunc(fields, (*reduce.Buckets).HasNaN) {
			return true
		}
	}
	return false
}

// sessionsFor says over how many sessions to split a window.
func (j *job) sessionsFor(ctx context.Context, b *batch, w window) (int, error) {
	if w.grid.Len() < fewBuckets || b.OnValues || j.preview || j.reader.Client.Idle() < 2 {
		return 1, nil
	}
	points, err := j.countPoints(ctx, b, w.from, w.end)
	return max(1, min(int(points/pointsPerSession), mostSessions, j.reader.Client.Idle())), err
}

// countPoints is quick without a condition on values: the server counts from its file statistics.
func (j *job) countPoints(ctx context.Context, b *batch, from, end int64) (points int64, err error) {
	counts, err := j.foldOnServer(ctx, b, reduce.Count, compile.PartsOf(reduce.Count), oneBucket(from, end))
	for _, fields := range counts {
		for _, field := range fields {
			points += field.Count[0]
		}
	}
	return points, err
}

// foldScan starts a scan whose state is a device's buckets.
func foldScan(b *batch, needs reduce.Needs, w window) scan[[]*reduce.Buckets] {
	return scan[[]*reduce.Buckets]{passing: true, open: func(_ string, tally *read.Tally) ([]*reduce.Buckets, error) {
		if err := tally.Keep(w.grid.Len()*len(b.Types), 0); err != nil {
			return nil, err
		}
		return emptyBuckets(b, needs, w.grid.Len()), nil
	}}
}

func (j *job) foldPoints(ctx context.Context, b *batch, needs reduce.Needs, w window) (folded, error) {
	order, edges := compile.AnyOrder, j.edgesOf(w)
	if needs.Has(reduce.Ordered) {
		order = compile.EachInTime
	}
	s := foldScan(b, needs, w)
	s.sql, s.timed, s.columns = b.Points(j.spanOf(w), order, 0), true, len(b.Types)
	s.visit = func(fields []*reduce.Buckets, times []int64, columns []column.Column, _ *read.Tally) error {
		for i, field := range fields {
			field.Add(edges, times, &columns[i], j.counter)
		}
		return nil
	}
	return s.run(ctx, j, b)
}

// foldOnServer takes a window whose buckets have one length.
func (j *job) foldOnServer(ctx context.Context, b *batch, needs reduce.Needs, parts []compile.Part, w window) (folded, error) {
	s := foldScan(b, needs, w)
	s.timed, s.columns = w.grid.Len() > 1, len(b.Types)*len(parts)
	even := compile.Even{Start: w.grid[0], Length: w.grid[1] - w.grid[0], Count: int64(w.grid.Len())}
	if s.timed {
		s.sql = b.Buckets(parts, j.spanOf(w), even, j.ticks)
	} else {
		s.sql = b.Totals(parts, j.spanOf(w))
	}
	s.visit = func(fields []*reduce.Buckets, times []int64, columns []column.Column, _ *read.Tally) error {
		for row := range columns[0].Len() {
			bucket := 0
			if s.timed {
				bucket = int((times[row] - j.ticks(even.Start)) / j.ticks(even.Length))
			}
			for i, field := range fields {
				compile.ReadParts(field, bucket, parts, columns[i*len(parts):], row)
			}
		}
		return nil
	}
	result, err := s.run(ctx, j, b)
	if failedToAggregate(err) {
		return j.foldPoints(ctx, b, needs, w)
	}
	return result, err
}

// failedToAggregate recognises the server's own failures on an aggregate whose points it can read. It fails on some
// ranges that hold late points, and on min_by and max_by over more than 1,024 groups, often without a reason.
func failedToAggregate(err error) bool {
	refusal, ok := errors.AsType[*iotdb.Error](err)
	return ok && (refusal.IsExecutionFailure() || strings.Contains(refusal.Reason, "overlapped data should be consumed first"))
}
