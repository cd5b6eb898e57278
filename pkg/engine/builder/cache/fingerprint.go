package cache

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"hash"
	"maps"
	"math"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

const (
	// maxDigestedPoints is how many points of booleans and text a fingerprint reads. Of more, it has only the count.
	maxDigestedPoints = 50_000
	// sumTolerance allows for a sum added up in another order, as after a compaction.
	sumTolerance = 1e-12
)

// fingerprint stands for the points of some batches in a range, and for each series' nearest points outside it.
type fingerprint struct {
	calendar.Range
	// totals holds the statistics of each one's numbers, and digest covers all else.
	totals []source.Summaries
	digest hash.Hash
	points int64
	series int
}

func fingerprintOf(ctx context.Context, r Request, of calendar.Range) (*fingerprint, error) {
	f := &fingerprint{Range: of, digest: sha256.New()}
	for _, b := range r.Batches {
		if err := f.addBatch(ctx, r, b); err != nil {
			return nil, err
		}
	}
	return f, nil
}

func (f *fingerprint) addBatch(ctx context.Context, r Request, b *source.Batch) error {
	// A reading on the last edge closes the bucket before it.
	of, earlierSeries := calendar.Range{From: f.From, End: f.End + 1}, f.series
	numbers := column.RowsWhere(len(b.Types), func(field int) bool { return b.Types[field].Numeric() })
	if len(numbers) > 0 {
		totals, err := r.Source.Summaries(ctx, b.OnlyFields(numbers...), of.AsOneBucket(), aggregate.Count.WithStatistics(column.Double))
		if err != nil {
			return err
		}
		f.totals, f.points, f.series = append(f.totals, totals), f.points+totals.Points(-1), f.series+len(totals)*len(numbers)
	}
	if others := column.RowsWhere(len(b.Types), func(field int) bool { return !b.Types[field].Numeric() }); len(others) > 0 {
		if err := f.addStates(ctx, r, b.OnlyFields(others...), of); err != nil {
			return err
		}
	}
	var searches []source.Search
	if r.LooksBack {
		searches = append(searches, source.LastBefore(of.From))
	}
	if r.LooksAhead {
		searches = append(searches, source.FirstFrom(of.End))
	}
	for _, search := range searches {
		search.SkipNaN = true
		nearest, err := r.Source.Nearest(ctx, b, search)
		if err != nil {
			return err
		}
		f.addPoints(nearest)
		// A gap grows until the present has reached its end.
		maps.DeleteFunc(nearest, func(_ source.SeriesID, p column.Points) bool {
			return query.Millis(p.Times[0], b.Traits.Tick) > r.Now.UnixMilli()
		})
		if f.digest.Write(fmt.Append(nil, len(nearest))); !search.Last && len(nearest) < f.series-earlierSeries {
			return f.addSilences(ctx, r, b, nearest)
		}
	}
	return nil
}

// addSilences counts the series without a later point, up to now, that have been silent for long.
func (f *fingerprint) addSilences(ctx context.Context, r Request, b *source.Batch, later source.Points) error {
	last, err := r.Source.Nearest(ctx, b, source.LastBefore(f.End+1))
	silent := 0
	for id, point := range last {
		if _, goesOn := later[id]; !goesOn && r.Now.UnixMilli()-query.Millis(point.Times[0], b.Traits.Tick) > r.Silence {
			silent++
		}
	}
	f.digest.Write(fmt.Append(nil, silent))
	return err
}

// addStates takes the counts of booleans and text, and the points themselves where they are few.
func (f *fingerprint) addStates(ctx context.Context, r Request, b *source.Batch, of calendar.Range) error {
	counts, err := source.Counts(ctx, r.Source, b, of)
	if err != nil {
		return err
	}
	f.points, f.series = f.points+counts.Points(-1), f.series+len(counts)*len(b.Fields)
	for _, device := range slices.Sorted(maps.Keys(counts)) {
		for _, field := range counts[device] {
			f.digest.Write(fmt.Appendf(nil, "%q %d;", device, field.Points()))
		}
	}
	sparse := column.RowsWhere(len(b.Fields), func(field int) bool { return counts.Points(field) <= maxDigestedPoints })
	if len(sparse) == 0 {
		return nil
	}
	usage := r.Scratch()
	defer usage.Release()
	points, err := r.Source.Points(ctx, b.OnlyFields(sparse...), of, source.PointOptions{}, usage)
	f.addPoints(points)
	return err
}

func (f *fingerprint) addPoints(all source.Points) {
	byID := func(a, b source.SeriesID) int { return cmp.Or(cmp.Compare(a.Device, b.Device), a.Field-b.Field) }
	for _, id := range slices.SortedFunc(maps.Keys(all), byID) {
		points := all[id]
		f.digest.Write(fmt.Appendf(nil, "%q %d:", id.Device, id.Field))
		for row, t := range points.Times {
			f.digest.Write(fmt.Appendf(nil, "%d %q;", t, points.Values.Text(row)))
		}
	}
}

// agrees compares two fingerprints of one range.
func (f *fingerprint) agrees(other *fingerprint) bool {
	if f.points != other.points || !bytes.Equal(f.digest.Sum(nil), other.digest.Sum(nil)) {
		return false
	}
	return slices.EqualFunc(f.totals, other.totals, sameTotals)
}

func (f *fingerprint) size() (bytes int) {
	for _, totals := range f.totals {
		bytes += sizeOf(totals)
	}
	return bytes
}

func sameTotals(one, other source.Summaries) bool {
	for device, fields := range one {
		for field, ours := range fields {
			theirs := other.Of(source.SeriesID{Device: device, Field: field})
			if ours.Points() > 0 && (theirs == nil || !sameStatistics(ours, theirs)) {
				return false
			}
		}
	}
	return true
}

// sameStatistics allows for a missing Max, which is at most 0.
func sameStatistics(ours, theirs *aggregate.Buckets) bool {
	low, high := ours.Min.Values.Number(0), max(0, ours.Max.Values.Number(0))
	apart := math.Abs(ours.Of(aggregate.Sum)[0] - theirs.Of(aggregate.Sum)[0])
	return ours.Points() == theirs.Points() && ours.Min.Values.Same(0, &theirs.Min.Values, 0) &&
		high == max(0, theirs.Max.Values.Number(0)) && apart <= sumTolerance*float64(ours.Points())*max(math.Abs(low), high)
}
