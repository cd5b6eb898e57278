package fetch

import (
	"context"
	"crypto/sha256"
	"fmt"
	"math"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/calendar"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/filter"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// Server reads batches for one query.
type Server struct {
	reader *limits.Reader
	log    *frames.Log
	// read runs a statement. On a retry it calls consume again from the start.
	read func(ctx context.Context, statement iotdb.Statement, consume func(*iotdb.Rows) error) error
}

// New returns a source that writes its statements and notices to log.
func New(reader *limits.Reader, log *frames.Log) Server {
	return Server{reader: reader, log: log, read: reader.Client.Read}
}

func (s Server) ticks(millis int64) int64 { return query.Ticks(millis, s.reader.Traits.Tick) }

func (s Server) millis(ticks int64) int64 { return query.Millis(ticks, s.reader.Traits.Tick) }

// endless, as the end of a range or a span, sets no bound.
const endless = math.MaxInt64

// span is a range of the server's timestamps that includes both ends.
type span struct{ First, Last int64 }

func (s Server) spanOf(r calendar.Range) span {
	within := span{First: s.ticks(r.From), Last: s.ticks(r.End) - 1}
	if r.From == calendar.Unbounded {
		within.First = calendar.Unbounded
	}
	if r.End == endless {
		within.Last = endless
	}
	return within
}

// run logs and runs sql, whose result has width columns.
func (s Server) run(ctx context.Context, b *source.Batch, sql string, width int, consume func(*iotdb.Rows) error) error {
	s.log.AddStatement(sql)
	return s.read(ctx, iotdb.Statement{SQL: sql, Model: b.Model, Database: b.Database, Width: width}, consume)
}

// withFallback is iotdb.Client.WithFallback for statements that read a batch.
func (s Server) withFallback(b *source.Batch, form string, fast, plain func() error) error {
	subject := sha256.Sum256(fmt.Append(nil, b.From, b.Fields, filter.Join(b.Conditions)))
	return s.reader.Client.WithFallback(iotdb.Optimization{Form: form, Subject: string(subject[:])}, fast, plain)
}
