package fetch

import (
	"iter"
	"slices"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/column"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
)

// BatchSize bounds the devices, and the fields, that one statement names.
const BatchSize = 200

// Batch is what one statement reads: the same fields of some devices.
//
// Every result has one layout. The keys come first: the Device column of a tree
// batch with several devices, or a table's Keys. In the table model the time
// follows, where there is one. Then come each field's columns.
type Batch struct {
	Traits   iotdb.Traits
	Model    iotdb.Model
	Database string
	// From holds device paths, or one table.
	From []string
	// Devices holds the tree model's devices, in the order of From. A table's devices are known only from its rows.
	Devices []string
	// Time is a table's time column. Empty means time.
	Time string
	// Keys are the table's columns that tell series apart.
	Keys   []string
	Fields []string
	// Types has an entry for each field.
	Types []column.Type

	// ExactLastCache says that SELECT LAST gives the values that any other read gives.
	ExactLastCache bool

	// Conditions each stand in their own parentheses, so none can widen the time range.
	Conditions []string
	// OnDevices holds those of a table's Conditions that name neither a field nor the time.
	OnDevices []string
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

// allPoints returns the batch without the conditions that pick points.
func (b *Batch) allPoints() *Batch {
	all := *b
	all.Conditions, all.OnValues, all.OnRows = b.OnDevices, false, false
	return &all
}

// WithFields returns a batch of other fields of the same devices, without the conditions that pick points.
func (b *Batch) WithFields(fields []string, types []column.Type) *Batch {
	other := b.allPoints()
	other.Fields, other.Types, other.ExactLastCache = fields, types, false
	return other
}

// OnlyDevices returns batches that read just these devices. A table's keys may be of the first key columns only.
func (b *Batch) OnlyDevices(devices []string) (batches []*Batch) {
	for some := range slices.Chunk(devices, BatchSize) {
		narrow := *b
		if b.Model == iotdb.Table {
			chosen := isOneOf(b.Keys, some)
			narrow.Conditions = slices.Concat(b.Conditions, chosen)
			narrow.OnDevices = slices.Concat(b.OnDevices, chosen)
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

// only returns batches that read one field of just these devices.
func (b *Batch) only(field int, devices []string) []*Batch {
	narrow := *b
	narrow.Fields, narrow.Types = b.Fields[field:field+1], b.Types[field:field+1]
	return narrow.OnlyDevices(devices)
}

// DevicesOf lists the devices of some series once each, in order.
func DevicesOf(ids iter.Seq[SeriesID]) (devices []string) {
	for id := range ids {
		devices = append(devices, id.Device)
	}
	slices.Sort(devices)
	return slices.Compact(devices)
}

// keyCount returns the number of key columns in a result.
func (b *Batch) keyCount() int {
	if b.byDevice() {
		return 1
	}
	return len(b.Keys)
}

// byDevice reports whether statements need ALIGN BY DEVICE. Without it, a condition must hold
// on all devices at once, and unequal times fill the result with nulls.
func (b *Batch) byDevice() bool { return b.Model == iotdb.Tree && len(b.From) > 1 }
