package sqlquery

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext/outline"
)

// listing takes the hidden databases out of the result of SHOW, COUNT or LIST. Its zero value changes nothing.
type listing struct {
	hides bool
	// pattern is the statement's path.
	pattern sqltext.Path
	// namesDatabases says that rows name a database without root.
	namesDatabases bool
	// hiddenCount is the hidden databases' part of a total.
	hiddenCount int
	// paged says that offset and limit are applied here, since on the server they would count the hidden rows.
	paged         bool
	offset, limit int
}

func (s *Statement) listWithoutHidden(ctx context.Context, sql string, code sqltext.Tokens) (string, listing, error) {
	path := listedPath(s.Outline.Dialect, sql, code)
	if s.reader.Traits.PrefixPaths && len(path.Path) == 1 && code.At(0).Is("count") {
		path.Path = append(path.Path, sqltext.AnyNode)
	}
	l := listing{hides: true, pattern: path.Path}
	// SHOW CHILD NODES gives bare names, which tell their database only directly below root.
	namesOnly := code.At(1).Is("child") && code.At(2).Is("nodes")
	l.namesDatabases = namesOnly && len(path.Path) == 1
	namesTop := len(path.Path) > 1 && !path.Path[1].Wild
	counts := code.At(0).Is("count") && path.End > 0
	overlaps := catalog.NarrowOverlaps(path.Path)
	if counts && code.At(1).Is("nodes") && len(path.Path) > 1 && path.Path[1] == sqltext.AnyDepth {
		// COUNT NODES takes a node for each path below it, so the two parts of a ** would both count it.
		overlaps = len(path.Path) > 2
		path.Path = slices.Insert(slices.Clone(path.Path), 1, sqltext.AnyNode)
	}
	refusable := namesTop || path.Unclear || (namesOnly && !l.namesDatabases) || (counts && overlaps)
	unpaged, offset, limit := withoutPaging(sql, code)
	if !catalog.MayMatchHidden(path.Path) || (!refusable && !counts && unpaged == sql) {
		return sql, l, nil
	}

	hidden, err := s.catalog.Hidden(ctx, path.Path)
	switch {
	case err != nil || !hidden.Exist():
		return sql, l, err
	case refusable && hidden.MatchedBy(l.pattern, append(slices.Clone(l.pattern), sqltext.AnyDepth)):
		return "", l, catalog.ErrHidden
	case counts:
		l.hiddenCount, err = s.catalog.CountHidden(ctx, sql[:path.Start], path.Path, sql[path.End:])
		return sql, l, err
	}
	l.paged, l.offset, l.limit = true, offset, limit
	return unpaged, l, nil
}

// listedPath returns a statement's path. If it has none, that is what the server takes in its place.
func listedPath(d sqltext.Dialect, sql string, code sqltext.Tokens) outline.RootPath {
	if reach := outline.ReachOf(d, sql); len(reach.Others) > 0 {
		return reach.Others[0]
	}
	if code.At(1).Is("child") {
		return outline.RootPath{Path: catalog.Everything()[:1]}
	}
	path := outline.RootPath{Path: catalog.Everything()}
	if i := slices.IndexFunc(code, func(t sqltext.Token) bool {
		return t.Is("timeseries", "devices", "databases", "group")
	}); i >= 0 {
		path.Start, path.End = code[i].End(), code[i].End()
	}
	return path
}

// withoutPaging takes the LIMIT and the OFFSET off the end of a statement.
func withoutPaging(sql string, code sqltext.Tokens) (unpaged string, offset, limit int) {
	unpaged, limit = sql, math.MaxInt
	for n := len(code); code.At(n-2).Is("limit", "offset"); n -= 2 {
		number, err := strconv.Atoi(code[n-1].Text)
		if err != nil {
			break
		}
		if code[n-2].Is("limit") {
			limit = number
		} else {
			offset = number
		}
		unpaged = sql[:code[n-2].Start]
	}
	return unpaged, offset, limit
}

// eachBlock calls visit for what is left of each block of a result.
func (l listing) eachBlock(rows *iotdb.Rows, visit func(*iotdb.Block) error) error {
	if !l.hides {
		return rows.EachBlock(visit)
	}
	database := slices.IndexFunc(rows.Names, func(name string) bool { return strings.EqualFold(name, "database") })
	visible := 0
	err := rows.EachBlock(func(block *iotdb.Block) error {
		if l.paged && visible-l.offset >= l.limit {
			return errEnough
		}
		block = block.Take(column.RowsWhere(block.Len, func(row int) bool {
			if l.isHidden(block, 0, row) || l.isHidden(block, database, row) {
				return false
			}
			visible++
			return !l.paged || (visible > l.offset && visible-l.offset <= l.limit)
		}))
		l.subtractHidden(block)
		return visit(block)
	})
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}

var errEnough = errors.New("the limit is reached")

func (l listing) isHidden(block *iotdb.Block, col, row int) bool {
	if col < 0 || col >= len(block.Columns) || !catalog.MayMatchHidden(l.pattern) {
		return false
	}
	text := block.Columns[col].Text(row)
	if l.namesDatabases && catalog.IsHiddenDatabase(text) {
		return true
	}
	if !strings.HasPrefix(text, "root.__") {
		return false
	}
	top, _, _ := strings.Cut(strings.TrimPrefix(text, "root."), ".")
	return catalog.IsHiddenDatabase(top)
}

// subtractHidden corrects a total. A count by level is one only at level 0: other levels give the hidden databases
// rows of their own.
func (l listing) subtractHidden(block *iotdb.Block) {
	if l.hiddenCount == 0 || block.Len != 1 || (len(block.Columns) > 1 && block.Columns[0].Text(0) != "root") {
		return
	}
	if total := &block.Columns[len(block.Columns)-1]; total.Type == column.Int32 {
		total.Int32s[0] -= int32(l.hiddenCount)
	} else {
		total.Int64s[0] -= int64(l.hiddenCount)
	}
}
