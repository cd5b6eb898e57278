package timeline

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
)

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
