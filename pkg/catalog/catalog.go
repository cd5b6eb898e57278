package catalog

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
)

// Source runs a read. On a retry it calls consume again from the start.
type Source interface {
	Read(ctx context.Context, statement iotdb.Statement, consume func(*iotdb.Rows) error) error
	WithFallback(optimization iotdb.Optimization, fast, plain func() error) error
}

// Catalog reads the schema of one server.
type Catalog struct {
	source Source
	traits iotdb.Traits
}

// New returns a catalog whose reads queue with those of panels.
func New(source Source, traits iotdb.Traits) Catalog { return Catalog{source, traits} }

// NewInteractive returns a catalog for the editors, whose reads do not queue behind panels.
func NewInteractive(source Source, traits iotdb.Traits) Catalog {
	return New(interactive{source}, traits)
}

type interactive struct{ Source }

func (i interactive) Read(ctx context.Context, statement iotdb.Statement, consume func(*iotdb.Rows) error) error {
	statement.Interactive = true
	return i.Source.Read(ctx, statement, consume)
}

// row is one row of a result. It is valid only while it is being picked from.
type row struct {
	names []string
	block *iotdb.Block
	index int
	// number counts the rows before this one in the whole result.
	number int
}

// at returns the text of the i-th value column.
func (r row) at(i int) string {
	if i < 0 || i >= len(r.block.Columns) {
		return ""
	}
	return r.block.Columns[i].Text(r.index)
}

// text returns a column by name. Versions differ in the names' letter case,
// and a column that this version lacks is empty.
func (r row) text(name string) string {
	return r.at(slices.IndexFunc(r.names, func(candidate string) bool { return strings.EqualFold(candidate, name) }))
}

// collect returns what pick keeps of a statement's rows, and stops reading once it has limit of them.
func collect[T any](
	ctx context.Context, source Source, statement iotdb.Statement, limit int, pick func(row) (T, bool, error),
) ([]T, error) {
	if statement.Model == iotdb.Table {
		if err := refuseHiddenTables(ctx, source, statement); err != nil {
			return nil, err
		}
	}
	var items []T
	err := source.Read(ctx, statement, func(rows *iotdb.Rows) error {
		items = items[:0]
		for number := 0; len(items) < limit; {
			block, err := rows.Next()
			if errors.Is(err, io.EOF) {
				return nil
			}
			if err != nil {
				return err
			}
			for i := 0; i < block.Len && len(items) < limit; i++ {
				item, keep, err := pick(row{rows.Names, block, i, number})
				number++
				if err != nil {
					return err
				}
				if keep {
					items = append(items, item)
				}
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return items, nil
}

func treeStatement(sql string) iotdb.Statement { return iotdb.Statement{SQL: sql, Model: iotdb.Tree} }
