package catalog

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// seriesPerStatement is the most series that one statement names.
const seriesPerStatement = 500

// Point is a series' last point.
type Point struct {
	Path   sqltext.Path
	Millis int64
	Value  string
}

// Latest returns the last point of each of the series that has one.
func (c Catalog) Latest(ctx context.Context, paths []sqltext.Path) ([]Point, error) {
	read := c.selectLast
	if !c.traits.BoundedLast && !c.traits.PrefixPaths {
		read = c.lastValues
	}
	paths = slices.DeleteFunc(slices.Clone(paths), func(path sqltext.Path) bool { return Hides(path, path) })
	var all []Point
	for some := range slices.Chunk(paths, seriesPerStatement) {
		points, err := read(ctx, some)
		if err != nil {
			return nil, err
		}
		all = append(all, points...)
	}
	return all, nil
}

func (c Catalog) selectLast(ctx context.Context, paths []sqltext.Path) ([]Point, error) {
	list, err := selectList(c.traits, paths, "%s")
	if err != nil {
		return nil, err
	}
	return collect(ctx, c.source, treeStatement("SELECT LAST "+list+" FROM root"), unlimited,
		func(r row) (Point, bool, error) {
			path, err := printedPath(c.traits, r.at(0))
			return Point{path, query.Millis(r.block.Times[r.index], c.traits.Tick), r.at(1)}, true, err
		})
}

// lastValues serves 0.13 and 1.0. The latter can refuse a read without both time bounds, and takes no upper bound
// on SELECT LAST.
func (c Catalog) lastValues(ctx context.Context, paths []sqltext.Path) ([]Point, error) {
	always := query.Range{To: time.Now().AddDate(10, 0, 0).UnixMilli()}
	cells, err := c.aggregate(ctx, paths, "last_value(%[1]s), max_time(%[1]s)", always)
	var points []Point
	for _, path := range paths {
		if ticks, err := strconv.ParseInt(cells[cell{"max_time", path.String()}], 10, 64); err == nil {
			points = append(points, Point{path, query.Millis(ticks, c.traits.Tick), cells[cell{"last_value", path.String()}]})
		}
	}
	return points, err
}

// Active returns those of the series that have a point in the range.
func (c Catalog) Active(ctx context.Context, all []Series, within query.Range) ([]Series, error) {
	parts := slices.Collect(slices.Chunk(all, seriesPerStatement))
	active, err := limits.ParallelMap(ctx, parts, func(ctx context.Context, some []Series) ([]Series, error) {
		paths := make([]sqltext.Path, len(some))
		for i, series := range some {
			paths[i] = series.Path
		}
		cells, err := c.aggregate(ctx, paths, "count(%s)", within)
		return slices.DeleteFunc(slices.Clone(some), func(series Series) bool {
			count := cells[cell{"count", series.Path.String()}]
			return count == "" || count == "0"
		}), err
	})
	return slices.Concat(active...), err
}

// SomeActive is Active for a list in which many series give one entry, such as their device. It returns at least one
// series for each entry that has an active one. The others are counted only if the entry's first is idle.
func (c Catalog) SomeActive(ctx context.Context, all []Series, within query.Range, entryOf func(Series) string) ([]Series, error) {
	var firsts []Series
	others := map[string][]Series{}
	for _, series := range all {
		entry := entryOf(series)
		if known, has := others[entry]; has {
			others[entry] = append(known, series)
		} else {
			firsts, others[entry] = append(firsts, series), nil
		}
	}
	active, err := c.Active(ctx, firsts, within)
	if err != nil {
		return nil, err
	}
	for _, series := range active {
		delete(others, entryOf(series))
	}
	var open []Series
	for _, series := range firsts {
		open = append(open, others[entryOf(series)]...)
	}
	more, err := c.Active(ctx, open, within)
	return append(active, more...), err
}

// DevicesWhere returns the devices on which a measurement has a point in the range that meets a condition.
// The series all have that measurement.
func (c Catalog) DevicesWhere(
	ctx context.Context, all []Series, condition string, within query.Range,
) ([]sqltext.Path, error) {
	var devices []sqltext.Path
	oneByOne := func() (err error) {
		devices, err = c.devicesWhere(ctx, all, condition, within, false)
		return err
	}
	together := func() (err error) {
		devices, err = c.devicesWhere(ctx, all, condition, within, true)
		return err
	}
	if !c.traits.BatchesDevices || !c.traits.AggregatesUnderCondition || len(all) == 0 {
		err := oneByOne()
		return devices, err
	}
	optimization := iotdb.Optimization{Form: "a count for each device", Subject: all[0].Path.String()}
	err := c.source.WithFallback(optimization, together, oneByOne)
	return devices, err
}

