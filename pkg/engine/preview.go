package engine

import (
	"context"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/tosql"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// Preview is the SQL behind a builder query.
type Preview struct {
	// Statements is what a first read would send.
	Statements []string `json:"statements"`
	// SQL is the same query for the SQL editor. Where there is none, Reason says why.
	SQL        string         `json:"sql"`
	Reason     string         `json:"reason,omitempty"`
	ReasonCode *messages.Code `json:"reasonCode,omitempty"`
	// Differences say how the result of SQL differs from the builder's.
	Differences     []string         `json:"differences,omitempty"`
	DifferenceCodes []*messages.Code `json:"differenceCodes,omitempty"`
}

// Preview looks up a builder query's series, and reads none of their points.
func (e *Engine) Preview(ctx context.Context, q query.Query) (Preview, error) {
	preview := Preview{Statements: []string{}}
	if q.Kind != query.KindBuilder || q.Unfinished() {
		return preview, nil
	}
	return withLimits(ctx, e, q, func(ctx context.Context, reader *limits.Reader, q query.Query) (Preview, error) {
		if _, err := shiftRange(reader, &q); err != nil {
			return preview, err
		}
		if err := applyGroupBy(ctx, reader, &q); err != nil {
			return preview, err
		}
		statements, err := e.builder.Preview(ctx, reader, q)
		if err != nil {
			return preview, err
		}
		preview.Statements = append(preview.Statements, statements...)
		sql, differences, err := tosql.ToEditorSQL(ctx, reader.Client, reader.Traits, q)
		if err != nil {
			preview.Reason, preview.ReasonCode = err.Error(), messages.CodeOf(err)
			return preview, nil
		}
		preview.SQL = sql
		for _, difference := range differences {
			preview.Differences = append(preview.Differences, difference.Error())
			preview.DifferenceCodes = append(preview.DifferenceCodes, messages.CodeOf(difference))
		}
		return preview, nil
	})
}

// AppliedSignals returns the entries of the data source's signals that bear on a builder query's series.
func (e *Engine) AppliedSignals(ctx context.Context, q query.Query) ([]query.SignalEntry, error) {
	if q.Kind != query.KindBuilder || q.Unfinished() {
		return nil, nil
	}
	return withLimits(ctx, e, q, e.builder.AppliedSignals)
}
