package fetch

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// minDevicesForLastCache is the number of devices from which SELECT LAST is clearly faster than aggregates.
const minDevicesForLastCache = 4

func suitsLastCache(b *source.Batch) bool {
	return b.ExactLastCache && b.Traits.BoundedLast && !b.OnValues && len(b.From) >= minDevicesForLastCache
}

// lastFromCache reads with SELECT LAST, which the server answers from memory for each series that has no later point.
func (s Server) lastFromCache(ctx context.Context, b *source.Batch, search source.Search) (points source.Points, err error) {
	err = s.withFallback(b, "SELECT LAST", func() (err error) {
		points, err = s.selectLast(ctx, b, s.spanOf(search.Range).Last)
		return err
	}, func() (err error) {
		points, err = s.nearestInOneRead(ctx, b, search)
		return err
	})
	return points, err
}

func (s Server) selectLast(ctx context.Context, b *source.Batch, upTo int64) (points source.Points, err error) {
	const width = 3 // The series, its value and its type.
	sql := fmt.Sprintf("SELECT LAST %s FROM %s WHERE time <= %d", strings.Join(b.Fields, ", "), strings.Join(b.From, ", "), upTo)
	err = s.run(ctx, b, sql, width, func(rows *iotdb.Rows) error {
		points = make(source.Points, len(b.Devices)*len(b.Fields))
		return rows.EachBlock(func(block *iotdb.Block) error {
			for row := range block.Len {
				id, isKnown := seriesAt(b, block.Columns[0].Text(row))
				if !isKnown || len(block.Columns) != width || block.Columns[2].Text(row) != b.Types[id.Field].String() {
					return errSchemaChanged
				}
				point := column.Points{Times: []int64{block.Times[row]}, Values: column.Column{Type: b.Types[id.Field]}}
				if err := point.Values.AppendText(block.Columns[1].Text(row)); err != nil {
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
func seriesAt(b *source.Batch, printed string) (id source.SeriesID, isKnown bool) {
	path, err := sqltext.ParsePath(b.Traits.TreeDialect, printed)
	if err != nil {
		return id, false
	}
	field, err := path[len(path)-1].QuotedSQL(b.Traits.TreeDialect)
	id = source.SeriesID{Device: path[:len(path)-1].String(), Field: slices.Index(b.Fields, field)}
	return id, err == nil && id.Field >= 0 && slices.Contains(b.Devices, id.Device)
}
