package plugin

import (
	"context"
	"strings"
	"time"

	"github.com/grafana/grafana-plugin-sdk-go/backend"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/live"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

var _ backend.StreamHandler = (*DataSource)(nil)

// SubscribeStream is the only check that Grafana makes of a viewer who joins a channel.
func (d *DataSource) SubscribeStream(
	ctx context.Context, request *backend.SubscribeStreamRequest,
) (*backend.SubscribeStreamResponse, error) {
	status := backend.SubscribeStreamStatusOK
	if !strings.HasPrefix(request.Path, live.Prefix) {
		status = backend.SubscribeStreamStatusNotFound
	} else if _, err := d.tailQuery(request.Path, request.Data); err != nil {
		// The result has no room for a reason.
		backend.Logger.FromContext(ctx).Info("Refused a live channel", "reason", err)
		status = backend.SubscribeStreamStatusPermissionDenied
	}
	return &backend.SubscribeStreamResponse{Status: status}, nil
}

// PublishStream refuses everyone: tails only read.
func (d *DataSource) PublishStream(context.Context, *backend.PublishStreamRequest) (*backend.PublishStreamResponse, error) {
	return &backend.PublishStreamResponse{Status: backend.PublishStreamStatusPermissionDenied}, nil
}

// RunStream polls for all viewers of a channel. Grafana ends ctx when the last one has left.
func (d *DataSource) RunStream(
	ctx context.Context, request *backend.RunStreamRequest, sender *backend.StreamSender,
) (err error) {
	defer limits.Recover(&err)
	q, err := d.tailQuery(request.Path, request.Data)
	if err != nil {
		return err
	}
	polling, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	defer context.AfterFunc(d.lifetime, func() { stop(messages.SettingsChanged) })()
	if err := live.Tail(polling, d.engine, q, sender.SendBytes); ctx.Err() == nil {
		return err
	}
	return nil
}

func (d *DataSource) tailQuery(path string, data []byte) (query.Query, error) {
	if d.settingsError != nil {
		return query.Query{}, d.settingsError
	}
	canonical, err := live.Verify(path, data)
	if err != nil {
		return query.Query{}, err
	}
	now := time.Now()
	q, err := query.Parse(backend.DataQuery{JSON: canonical, TimeRange: backend.TimeRange{From: now, To: now}},
		d.queryContext())
	if err != nil {
		return query.Query{}, err
	}
	return q, live.Check(q)
}
