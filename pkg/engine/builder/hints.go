package builder

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// addHints explains an empty result, and tells where a condition on rows probably stands for one on held values.
func (r *run) addHints(ctx context.Context, isEmpty bool) {
	if isEmpty {
		r.explainEmptyResult()
	}
	switch {
	case r.picking == nil || r.IsRule:
	case r.Read == query.Latest:
		r.log.AddNotice(frames.Info(messages.LatestUnderCondition))
	case isEmpty || r.comparesOtherTimestamps(ctx, r.picking):
		r.log.AddNotice(frames.Info(messages.ConditionNeedsSameTimes))
	}
}

func (r *run) explainEmptyResult() {
	q, b := r.query, r.query.Builder
	if q.Model == iotdb.Tree && b.Where != "" {
		r.log.AddNotice(frames.Info(messages.NoPointMeetsCondition))
	}
	if q.Purpose != query.Panel || len(r.log.Notices()) > 0 {
		return
	}
	isUnfiltered := b.Where == "" && len(b.Filters) == 0 && len(q.AdHocFilters) == 0 && q.HeldOrCalculated() == nil
	switch {
	case r.whyEmpty != nil:
		r.log.AddNotice(frames.Info(r.whyEmpty))
	case r.Read == query.Latest:
	case r.HasWhile():
		r.log.AddNotice(frames.Info(messages.NothingMeetsWhile))
	case isUnfiltered && !b.CarryIn && !b.Steps && len(r.log.Statements()) > 0:
		r.log.AddNotice(frames.Info(messages.NoPointInRange))
	}
}

// comparesOtherTimestamps reports whether a condition names a signal with far fewer points than a selected series.
// It only serves a hint, so it logs no statement and ignores errors.
func (r *run) comparesOtherTimestamps(ctx context.Context, b *resolve.Batch) bool {
	named := r.resolver.ConditionSignals(ctx, b)
	fields := column.Distinct(slices.Concat(named, b.Fields))
	if len(named) == 0 || len(fields) == 1 {
		return false
	}
	found, err := source.Counts(ctx, r.World.Source(&frames.Log{}), b.WithFields(fields, make([]column.Type, len(fields))), r.Range)
	counts := make([]int64, len(fields))
	for field := range counts {
		counts[field] = found.Points(field)
	}
	return err == nil && 2*slices.Min(counts[:len(named)]) < slices.Max(counts)
}
