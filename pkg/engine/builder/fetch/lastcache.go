package fetch

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// minDevicesForLastCache is the number of devices from which SELECT LAST is clearly faster than aggregates.
const minDevicesForLastCache = 4

func (b *Batch) suitsLastCache() bool {
	return b.ExactLastCache && b.Traits.BoundedLast && !b.OnValues && len(b.From) >= minDevicesForLastCache
}

// lastFromCache reads with SELECT LAST, which the server answers from memory for each series that has no later point.
func (f Fetcher) lastFromCache(ctx context.Context, b *Batch, s Search) (points NearestPoints, err error) {
	err = f.withFallback(b, "SELECT LAST", func() (err error) {
		points, err = f.selectLast(ctx, b, f.spanOf(s.Window).Last)
		return err
	}, func() (err error) {
		points, err = f.nearestInOneRead(ctx, b, s)
		return err
	})
	return points, err
}

func (f Fetcher) selectLast(ctx context.Context, b *Batch, upTo int64) (points NearestPoints, err error) {
	const width = 3 // The series, its value and its type.
	sql := fmt.Sprintf("SELECT LAST %s FROM %s WHERE time <= %d", strings.Join(b.Fields, ", "), strings.Join(b.From, ", "), upTo)
	statement := f.statement(b, sql, width)
	if f.DryRun {
		return nil, nil
	}
	err = f.Reader.Stream(ctx, statement, func(rows *iotdb.Rows, _ *limits.Usage) error {
		points = NearestPoints{}
		return rows.EachBlock(func(block *iotdb.Block) error {
			for row := range block.Len {
				id, isKnown := b.seriesAt(block.Columns[0].Text(row))
				if !isKnown || len(block.Columns) != width || block.Columns[2].Text(row) != b.Types[id.Field].String() {
					return errSchemaChanged
				}
				point := aggregate.Point{Time: block.Times[row], Value: column.Column{Type: b.Types[id.Field]}}
				if err := point.Value.AppendText(block.Columns[1].Text(row)); err != nil {
					return err
				}
				points[id] = point
			}
			return nil
		})
	})
	return points, err
}

// seriesAt finds the series that the server means by a path.
func (b *Batch) seriesAt(printed string) (id SeriesID, isKnown bool) {
	path, err := sqltext.ParsePath(b.Traits.TreeDialect, printed)
	if err != nil {
		return id, false
	}
	field, err := path[len(path)-1].QuotedSQL(b.Traits.TreeDialect)
	id = SeriesID{Device: path[:len(path)-1].String(), Field: slices.Index(b.Fields, field)}
	return id, err == nil && id.Field >= 0 && slices.Contains(b.Devices, id.Device)
}
