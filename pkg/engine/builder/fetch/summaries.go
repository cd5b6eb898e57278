package fetch

import (
	"context"
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

const (
	// pointsPerSession is the work that pays for one more statement.
	pointsPerSession = 500_000
	mostSessions     = 4
	// fewBuckets are not worth splitting over sessions.
	fewBuckets = 16
)

// Summaries reads a range in runs, side by side: one for each length of bucket, and more for a heavy range. Where the
// server cannot work them out rightly, they are made from its points.
func (s Server) Summaries(
	ctx context.Context, b *source.Batch, r calendar.BucketedRange, parts aggregate.Parts,
) (source.Summaries, error) {
	// The server counts a NaN, and its min and max return NaN once they meet one. A sum shows that it has.
	mindsNaN := slices.ContainsFunc(b.Types, column.Type.Floating) && !parts.Has(aggregate.Rows)
	if mindsNaN {
		parts |= aggregate.Sum
	}
	onServer := canSummarize(b, parts) && s.canGroupByTime(r.Grid)
	read := func(ctx context.Context, b *source.Batch, r calendar.BucketedRange) (found source.Summaries, err error) {
		if onServer {
			found, err = s.verifiedSummaries(ctx, b, r, parts)
		}
		if !onServer || (err == nil && mindsNaN && hasNaN(found)) {
			return s.summariesOfPoints(ctx, b, r, parts)
		}
		return found, err
	}
	if onServer && isScattered(b, r.Grid) {
		return s.scatteredSummaries(ctx, b, r, read)
	}
	runs, err := s.runsOf(ctx, b, r, onServer)
	if err != nil {
		return nil, err
	}
	pieces, err := limits.ParallelMap(ctx, runs, func(ctx context.Context, run calendar.Run) (source.Piece, error) {
		found, err := read(ctx, b, r.Part(run))
		return source.Piece{Summaries: found, Run: calendar.Run{To: run.Len()}, At: run.From}, err
	})
	if err != nil || len(pieces) == 1 {
		return pieces[0].Summaries, err
	}
	usage := s.reader.Scratch(ctx)
	defer usage.Release()
	return source.Join(usage, r.Grid.Len(), pieces...)
}

func (s Server) runsOf(ctx context.Context, b *source.Batch, r calendar.BucketedRange, uniform bool) ([]calendar.Run, error) {
	sessions := 1
	if r.Grid.Len() >= fewBuckets && !b.OnValues && s.reader.Client.Idle() >= 2 {
		counts, err := source.Counts(ctx, s, b, r.Range)
		if err != nil {
			return nil, err
		}
		sessions = max(1, min(int(counts.Points(-1)/pointsPerSession), mostSessions, s.reader.Client.Idle()))
	}
	if !uniform {
		return r.All().Split(sessions), nil
	}
	var runs []calendar.Run
	for _, run := range r.All().Split(sessions) {
		runs = append(runs, r.Grid.UniformRuns(run)...)
	}
	return runs, nil
}

// canGroupByTime reports whether the server's GROUP BY gets the buckets right. Old servers
// lose points that arrived late, and nanoseconds overflow in 2262 or over 292 years.
func (s Server) canGroupByTime(grid calendar.Grid) bool {
	first, end := grid[0], grid[grid.Len()]
	fits := func(millis int64) bool { return s.millis(s.ticks(millis)) == millis }
	return grid.Len() == 1 || (!s.reader.Traits.GroupByLosesLatePoints && fits(first) && fits(end) && fits(end-first))
}

func hasNaN(found source.Summaries) bool {
	for _, fields := range found {
		if slices.ContainsFunc(fields, func(b *aggregate.Buckets) bool { return slices.ContainsFunc(b.Of(aggregate.Sum), math.IsNaN) }) {
			return true
		}
	}
	return false
}

// verifiedSummaries reads the points if the server's buckets lack some. Where points have arrived late, a table's
// date_bin can skip part of a file. A count over the whole span does not.
func (s Server) verifiedSummaries(
	ctx context.Context, b *source.Batch, r calendar.BucketedRange, parts aggregate.Parts,
) (source.Summaries, error) {
	// Under a condition on rows, the server does not aggregate while it scans.
	doubted := b.Model == iotdb.Table || b.Traits.GroupByIsUnproven
	if !doubted || b.PicksPoints() || r.Grid.Len() == 1 {
		return s.summariesOfServer(ctx, b, r, parts)
	}
	// The totals come first, so that a point which arrives in between does not look like a lost one.
	totals, err := source.Counts(ctx, s, b, r.Range)
	if err != nil {
		return nil, err
	}
	found, err := s.summariesOfServer(ctx, b, r, parts|aggregate.Count)
	for device, fields := range totals {
		for field, total := range fields {
			own := found.Of(source.SeriesID{Device: device, Field: field})
			if err == nil && total.Points() > 0 && (own == nil || own.Points() < total.Points()) {
				return s.summariesOfPoints(ctx, b, r, parts)
			}
		}
	}
	return found, err
}

// summariesOfServer takes buckets of one length.
func (s Server) summariesOfServer(
	ctx context.Context, b *source.Batch, r calendar.BucketedRange, parts aggregate.Parts,
) (found source.Summaries, err error) {
	wanted := partialsOf(parts)
	uniform := uniformBuckets{Start: r.Grid[0], Length: r.Grid[1] - r.Grid[0], Count: int64(r.Grid.Len())}
	c := scan{timed: uniform.Count > 1, columns: len(b.Types) * len(wanted)}
	c.form = describe(b, wanted, c.timed)
	c.sql = func(b *source.Batch) string {
		if c.timed {
			return bucketsSQL(b, wanted, s.spanOf(r.Range), uniform, s.ticks)
		}
		return totalsSQL(b, wanted, s.spanOf(r.Range))
	}
	add := func(buckets *aggregate.Buckets, field int, times []int64, columns []column.Column) {
		for row := range columns[0].Len() {
			i := 0
			if c.timed {
				i = int((times[row] - s.ticks(uniform.Start)) / s.ticks(uniform.Length))
			}
			readPartials(buckets, i, wanted, columns[field*len(wanted):], row)
		}
	}
	err = s.withFallback(b, "aggregates: "+c.form, func() (err error) {
		found, err = s.summarize(ctx, b, c, r.Grid.Len(), parts, add)
		return err
	}, func() (err error) {
		found, err = s.summariesOfPoints(ctx, b, r, parts)
		return err
	})
	return found, err
}

// summariesOfPoints takes the rows in any order, as those of a table's pooled devices come.
func (s Server) summariesOfPoints(
	ctx context.Context, b *source.Batch, r calendar.BucketedRange, parts aggregate.Parts,
) (source.Summaries, error) {
	edges := calendar.Grid(query.TicksOf(r.Grid, s.reader.Traits.Tick))
	add := func(buckets *aggregate.Buckets, field int, times []int64, columns []column.Column) {
		rows := column.Points{Times: times, Values: columns[field]}
		rows = rows.WithoutNulls()
		buckets.AddToGrid(edges, &rows, 0, rows.Len())
	}
	return s.summarize(ctx, b, s.pointScan(b, r.Range, anyOrder, 0), r.Grid.Len(), parts, add)
}

// summarize runs a scan into n buckets for each series. They count only while it runs: the caller makes less of them.
func (s Server) summarize(
	ctx context.Context, b *source.Batch, c scan, n int, parts aggregate.Parts,
	add func(buckets *aggregate.Buckets, field int, times []int64, columns []column.Column),
) (source.Summaries, error) {
	usage, devices := s.reader.Scratch(ctx), byDevice[[]*aggregate.Buckets]{}
	defer usage.Release()
	open := func() (fields []*aggregate.Buckets, err error) {
		fields = make([]*aggregate.Buckets, len(b.Types))
		for i := 0; i < len(fields) && err == nil; i++ {
			fields[i], err = aggregate.New(usage, parts, b.Types[i], n, nil)
		}
		return fields, err
	}
	c.forget = func(some []string) {
		before := len(devices)
		devices.forget(some)
		_ = usage.Add((len(devices)-before)*len(b.Types)*n, 0) // The next count fails if this one does.
	}
	c.visit = func(device string, times []int64, columns []column.Column) error {
		fields, err := devices.get(b, device, open)
		for field := 0; field < len(fields) && err == nil; field++ {
			add(fields[field], field, times, columns)
		}
		return err
	}
	err := s.scan(ctx, b, c)
	return source.Summaries(devices), err
}
