package timeline

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
)

// Part is some of the range. A reader takes its feeds through the timelines part by part, so none holds a session while
// another is read.
type Part struct {
	calendar.Range
	// IsSummarized says that the reader's summaries stand in for the points of the feeds that have them.
	IsSummarized bool
}

// PointsAtOnce is the most points that a feed has in one part. Two parts are in memory at once.
func (s *Spec) PointsAtOnce() int64 {
	const chunks = 24
	return chunks * int64(s.ChunkRows)
}

// streamedFeed returns the last feed that can be streamed, or -1. Points with gaps cannot, as they take two reads. Nor can
// those of partners, which come in another order than the devices.
func (r *Reader) streamedFeed() int {
	for i, feed := range slices.Backward(r.Feeds) {
		if feed.Partners == nil && !feed.IsRead && (!r.Reach.Gaps || !feed.Batch.PicksPoints()) {
			return i
		}
	}
	return -1
}

// cutRange cuts it so that the points of the feeds that are not streamed fit in memory.
func (r *Reader) cutRange(ctx context.Context, streamed int) ([]Part, error) {
	var kept []*source.Batch
	for i, feed := range r.Feeds {
		if i != streamed && !feed.IsRead && !feed.IsSparse {
			kept = append(kept, feed.Batch.AllPoints())
		}
	}
	if r.Parts == nil {
		return r.inParts(ctx, kept, Part{Range: r.Range})
	}
	return r.eachInParts(ctx, kept, r.Parts)
}

func (r *Reader) eachInParts(ctx context.Context, batches []*source.Batch, parts []Part) ([]Part, error) {
	cut, err := limits.ParallelMap(ctx, parts, func(ctx context.Context, part Part) ([]Part, error) {
		return r.inParts(ctx, batches, part)
	})
	return slices.Concat(cut...), err
}

// inParts cuts a part into equal ones, and those again where the points are denser.
func (r *Reader) inParts(ctx context.Context, batches []*source.Batch, whole Part) ([]Part, error) {
	if whole.IsSummarized || len(batches) == 0 || whole.End-whole.From == 1 {
		return []Part{whole}, nil
	}
	counts, err := limits.ParallelMap(ctx, batches, func(ctx context.Context, b *source.Batch) (int64, error) {
		found, err := source.Counts(ctx, r.Source, b, whole.Range)
		return found.Points(-1), err
	})
	if err != nil || slices.Max(counts) <= r.Spec.PointsAtOnce() {
		return []Part{whole}, err
	}
	length := whole.End - whole.From
	step := min(length/(slices.Max(counts)/r.Spec.PointsAtOnce()+1)+1, length-1)
	var equal []Part
	for from := whole.From; from < whole.End; from += step {
		equal = append(equal, Part{Range: calendar.Range{From: from, End: min(from+step, whole.End)}})
	}
	return r.eachInParts(ctx, batches, equal)
}

// A signal is sparse if the densest has sparseRatio times its points, and they fit in memory.
const sparseRatio = 20

// setSparseApart moves the sparse signals of the tree model to a feed of their own.
func (r *Reader) setSparseApart(ctx context.Context) error {
	last := len(r.Feeds) - 1
	if last < 0 || r.Feeds[last].Batch.Model != iotdb.Tree || len(r.Feeds[last].Signals) < 2 || r.Feeds[last].IsRead || r.Feeds[last].Batch.PicksPoints() {
		return nil
	}
	all, most := r.Feeds[last], int64(0)
	counts, err := source.Counts(ctx, r.Source, all.Batch, r.Range)
	for field := range all.Signals {
		most = max(most, counts.Points(field))
	}
	isSparse := func(field int) bool { return counts.Points(field) <= min(most/sparseRatio, r.Spec.PointsAtOnce()) }
	if sparse := all.Where(isSparse); len(sparse.Signals) > 0 && most >= r.Spec.PointsAtOnce() {
		sparse.IsSparse = true
		r.Feeds = append(slices.Clone(r.Feeds[:last]), sparse, all.Where(func(field int) bool { return !isSparse(field) }))
	}
	return err
}
