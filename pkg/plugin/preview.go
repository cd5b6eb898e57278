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

func (d *DataSource) preview(ctx context.Context, request previewRequest) (engine.Preview, error) {
	q, err := query.Parse(backend.DataQuery{
		JSON:          request.Query,
		TimeRange:     backend.TimeRange{From: time.UnixMilli(request.From), To: time.UnixMilli(request.To)},
		Interval:      time.Duration(request.IntervalMs) * time.Millisecond,
		MaxDataPoints: int64(request.MaxDataPoints),
	}, d.queryContext())
	if err != nil {
		return engine.Preview{}, err
	}
	return d.engine.Preview(ctx, q)
}
