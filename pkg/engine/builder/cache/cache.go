package cache

import (
	"context"
	"crypto/sha256"
	"maps"
	"slices"
	"time"

	"github.com/maypok86/otter/v2"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

const (
	// maxBytes is the memory that a data source spends on buckets. One entry may take a quarter, so that it does not
	// push out those of a whole dashboard.
	maxBytes      = 64 << 20
	maxEntryBytes = maxBytes / 4
	// life bounds how long a change that the check cannot see stays hidden.
	life = 10 * time.Minute
	// minBucketAge is how old a bucket must be to count as finished. Points are often
	// a few seconds late, and each of them would cost a whole read.
	minBucketAge = 30 * time.Second
	// DefaultMinPoints is the size of the smallest read that is cached. No check sees every correction,
	// and fewer points are read as quickly as they are checked.
	DefaultMinPoints = 100_000
)

// Key is the hash of a plan.
type Key = [sha256.Size]byte

// Cache is safe for concurrent use.
type Cache struct {
	entries   *otter.Cache[Key, *entry]
	minPoints int64
}

// entry never changes once it is stored. Without a grid, it only says that its key was marked.
type entry struct {
	grid    calendar.Grid
	buckets source.Summaries
	print   *fingerprint
	// read is when its oldest bucket was read.
	read time.Time
	size int
}

// New returns an empty cache for reads of at least minPoints.
func New(minPoints int64) *Cache {
	return &Cache{minPoints: minPoints, entries: otter.Must(&otter.Options[Key, *entry]{
		MaximumWeight: maxBytes,
		Weigher:       func(key Key, e *entry) uint32 { return uint32(len(key) + e.size) },
		ExpiryCalculator: otter.ExpiryWritingFunc(func(e otter.Entry[Key, *entry]) time.Duration {
			return life - time.Since(e.Value.read)
		}),
	})}
}

// Mark remembers a key for a while. The cache may be nil.
func (c *Cache) Mark(key Key) {
	const overhead = 200
	if c != nil {
		c.entries.Set(key, &entry{read: time.Now(), size: overhead})
	}
}

// IsMarked reports whether Mark was called for a key of late. The cache may be nil.
func (c *Cache) IsMarked(key Key) bool {
	if c == nil {
		return false
	}
	_, found := c.entries.GetIfPresent(key)
	return found
}

// Request is a read of buckets that do not depend on where their range starts.
type Request struct {
	Key Key
	calendar.BucketedRange
	Now time.Time
	// Source and Batches hold all points that the buckets come from. LooksBack says that those before the range count too,
	// and LooksAhead those after it.
	Source                source.Source
	Batches               []*source.Batch
	LooksBack, LooksAhead bool
	// Silence is the milliseconds after which the lack of a later point changes the buckets too.
	Silence int64
	// DropsIdle says that a result has no entry which has neither a point nor any time.
	DropsIdle bool
	Read      func(context.Context, calendar.BucketedRange) (source.Summaries, error)
	Scratch   func() *limits.Usage
}

// Read returns the request's buckets, and reads only those that it does not have. It returns nil, having read none, if
// the request is not worth caching.
func (c *Cache) Read(ctx context.Context, r Request, usage *limits.Usage) (source.Summaries, error) {
	// The two outer buckets are always read: only they know the devices without points, and the points outside the range.
	finished := r.Grid.Whole(r.From, min(r.End, r.Now.Add(-minBucketAge).UnixMilli()))
	if finished = finished.Within(calendar.Run{From: 1, To: r.Grid.Len() - 1}); finished.Len() == 0 {
		return nil, nil
	}
	next := &entry{grid: slices.Clone(r.Part(finished).Grid), read: time.Now()}
	// The fingerprint comes before all else, so that any later change makes the next check fail.
	var err error
	if next.print, err = fingerprintOf(ctx, r, r.Part(finished).Range); err != nil || !c.isWorthwhile(r, next.print) {
		return nil, err
	}
	old, kept, err := c.reusable(ctx, r, finished, next.print)
	if err != nil {
		return nil, err
	}
	runs := []calendar.Run{r.All()}
	if kept.Len() > 0 {
		runs, next.read = []calendar.Run{{To: kept.From}, kept, {From: kept.To, To: r.Grid.Len()}}, old.read
	}
	pieces, err := limits.ParallelMap(ctx, runs, func(ctx context.Context, run calendar.Run) (source.Piece, error) {
		if run == kept {
			return old.piece(r, run), nil
		}
		fresh, err := r.Read(ctx, r.Part(run))
		return source.Piece{Summaries: fresh, Run: calendar.Run{To: run.Len()}, At: run.From}, err
	})
	if err != nil {
		return nil, err
	}
	whole, err := source.Join(usage, r.Grid.Len(), pieces...)
	if err != nil {
		return nil, err
	}
	return whole, c.keep(r, next, source.Piece{Summaries: whole, Run: finished})
}

// isWorthwhile also keeps out the reads whose buckets would not fit.
func (c *Cache) isWorthwhile(r Request, print *fingerprint) bool {
	const leastBytesPerBucket = 16
	return print.points >= c.minPoints && print.series*r.Grid.Len()*leastBytesPerBucket <= maxEntryBytes
}

// reusable returns the request's entry, and those of the finished buckets that it has, if its points are still the same.
func (c *Cache) reusable(
	ctx context.Context, r Request, finished calendar.Run, latest *fingerprint,
) (old *entry, kept calendar.Run, err error) {
	old, found := c.entries.GetIfPresent(r.Key)
	if !found {
		return nil, kept, nil
	}
	if kept = finished.Within(r.Grid.Whole(old.grid[0], old.grid[old.grid.Len()])); kept.Len() > 0 && latest.Range != old.print.Range {
		latest, err = fingerprintOf(ctx, r, old.print.Range)
	}
	if err != nil || kept.Len() == 0 || !old.print.agrees(latest) {
		return nil, calendar.Run{}, err
	}
	return old, kept, nil
}

// piece returns the entry's buckets for a run of the request's.
func (e *entry) piece(r Request, run calendar.Run) source.Piece {
	first := e.grid.Find(r.Grid[run.From])
	p := source.Piece{Summaries: e.buckets, Run: calendar.Run{From: first, To: first + run.Len()}, At: run.From}
	if r.DropsIdle {
		p.Summaries = maps.Clone(p.Summaries)
		maps.DeleteFunc(p.Summaries, func(_ string, fields []*aggregate.Buckets) bool { return fields[0].IsIdle(p.Run) })
	}
	return p
}

// keep stores an entry with a copy of some buckets.
func (c *Cache) keep(r Request, e *entry, finished source.Piece) (err error) {
	e.size = 8*len(e.grid) + sizeOf(finished.Summaries) + e.print.size()
	if e.size > maxEntryBytes {
		return nil
	}
	usage := r.Scratch()
	defer usage.Release()
	if e.buckets, err = source.Join(usage, finished.Run.Len(), finished); err != nil {
		return err
	}
	for _, fields := range e.buckets {
		for _, field := range fields {
			field.Before, field.After, field.Newest = nil, nil, aggregate.NoLife.Newest
		}
	}
	c.entries.Set(r.Key, e)
	return nil
}

func sizeOf(all source.Summaries) (bytes int) {
	for device, fields := range all {
		for _, field := range fields {
			bytes += len(device) + field.Size()
		}
	}
	return bytes
}
