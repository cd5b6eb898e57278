package engine

import (
	"context"

	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/sqltext"
)

func runSQL(ctx context.Context, reader *read.Reader, q query.Query) ([]*frames.Frame, error) {
	sql, err := sqltext.CheckRead(reader.Traits.Dialect(q.Model), q.SQL)
	if err != nil {
		return nil, err
	}
	result, err := reader.All(ctx, iotdb.Statement{SQL: sql, Model: q.Model, Database: q.Database, Zone: q.Zone.String()})
	if err != nil {
		return nil, err
	}
	clock := frames.Clock{Tick: reader.Traits.Tick, Zone: q.Zone}
	frame := frames.Typed(data.FrameTypeTable)
	if result.HasTime {
		frame.Fields = append(frame.Fields, clock.TimeField("Time", result.Times))
	}
	for i, name := range result.Names {
		frame.Fields = append(frame.Fields, clock.Field(name, result.Columns[i]))
	}
	return frames.Annotate([]*frames.Frame{frame}, sql), nil
}
