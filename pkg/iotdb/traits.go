package iotdb

import (
	"time"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

// Model is one of IoTDB's two data models.
type Model string

// The data models.
const (
	Tree  Model = "tree"
	Table Model = "table"
)

// Traits is all that differs between servers. Other packages ask it what a
// server can do, and never compare versions.
type Traits struct {
	// Version is the server's own version string.
	Version string
	// Tick is the unit of the server's timestamps: a ms, a µs or a ns.
	Tick time.Duration
	// TreeDialect holds the lexical rules of the tree model.
	TreeDialect sqltext.Dialect

	// TableModel is set from 2.0 on.
	TableModel bool
	// PrefixPaths is set on 0.12, where a path covers all below it.
	PrefixPaths bool
	// PagedSchema says that a SHOW statement without a LIMIT gets one from the
	// server, which on 0.13.1 is 10,000 rows.
	PagedSchema bool
	// SchemaSearch says that SHOW TIMESERIES and SHOW DEVICES take CONTAINS.
	SchemaSearch bool
	// ExtremeTimes says that min_by and max_by exist, and that buckets over
	// them can be left to the server.
	ExtremeTimes bool
	// BoundedLast says that SELECT LAST takes an upper time bound.
	BoundedLast bool
	// AcrossDevices says that ALIGN BY DEVICE reads just the devices it names,
	// takes a condition on a measurement that some of them lack, also in an
	// aggregate, and can order all their rows by time.
	AcrossDevices bool
	// OpenRanges says that a read needs no lower time bound. On 1.0 it does.
	OpenRanges bool
}

// Dialect returns the lexical rules of a model on this server.
func (t Traits) Dialect(model Model) sqltext.Dialect {
	if model == Table {
		return sqltext.Table
	}
	return t.TreeDialect
}
