package source

import (
	"iter"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
)

// BatchSize bounds the devices, and the fields, that one statement names.
const BatchSize = 200

// Batch is what one statement reads: the same fields of some devices.
type Batch struct {
	Traits   iotdb.Traits
	Model    iotdb.Model
	Database string
	// From holds device paths, or one table, as SQL.
	From []string
	// Devices holds the tree model's devices, in the order of From. A table's devices are known only from its rows.
	Devices []string
	// Only, if set, holds the devices of a table that are wanted. Each may have the first of Keys only.
	Only []string
	// Time is a table's time column. Empty means time.
	Time string
	// Keys are the table's columns that tell series apart, and Fields those that are read. Both are SQL.
	Keys, Fields []string
	// Types has an entry for each field.
	Types []column.Type

	// MayMixDevices says that Keys lack some of a table's tags, so one series can hold the points of several devices.
	MayMixDevices bool
	// ExactLastCache says that SELECT LAST gives the values that any other read gives.
	ExactLastCache bool

	Conditions []filter.Condition
	// OnDevices holds those of a table's Conditions that name neither a field nor the time.
	OnDevices []filter.Condition
	// OnValues says that a condition may look at more than the device.
	OnValues bool
	// OnRows says that a table's condition names a field or the time.
	OnRows bool
}

// SeriesID names one series of a batch.
type SeriesID struct {
	// Device is a path, or the column.RowKey of a table's key columns.
	Device string
	// Field is an index into the batch's Fields.
	Field int
}

// PicksPoints reports whether some points of a series can pass the conditions while others fail.
func (b *Batch) PicksPoints() bool { return b.OnRows || (b.Model == iotdb.Tree && b.OnValues) }

// AllPoints returns the batch without the conditions that pick points.
func (b *Batch) AllPoints() *Batch {
	all := *b
	all.Conditions, all.OnValues, all.OnRows = b.OnDevices, false, false
	return &all
}

// WithFields returns a batch of other fields of the same devices, without the conditions that pick points.
func (b *Batch) WithFields(fields []string, types []column.Type) *Batch {
	other := b.AllPoints()
	other.Fields, other.Types = fields, types
	other.ExactLastCache = b.ExactLastCache && slices.Equal(fields, b.Fields)
	return other
}

// OnlyFields returns a batch of some of the fields, by their indexes.
func (b *Batch) OnlyFields(fields ...int) *Batch {
	narrow := *b
	narrow.Fields, narrow.Types = column.Pick(b.Fields, fields), column.Pick(b.Types, fields)
	return &narrow
}

// OnlyDevices returns batches that read just these devices.
func (b *Batch) OnlyDevices(devices []string) (batches []*Batch) {
	for some := range slices.Chunk(devices, BatchSize) {
		narrow := *b
		if b.Model == iotdb.Table {
			narrow.Only = some
		} else {
			narrow.Devices, narrow.From = some, make([]string, len(some))
			for i, device := range some {
				narrow.From[i] = b.From[slices.Index(b.Devices, device)]
			}
		}
		batches = append(batches, &narrow)
	}
	return batches
}

// FieldBatch is a batch that has just one field of another.
type FieldBatch struct {
	*Batch
	Field int
}

// OnlySeries returns batches that read just these series.
func (b *Batch) OnlySeries(ids []SeriesID) (batches []FieldBatch) {
	for field := range b.Fields {
		ofField := slices.DeleteFunc(slices.Clone(ids), func(id SeriesID) bool { return id.Field != field })
		for _, batch := range b.OnlyFields(field).OnlyDevices(DevicesOf(slices.Values(ofField))) {
			batches = append(batches, FieldBatch{batch, field})
		}
	}
	return batches
}

// DevicesOf lists the devices of some series once each, in order.
func DevicesOf(ids iter.Seq[SeriesID]) (devices []string) {
	for id := range ids {
		devices = append(devices, id.Device)
	}
	slices.Sort(devices)
	return slices.Compact(devices)
}
