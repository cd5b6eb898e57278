package fetch

import (
	"crypto/sha256"
	"fmt"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// Fetcher reads batches for one query. Its methods may run side by side.
type Fetcher struct {
	Reader *limits.Reader
	Log    *frames.Log
	// Cache is nil when nothing may be reused.
	Cache *Cache
	// CacheScope keeps apart the queries that read the same series over different times.
	CacheScope string
	// Counter says how to work out rises.
	Counter aggregate.Counter
	// Percentiles and MaxStates are as in aggregate.Buckets.
	Percentiles []float64
	MaxStates   int
	// MergesDevices says that the devices are not series of the result, so there may be more of them.
	MergesDevices bool
	// DryRun logs the statements that read points, and does not run them.
	DryRun bool
}

func (f Fetcher) ticks(millis int64) int64 { return query.Ticks(millis, f.Reader.Traits.Tick) }

func (f Fetcher) millis(ticks int64) int64 { return query.Millis(ticks, f.Reader.Traits.Tick) }

// statement logs sql, whose result has width columns, and makes it ready to run.
func (f Fetcher) statement(b *Batch, sql string, width int) iotdb.Statement {
	f.Log.AddStatement(sql)
	return iotdb.Statement{SQL: sql, Model: b.Model, Database: b.Database, Width: width}
}

// withFallback is iotdb.Client.WithFallback for statements that read a batch.
func (f Fetcher) withFallback(b *Batch, form string, fast, plain func() error) error {
	subject := sha256.Sum256(fmt.Append(nil, b.From, b.Fields, b.Conditions))
	return f.Reader.Client.WithFallback(iotdb.Optimization{Form: form, Subject: string(subject[:])}, fast, plain)
}
