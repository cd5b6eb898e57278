package sqlquery

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/sqlquery/result"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// RepairLast corrects the result of SELECT LAST, and leaves any other alone. From its cache, the server gives a DATE,
// a TIMESTAMP, a STRING and a BLOB the type that they are stored as. It also reads a BLOB's bytes as UTF-8.
func RepairLast(ctx context.Context, source catalog.Source, traits iotdb.Traits, shape outline.Outline, rows *result.Rows) error {
	paths := doubtfulRows(traits.TreeDialect, rows)
	if len(paths) == 0 {
		return nil
	}
	types, err := declaredTypes(ctx, catalog.New(source, traits), shape, paths)
	if err != nil {
		return err
	}
	var blobs []int
	for row, path := range paths {
		t, known := types[path.String()]
		if known {
			rows.SetLastType(row, t)
		}
		// A user who may not read the schema still gets no corrupt value.
		if value := rows.LastValue(row); value.Type == column.Blob || (!known && strings.Contains(value.Text(0), "\uFFFD")) {
			blobs = append(blobs, row)
		} else {
			rows.SetLastValue(row, value)
		}
	}
	values, err := limits.ParallelMap(ctx, blobs, func(ctx context.Context, row int) (column.Column, error) {
		return readPoint(ctx, source, traits.TreeDialect, paths[row], rows.Times[row])
	})
	for i := 0; i < len(values) && err == nil; i++ {
		rows.SetLastValue(blobs[i], values[i])
	}
	return err
}

// doubtfulRows returns the series of the rows whose type or value may be wrong.
func doubtfulRows(d sqltext.Dialect, rows *result.Rows) map[int]sqltext.Path {
	const digitsOfDate = len("20240302")
	paths := map[int]sqltext.Path{}
	for row := 0; rows.Last() && len(rows.Columns) > 2 && row < rows.Len; row++ {
		value := rows.LastValue(row)
		if value.Type.Floating() || value.Type == column.Boolean || (value.Type == column.Int32 && len(value.Text(0)) != digitsOfDate) {
			continue
		}
		if path, err := sqltext.ParsePath(d, rows.Columns[0].Text(row)); err == nil {
			paths[row] = path
		}
	}
	return paths
}

// declaredTypes looks up the types of a statement's series, by path and by alias.
func declaredTypes(
	ctx context.Context, schema catalog.Catalog, shape outline.Outline, paths map[int]sqltext.Path,
) (map[string]column.Type, error) {
	patterns := seriesPatterns(shape)
	if len(patterns) > mostLookups {
		patterns = covering(paths)
	}
	types := map[string]column.Type{}
	_, err := schema.MatchAllIf(ctx, patterns, 1, func(series catalog.Series) bool {
		types[series.Path.String()] = series.Type
		if series.Alias != "" {
			types[append(series.Device(), sqltext.Node{Name: series.Alias}).String()] = series.Type
		}
		return false
	})
	if iotdb.KindOf(err) == iotdb.Permission {
		return nil, nil
	}
	return types, err
}

// covering returns one pattern for the paths of each length, with a wildcard wherever they differ.
func covering(paths map[int]sqltext.Path) (patterns []sqltext.Path) {
	for _, path := range paths {
		i := slices.IndexFunc(patterns, func(pattern sqltext.Path) bool { return len(pattern) == len(path) })
		if i < 0 {
			patterns = append(patterns, slices.Clone(path))
			continue
		}
		for level, node := range path {
			if patterns[i][level] != node {
				patterns[i][level] = sqltext.Node{Name: "*", Wild: true}
			}
		}
	}
	return patterns
}

// readPoint gives a null if the point has been deleted meanwhile.
func readPoint(ctx context.Context, source catalog.Source, d sqltext.Dialect, path sqltext.Path, at int64) (column.Column, error) {
	value := column.Nulls(column.Blob, 1)
	device, err := path[:len(path)-1].QuotedSQL(d)
	if err != nil {
		return value, err
	}
	measurement, err := path[len(path)-1].QuotedSQL(d)
	if err != nil {
		return value, err
	}
	sql := fmt.Sprintf("SELECT %s FROM %s WHERE time >= %d AND time <= %[3]d", measurement, device, at)
	err = source.Read(ctx, iotdb.Statement{SQL: sql, Model: iotdb.Tree}, func(rows *iotdb.Rows) error {
		return rows.EachBlock(func(block *iotdb.Block) error {
			if block.Len > 0 && len(block.Columns) > 0 {
				value = block.Columns[0].Take([]int{0})
			}
			return nil
		})
	})
	return value, err
}
