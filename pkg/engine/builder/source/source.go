package source

import (
	"context"
	"errors"
	"iter"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// Source gives facts about the points of a batch. Only those that pass its conditions count. Its methods may run side
// by side.
type Source interface {
	// Points returns each series' points in a range, and counts them in usage.
	Points(ctx context.Context, b *Batch, r calendar.Range, options PointOptions, usage *limits.Usage) (Points, error)
	// Stream hands over each row once. A device's rows come together, in order of time.
	Stream(ctx context.Context, b *Batch, r calendar.Range, to Sink) error
	// Nearest returns each series' point at one end of a range.
	Nearest(ctx context.Context, b *Batch, s Search) (Points, error)
	// Summaries gives the parts, which are among aggregate.OfSummary, of each bucket. NaN is no point, unless they
	// include aggregate.Rows.
	Summaries(ctx context.Context, b *Batch, r calendar.BucketedRange, parts aggregate.Parts) (Summaries, error)
	// Devices lists a table's devices that pass OnDevices, with or without points.
	Devices(ctx context.Context, b *Batch) ([]string, error)
	// MixesDevices reports whether one of a table's series has points of several devices. tags holds all tags, as SQL.
	MixesDevices(ctx context.Context, b *Batch, tags []string, r calendar.Range) (bool, error)
}

// Sink takes some rows of one device, with a column for each field. A null is no point. The rows are valid only
// during the call.
type Sink func(device string, times []int64, columns []column.Column) error

// Points holds the series that have points.
type Points map[SeriesID]column.Points

// PointOptions says which points are wanted. Its zero value asks for all.
type PointOptions struct {
	// Rows, if not 0, asks for at least that many of the earliest rows, or with Latest of the latest.
	Rows   int
	Latest bool
	// MostOfSeries, if not 0, ends the read with ErrLongSeries at a series that has more points.
	// MostOfAll does the same where all series together take more memory than about that many points.
	MostOfSeries, MostOfAll int
	// WithGaps adds a null for the first and the last of each run of points that fail the conditions.
	WithGaps bool
}

// ErrEnough, from a Sink, ends a read early. The source need not pass it on.
var ErrEnough = errors.New("enough rows")

// ErrLongSeries is the end of a read with MostOfSeries.
var ErrLongSeries = errors.New("a series is long")

// Search says which point Nearest looks for.
type Search struct {
	calendar.Range
	// Last asks for the range's last point, and not its first.
	Last bool
	// Adjacent gives no point if a nearer one fails the conditions, since that one has ended its holding.
	Adjacent bool
	// SkipNaN gives the nearest number as well, if the nearest point is NaN.
	SkipNaN bool
}

// LastBefore looks for the last point before a time, however old.
func LastBefore(end int64) Search {
	return Search{Range: calendar.Range{From: calendar.Unbounded, End: end}, Last: true}
}

// lookAhead is how far ahead a point is looked for. A span without an end stalls IoTDB 1.0.
const lookAhead = 20 * 365 * calendar.Day

// FirstFrom looks for the first point from a time on.
func FirstFrom(from int64) Search {
	return Search{Range: calendar.Range{From: from, End: from + lookAhead}}
}

// LastOfAll looks for the last point, also in the future.
func LastOfAll(now int64) Search { return LastBefore(now + lookAhead) }

// Summaries holds the buckets of each field of each device. A device without points may be missing.
type Summaries map[string][]*aggregate.Buckets

// Of returns the buckets of one series, or nil.
func (s Summaries) Of(id SeriesID) *aggregate.Buckets {
	if s[id.Device] == nil {
		return nil
	}
	return s[id.Device][id.Field]
}

// Series yields those that have points.
func (s Summaries) Series() iter.Seq[SeriesID] {
	return func(yield func(SeriesID) bool) {
		for device, fields := range s {
			for field, buckets := range fields {
				if buckets.Points() > 0 && !yield(SeriesID{device, field}) {
					return
				}
			}
		}
	}
}

// Points counts the points of one field, or of all if field is -1.
func (s Summaries) Points(field int) (total int64) {
	for _, fields := range s {
		for i, buckets := range fields {
			if field < 0 || i == field {
				total += buckets.Points()
			}
		}
	}
	return total
}

// Extent is the parts that say how many points a series has, and where they begin and end.
const Extent = aggregate.Count | aggregate.First | aggregate.Last | aggregate.Rows

// Counts returns one bucket for each series, with the number of its points. It is quick without a condition on values:
// the server counts from its file statistics.
func Counts(ctx context.Context, from Source, b *Batch, r calendar.Range) (Summaries, error) {
	return from.Summaries(ctx, b, r.AsOneBucket(), aggregate.Count|aggregate.Rows)
}

// Piece is a run of some buckets, and the index at which it goes into a longer range.
type Piece struct {
	Summaries Summaries
	Run       calendar.Run
	At        int
}

// Join puts pieces together into n buckets.
func Join(usage *limits.Usage, n int, pieces ...Piece) (whole Summaries, err error) {
	whole = Summaries{}
	for _, piece := range pieces {
		for device, fields := range piece.Summaries {
			for i, field := range fields {
				if i == len(whole[device]) {
					empty, err := field.Like(usage, n)
					if err != nil {
						return nil, err
					}
					whole[device] = append(whole[device], empty)
				}
				whole[device][i].Append(piece.At, field, piece.Run)
			}
		}
	}
	return whole, nil
}
