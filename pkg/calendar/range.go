package calendar

import "math"

// Unbounded, as a range's From, reaches back without limit.
const Unbounded = math.MinInt64

// Range is the epoch milliseconds [From, End).
type Range struct{ From, End int64 }

// Length is a float because an unbounded range is longer than an int64 holds.
func (r Range) Length() float64 { return float64(r.End) - float64(r.From) }

// BucketedRange is a range and the buckets that touch it. Only points in the range count.
type BucketedRange struct {
	Range
	Grid Grid
}

// AsOneBucket returns the range as a single bucket.
func (r Range) AsOneBucket() BucketedRange { return BucketedRange{r, Grid{r.From, r.End}} }

// Divide cuts a range into the clock's buckets.
func (c Clock) Divide(r Range) BucketedRange { return BucketedRange{r, c.Grid(r.From, r.End)} }

// All returns the run of all buckets.
func (b BucketedRange) All() Run { return Run{To: b.Grid.Len()} }

// Part returns some of the buckets, and their part of the range.
func (b BucketedRange) Part(run Run) BucketedRange {
	grid := b.Grid[run.From : run.To+1]
	return BucketedRange{Range{max(b.From, grid[0]), min(b.End, grid[run.Len()])}, grid}
}