func (c Catalog) devicesWhere(
	ctx context.Context, all []Series, condition string, within query.Range, together bool,
) ([]sqltext.Path, error) {
	perStatement := 1
	if together {
		perStatement = seriesPerStatement
	}
	var devices []sqltext.Path
	for some := range slices.Chunk(all, perStatement) {
		measurement, err := some[0].Path[len(some[0].Path)-1:].QuotedSuffix(c.traits.TreeDialect)
		from := make([]string, len(some))
		for i := 0; i < len(some) && err == nil; i++ {
			from[i], err = some[i].Device().QuotedSQL(c.traits.TreeDialect)
		}
		if err != nil {
			return nil, err
		}
		rest := fmt.Sprintf("FROM %s WHERE %s AND %s", strings.Join(from, ", "), between("time", within, c.traits), condition)
		sql := fmt.Sprintf("SELECT %s %s LIMIT 1", measurement, rest)
		pick := func(row) (sqltext.Path, bool, error) { return some[0].Device(), true, nil }
		if together {
			sql = fmt.Sprintf("SELECT count(%s) %s ALIGN BY DEVICE", measurement, rest)
			pick = func(r row) (sqltext.Path, bool, error) {
				device, err := printedPath(c.traits, r.at(0))
				return device, r.at(1) != "" && r.at(1) != "0", err
			}
		}
		found, err := collect(ctx, c.source, treeStatement(sql), len(some), pick)
		if err != nil {
			return nil, err
		}
		devices = append(devices, found...)
	}
	return devices, nil
}

// recentTexts returns the values of the latest points of some text series. cut says that there are more points.
func (c Catalog) recentTexts(
	ctx context.Context, paths []sqltext.Path, within query.Range,
) (values []string, cut bool, err error) {
	const mostSeries, mostRows = 100, 2000
	list, err := selectList(c.traits, paths[:min(len(paths), mostSeries)], "%s")
	if err != nil {
		return nil, false, err
	}
	sql := fmt.Sprintf("SELECT %s FROM root WHERE %s ORDER BY TIME DESC LIMIT %d",
		list, between("time", within, c.traits), mostRows)
	rows, err := collect(ctx, c.source, treeStatement(sql), mostRows, func(r row) (cells []string, keep bool, err error) {
		for i := range r.names {
			if text := r.at(i); text != "" {
				cells = append(cells, text)
			}
		}
		return cells, true, nil
	})
	return slices.Concat(rows...), len(rows) == mostRows || len(paths) > mostSeries, err
}

type cell struct{ function, path string }

// aggregate finds its results by column name, as a series that has gone gives no column.
func (c Catalog) aggregate(
	ctx context.Context, paths []sqltext.Path, calls string, within query.Range,
) (map[cell]string, error) {
	list, err := selectList(c.traits, paths, calls)
	if err != nil {
		return nil, err
	}
	sql := fmt.Sprintf("SELECT %s FROM root WHERE %s", list, between("time", within, c.traits))
	rows, err := collect(ctx, c.source, treeStatement(sql), 1, func(r row) (map[cell]string, bool, error) {
		cells := make(map[cell]string, len(r.names))
		for i, name := range r.names {
			function, argument, _ := strings.Cut(strings.TrimSuffix(name, ")"), "(")
			path, err := printedPath(c.traits, argument)
			if err != nil {
				return nil, false, err
			}
			cells[cell{function, path.String()}] = r.at(i)
		}
		return cells, true, nil
	})
	if len(rows) == 0 {
		return nil, err
	}
	return rows[0], nil
}

func selectList(traits iotdb.Traits, paths []sqltext.Path, format string) (string, error) {
	items := make([]string, len(paths))
	for i, path := range paths {
		suffix, err := path[1:].QuotedSuffix(traits.TreeDialect)
		if err != nil {
			return "", err
		}
		items[i] = fmt.Sprintf(format, suffix)
	}
	return strings.Join(items, ", "), nil
}

func between(column string, r query.Range, traits iotdb.Traits) string {
	return fmt.Sprintf("%[1]s >= %[2]d AND %[1]s <= %[3]d", column, r.First(traits.Tick), r.Last(traits.Tick))
}
