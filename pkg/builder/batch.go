package builder

import (
	"cmp"
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/compile"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/expand"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
)

// batchSize bounds the devices, and the fields, that one statement names.
const batchSize = 200

// batch is the same fields of some devices, which one statement can read. A
// device is known by a key: its path, or its values in the source's key columns.
type batch struct {
	compile.Source
	// devices holds the keys of the tree model's devices, in the order of
	// From. A table's devices are known only from its rows.
	devices []string
	// line says which line of the answer a field of a device feeds.
	line func(device string, field int) line
	// only returns batches that read one field of just these devices.
	only func(field int, devices []string) ([]*batch, error)
	// mergesAll says that all of a table's devices feed one line for each field, which exists even without rows.
	mergesAll bool
	// idle lists the devices that should be in the answer even without points.
	idle func(context.Context) ([]string, error)
}

// allPoints returns the batch without the conditions that pick points. Only its statements are of use.
func (b *batch) allPoints() *batch { return &batch{Source: b.AllPoints(), devices: b.devices} }

// pick names one series of a batch.
type pick struct {
	device string
	field  int
}

// line is one series of the answer. Values.Type is set from the start.
type line struct {
	frames.Series
	// key is the same for all devices that feed the line.
	key  string
	rank rank
}

// rank orders the answer: by pattern, then by path or tags, then by column.
type rank struct {
	pattern int
	names   []string
	column  int
}

func (r rank) compare(other rank) int {
	return cmp.Or(r.pattern-other.pattern, slices.Compare(r.names, other.names), r.column-other.column)
}

// layout is what a way of reading asks of its batches.
type layout struct {
	// byKind keeps numbers, booleans and the rest apart, as they take different functions.
	byKind bool
	// byDevice keeps a table's devices apart even where splitBy merges them.
	byDevice bool
	// combine applies the tree model's level.
	combine bool
	// drawsPoints says that a line joins the points themselves, which misleads where they are of several devices.
	drawsPoints bool
}

// kind sorts types into those that take the same functions.
func (l layout) kind(t column.Type) column.Type {
	switch {
	case !l.byKind || t.Numeric():
		return column.Double
	case t == column.Boolean:
		return t
	default:
		return column.Text
	}
}

func (j *job) batches(ctx context.Context, l layout) ([]*batch, error) {
	if j.q.Model == iotdb.Table {
		return j.tableBatches(ctx, l)
	}
	return j.treeBatches(ctx, l)
}

// eachBatch gathers the lines that each batch of a layout gives.
func (j *job) eachBatch(ctx context.Context, l layout, lines func(context.Context, *batch) ([]line, error)) ([]line, error) {
	batches, err := j.batches(ctx, l)
	if err != nil {
		return nil, err
	}
	parts, err := read.Together(ctx, batches, lines)
	return slices.Concat(parts...), err
}

// conditions starts a source's conditions with the query's own.
func (j *job) conditions(scope expand.Scope) ([]string, error) {
	where, err := scope.Condition(j.q.Builder.Where)
	if where == "" || err != nil {
		return nil, err
	}
	return []string{"(" + where + ")"}, nil
}

// ownFilters returns the query's filters with the variables in their keys put
// in. It leaves out those that match everything, so that they pick no points.
func (j *job) ownFilters() (filters []query.Filter, err error) {
	filters = slices.DeleteFunc(slices.Clone(j.q.Builder.Filters), j.scope.KeepsEverything)
	for i := 0; i < len(filters) && err == nil; i++ {
		filters[i].Key, err = j.scope.Value(filters[i].Key)
	}
	return filters, err
}

func (j *job) ignoreFilter(key string) {
	j.notice(frames.Info("The dashboard's filter on %q is ignored: this query has no such key.", key))
}
