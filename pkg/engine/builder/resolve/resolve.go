package resolve

import (
	"context"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/catalog"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/series"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/signals"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Schema is what a resolver asks of a catalog.
type Schema interface {
	MatchIf(ctx context.Context, pattern sqltext.Path, limit int, keep func(catalog.Series) bool) ([]catalog.Series, error)
	MatchTogether(ctx context.Context, patterns []sqltext.Path) (map[string][]catalog.Series, error)
	Describe(ctx context.Context, database, name string) (catalog.Table, error)
	NodeLookup(ctx context.Context) func(sqltext.Path) (bool, error)
	RefuseHidden(ctx context.Context, statement iotdb.Statement) error
}

// Resolver looks up the series of one query. It does so afresh each time, so a new series shows at once.
type Resolver struct {
	query   query.Query
	scope   interpolate.Scope
	traits  iotdb.Traits
	catalog Schema
	log     *frames.Log
	// Rules say how series were recorded. Applied, if set, is told of each that bears on one.
	Rules   signals.Rules
	Applied func(query.SignalEntry)
	// Source lists the devices of tables, for partners and constants.
	Source source.Source
}

// New returns a resolver that writes its notices to log.
func New(schema Schema, traits iotdb.Traits, q query.Query, log *frames.Log) Resolver {
	return Resolver{
		query: q, scope: interpolate.NewScope(q, traits), traits: traits, catalog: schema, log: log,
	}
}

// Batch is a batch to fetch, and the result series that its series feed.
type Batch struct {
	source.Batch
	// Series returns the result series, without points, that one series of the batch feeds.
	Series func(source.SeriesID) series.Series
	// NameOf returns the name of a field.
	NameOf func(field int) string
	// Recordings has, for each field, what the data source's signals say of it.
	Recordings []query.Recording
	// Signals has an entry for each of the layout's.
	Signals []Signal
	// Table is nil in the tree model.
	Table *Table
}

// DeviceName names one of the batch's devices, for a message.
func (b *Batch) DeviceName(device string) string {
	if b.Table == nil {
		return device
	}
	return tagValues(device)
}

// Layout is what a read mode asks of its batches.
type Layout struct {
	// ByKind keeps numbers, booleans and the rest apart, as they take different functions.
	ByKind bool
	// ByDevice keeps a table's devices apart in the batch even where they are pooled.
	ByDevice bool
	// Pool gives one result series to the devices that share a level, or the tags of splitBy.
	Pool bool
	// Signals names what is needed of each device, whether or not it is selected.
	Signals []plan.Signal
	// WholeDevices keeps all series of a device in one batch.
	WholeDevices bool
	// FirstOfDevice keeps one series of each device, where the series only pick the devices.
	FirstOfDevice bool
	// OnePartner says that all series of a device must have the same partners.
	OnePartner bool
	// Only, if not nil, holds the BaseKey of each series that is wanted, or of its group.
	Only map[string]bool
}

// kind sorts types into those that take the same functions.
func (l Layout) kind(t column.Type) column.Type {
	switch {
	case !l.ByKind || t.Numeric():
		return column.Double
	case t == column.Boolean:
		return t
	default:
		return column.Text
	}
}

// Batches returns all series of the query.
func (r Resolver) Batches(ctx context.Context, layout Layout) ([]*Batch, error) {
	if r.query.Model == iotdb.Table {
		return r.tableBatches(ctx, layout)
	}
	return r.treeBatches(ctx, layout)
}

// Idle says which of a table's devices without points are wanted.
type Idle int

// The choices.
const (
	// UnlessPicked gives none under a condition on rows, and EvenIfPicked does. With both, one device stands for all of a
	// series that no tag splits.
	UnlessPicked Idle = iota
	EvenIfPicked
	EachDevice
)

// IdleDevices lists a table's devices with or without points, as far as the schema tells which pass the conditions.
func (b *Batch) IdleDevices(ctx context.Context, from source.Source, wanted Idle) ([]string, error) {
	switch {
	case b.Table == nil:
		return nil, nil
	case len(b.Table.keys) == 0 || (len(b.Table.tags) == 0 && wanted != EachDevice):
		return []string{""}, nil // All devices feed one series for each field, which exists even without rows.
	case b.Table.mixesTagsAndFields || (b.OnRows && wanted == UnlessPicked):
		return nil, nil
	}
	return from.Devices(ctx, &b.Batch)
}

// ownFilters returns the query's filters with the variables in their keys put
// in. It leaves out those that match everything, so that they pick no points.
func (r Resolver) ownFilters() ([]query.Filter, error) {
	filters := slices.DeleteFunc(slices.Clone(r.query.Builder.Filters), r.scope.KeepsEverything)
	for i := range filters {
		var err error
		if filters[i].Key, err = r.scope.Value(filters[i].Key); err != nil {
			return nil, err
		}
	}
	return filters, nil
}

func (r Resolver) recordingOf(series sqltext.Path) (query.Recording, error) {
	return r.Rules.Of(r.query.Model, series, r.Applied)
}

func (r Resolver) ignoreFilter(key string) {
	r.log.AddNotice(frames.Info(messages.DashboardFilterIgnored.With(key)))
}
