package engine

import (
	"context"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// applyGroupBy splits a table by the keys of a Group by variable. A query keeps its own Split by if its table has none
// of them, or if it reads points: those of several devices do not make one series.
func applyGroupBy(ctx context.Context, reader *limits.Reader, q *query.Query) error {
	poolsDevices := q.Builder.Read == query.Aggregate || q.Builder.Combine != ""
	if len(q.GroupByKeys) == 0 || q.Model != iotdb.Table || !poolsDevices || q.Purpose == query.Annotation {
		return nil
	}
	table, err := resolve.New(catalog.New(reader.Client, reader.Traits), reader.Traits, *q, &frames.Log{}).Describe(ctx)
	if err != nil {
		return err
	}
	var splitBy []string
	for _, key := range q.GroupByKeys {
		if c, err := table.Find(key); err == nil && (c.Category == catalog.Tag || c.Category == catalog.Attribute) {
			splitBy = append(splitBy, c.Name)
		}
	}
	if splitBy != nil {
		q.Builder.SplitBy = splitBy
	}
	return nil
}
