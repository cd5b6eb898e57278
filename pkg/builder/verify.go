package builder

import (
	"context"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/compile"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/reduce"
)

// foldVerified is foldOnServer, but streams the points if the server's buckets lack some. Where
// points have arrived late, a table's date_bin can skip part of a file. A count over the whole span does not.
func (j *job) foldVerified(ctx context.Context, b *batch, needs reduce.Needs, w window) (folded, error) {
	// Under a condition on rows, the server does not aggregate while it scans.
	if b.Model != iotdb.Table || b.OnRows || w.grid.Len() == 1 {
		return j.foldOnServer(ctx, b, needs, compile.PartsOf(needs), w)
	}
	// The totals come first, so that a point which arrives in between does not look like a lost one.
	totals, err := j.foldOnServer(ctx, b, reduce.Count, compile.PartsOf(reduce.Count), oneBucket(w.from, w.end))
	if err != nil {
		return nil, err
	}
	found, err := j.foldOnServer(ctx, b, needs, compile.PartsOf(needs|reduce.Count), w)
	if err == nil && found.lacksPointsOf(totals) {
		return j.foldPoints(ctx, b, needs, w)
	}
	return found, err
}

func (f folded) lacksPointsOf(totals folded) bool {
	for device, fields := range totals {
		for i, total := range fields {
			missing := total.Count[0]
			if f[device] != nil {
				for _, count := range f[device][i].Count {
					missing -= count
				}
			}
			if missing > 0 {
				return true
			}
		}
	}
	return false
}
