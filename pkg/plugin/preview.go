package plugin

import (
	"context"
	"encoding/json"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/engine"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

type previewRequest struct {
	Query         json.RawMessage `json:"query"`
	From          int64           `json:"from"`
	To            int64           `json:"to"`
	IntervalMs    float64         `json:"intervalMs"`
	MaxDataPoints float64         `json:"maxDataPoints"`
}

func (d *DataSource) parse(request previewRequest) (query.Query, error) {
	return query.Parse(backend.DataQuery{
		JSON:          request.Query,
		TimeRange:     backend.TimeRange{From: time.UnixMilli(request.From), To: time.UnixMilli(request.To)},
		Interval:      time.Duration(request.IntervalMs) * time.Millisecond,
		MaxDataPoints: int64(request.MaxDataPoints),
	}, d.queryContext())
}

func (d *DataSource) preview(ctx context.Context, request previewRequest) (engine.Preview, error) {
	q, err := d.parse(request)
	if err != nil {
		return engine.Preview{}, err
	}
	return d.engine.Preview(ctx, q)
}

type appliedSignals struct {
	Entries []query.SignalEntry `json:"entries"`
}

func (d *DataSource) appliedSignals(ctx context.Context, request previewRequest) (appliedSignals, error) {
	q, err := d.parse(request)
	if err != nil {
		return appliedSignals{}, err
	}
	entries, err := d.engine.AppliedSignals(ctx, q)
	return appliedSignals{append([]query.SignalEntry{}, entries...)}, err
}
