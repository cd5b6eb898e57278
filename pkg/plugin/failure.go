package plugin

import (
	"context"
	"errors"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/messages"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// failedResponse gives a panel the error's code in a frame without fields, since Grafana passes on only an error's
// text. The frontend takes that frame out. Rules and expressions do not go through the frontend, so they get none.
func failedResponse(ctx context.Context, err error, purpose query.Purpose) backend.DataResponse {
	status, source := classify(ctx, err)
	response := backend.DataResponse{Error: err, Status: status, ErrorSource: source}
	if code := messages.CodeOf(err); code != nil && purpose == query.Panel {
		meta := &data.FrameMeta{Custom: map[string]any{"errorCode": code}}
		response.Frames = data.Frames{data.NewFrame("").SetMeta(meta)}
	}
	return response
}

// classify says whose fault an error is. To Grafana, a mistake in the query is
// downstream like the server's own failures. No error is a 401, which would
// sign the viewer out of Grafana.
func classify(ctx context.Context, err error) (backend.Status, backend.ErrorSource) {
	if fault, ok := errors.AsType[*limits.Panic](err); ok {
		backend.Logger.FromContext(ctx).Error("A query panicked", "error", fault.Value, "stack", fault.Stack)
		return backend.StatusInternal, backend.ErrorSourcePlugin
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return backend.StatusTimeout, backend.ErrorSourceDownstream
	}
	switch iotdb.KindOf(err) {
	case iotdb.Unreachable, iotdb.NotIoTDB, iotdb.TLS, iotdb.Login, iotdb.Unavailable, iotdb.Corrupt:
		return backend.StatusBadGateway, backend.ErrorSourceDownstream
	case iotdb.Permission:
		return backend.StatusForbidden, backend.ErrorSourceDownstream
	default:
		return backend.StatusBadRequest, backend.ErrorSourceDownstream
	}
}
