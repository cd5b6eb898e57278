package builder

import (
	"context"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// pointToWhile tells where a condition on rows probably stands for one on held values.
func pointToWhile(ctx context.Context, r *request, isEmpty bool) {
	switch {
	case r.picking == nil || r.Purpose == query.Alert:
	case r.Builder.Read == query.Latest:
		r.log.AddNotice(frames.Info("With Condition or a filter on values, Latest gives the last point that ever matched. " +
			"To keep only the series that match now, use While."))
	case isEmpty || comparesOtherTimestamps(ctx, r, r.picking):
		r.log.AddNotice(frames.Info("Condition and filters on values match only points at the very same time as those " +
			"of the signal they name. For a state or a set point that holds between its points, use While."))
	}
}

// comparesOtherTimestamps reports whether a condition names a signal with far fewer points than a selected series.
// It only serves a hint, so it logs no statement and ignores errors.
func comparesOtherTimestamps(ctx context.Context, r *request, b *resolve.Batch) bool {
	named := namedSignals(ctx, r, b)
	fields := column.Distinct(slices.Concat(named, b.Fields))
	if len(named) == 0 || len(fields) == 1 {
		return false
	}
	counter := r.fetcher
	counter.Log = &frames.Log{}
	counts, err := counter.CountFields(ctx, b.WithFields(fields, make([]column.Type, len(fields))), r.wholeRange())
	return err == nil && 2*slices.Min(counts[:len(named)]) < slices.Max(counts)
}

// namedSignals returns, as SQL, the fields or the first device's measurements that a batch's conditions name.
func namedSignals(ctx context.Context, r *request, b *resolve.Batch) (named []string) {
	dialect := r.reader.Traits.Dialect(r.Model)
	conditions := outline.Parse(dialect, strings.Join(b.Conditions, " AND "))
	mentions := func(name string) bool {
		return conditions.Mentions(func(word string) bool { return strings.EqualFold(word, name) })
	}
	if b.Table != nil {
		for _, field := range b.Table.OfCategory(catalog.Field) {
			if mentions(field.Name) {
				named = append(named, sqltext.QuoteName(field.Name))
			}
		}
		return named
	}
	device, _ := sqltext.ParsePath(dialect, b.Devices[0])
	all, _ := r.resolver.DeviceSignals(ctx, device)
	for _, series := range all {
		if field, err := series.Path[len(series.Path)-1].QuotedSQL(dialect); err == nil && mentions(series.Measurement()) {
			named = append(named, field)
		}
	}
	return named
}
