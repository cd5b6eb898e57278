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
	// SchemaSearch says that SHOW TIMESERIES and SHOW DEVICES take CONTAINS.
	SchemaSearch bool
	// SchemaPrivilege says that listing series takes a privilege of its own, READ_SCHEMA.
	SchemaPrivilege bool
	// ListNodes is the statement that lists a cluster's nodes, if there is one.
	ListNodes string
	// ExtremeTimes says that min_by and max_by exist.
	ExtremeTimes bool
	// Variance says that var_pop exists.
	Variance bool
	// BoundedLast says that SELECT LAST takes an upper time bound.
	BoundedLast bool
	// BatchesDevices says that ALIGN BY DEVICE reads only the devices that it names, and can order their rows by time.
	BatchesDevices bool
	// AggregatesUnderCondition says that the tree model's aggregates are right under a condition on values.
	AggregatesUnderCondition bool

	// PrefixPaths says that a path also matches everything below it, as on 0.12.
	PrefixPaths bool
	// PagedSchema says that the server limits a SHOW statement that has no LIMIT. On 0.13.1 it gives 10,000 rows.
	PagedSchema bool
	// GroupByLosesLatePoints says that GROUP BY time can miss points that were written out of order.
	GroupByLosesLatePoints bool
	// GroupByIsUnproven says that this is not known either way, so buckets are checked against a count.
	GroupByIsUnproven bool
	// DropsPartialBucket says that GROUP BY time leaves out a last bucket that the range's end cuts.
	DropsPartialBucket bool
	// MonthsIgnoreZone says that GROUP BY months may not keep to the session's zone. On 0.12 it can also loop forever.
	MonthsIgnoreZone bool
	// RefusesUnknownMeasurement says that a condition fails on a device that lacks its measurement.
	// Later releases find the condition false.
	RefusesUnknownMeasurement bool
	// NeedsLowerBound says that a read fails without a lower time bound, as on 1.0.
	NeedsLowerBound bool
	// OpenEndIsQuicker says that a read takes longer the further its end lies, even without points there, unless it has none.
	OpenEndIsQuicker bool
}

// Dialect returns the lexical rules of a model on this server.
func (t Traits) Dialect(model Model) sqltext.Dialect {
	if model == Table {
		return sqltext.Table
	}
	return t.TreeDialect
}

// Models lists the server's data models.
func (t Traits) Models() []Model {
	if t.TableModel {
		return []Model{Tree, Table}
	}
	return []Model{Tree}
}
