package plugin

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"sync"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/data"

	"github.com/native-iotdb/native-iotdb-datasource/pkg/frames"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/limits"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/plugin/zerocopy"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
)

// QueryData runs a request's queries side by side. Each fails alone.
func (d *DataSource) QueryData(ctx context.Context, request *backend.QueryDataRequest) (*backend.QueryDataResponse, error) {
	defaults := d.queryContext()
	defaults.SkipCache = isOn(header(request, "X-Cache-Skip"))
	defaults.PanelType, defaults.Note = header(request, "X-Panel-Plugin-Id"), header(request, "X-Query-Group-Id")
	if isOn(header(request, "FromAlert")) {
		defaults.Purpose = query.Alert
	} else if isOn(header(request, "X-Grafana-From-Expr")) {
		defaults.Purpose = query.Expression
	}

	response := backend.NewQueryDataResponse()
	if d.settingsError != nil {
		for _, stored := range request.Queries {
			response.Responses[stored.RefID] = failedResponse(ctx, d.settingsError, defaults.Purpose)
		}
		return response, nil
	}
	ctx, results := d.engine.StartRequest(ctx, len(request.Queries))
	defer results.Close()

	responses := make([]backend.DataResponse, len(request.Queries))
	var running sync.WaitGroup
	for i, stored := range request.Queries {
		run := func() {
			sent, err := d.respond(ctx, stored, defaults, request.Format, results)
			responses[i].Frames = sent
			if err != nil {
				responses[i] = failedResponse(ctx, err, defaults.Purpose)
			}
		}
		if i < len(responses)-1 {
			running.Go(run)
		} else {
			run() // Growing one more goroutine's stack shows in a read of a few milliseconds.
		}
	}
	running.Wait()

	for i, stored := range request.Queries {
		response.Responses[stored.RefID] = responses[i]
	}
	return response, nil
}

func (d *DataSource) queryContext() query.Context {
	return query.Context{Database: d.settings.Database, Zone: d.settings.Zone, AllowJexl: d.settings.AllowJexl}
}

// header returns a header's value. Grafana puts "http_" before those that it forwards.
func header(request *backend.QueryDataRequest, name string) string {
	for key, value := range request.Headers {
		if strings.EqualFold(strings.TrimPrefix(key, "http_"), name) {
			return value
		}
	}
	return ""
}

func isOn(header string) bool { return header != "" && !strings.EqualFold(header, "false") }

func (d *DataSource) run(
	ctx context.Context, stored backend.DataQuery, defaults query.Context,
) (result []*frames.Frame, err error) {
	defer limits.Recover(&err)
	// A range travels as milliseconds. A fraction of one is left by an overflow in the SDK, which gives other years.
	if span := stored.TimeRange; span.From.Nanosecond()%1e6 != 0 || span.To.Nanosecond()%1e6 != 0 {
		return nil, query.ErrYears
	}
	q, err := query.Parse(stored, defaults)
	if err != nil {
		return nil, err
	}
	return d.engine.Run(ctx, q)
}

func (d *DataSource) respond(
	ctx context.Context, stored backend.DataQuery, defaults query.Context, format backend.DataFrameFormat,
	results *limits.Request,
) (sent data.Frames, err error) {
	defer limits.Recover(&err)
	result, err := d.run(ctx, stored, defaults)
	if err := cmp.Or(err, results.Finish(frames.Size(result))); err != nil {
		return nil, err
	}
	if format == backend.DataFrameFormat_ARROW {
		return zerocopy.Send(ctx, stored.RefID, result, func(bytes int) func() {
			return d.engine.Sending(defaults.Purpose, bytes)
		})
	}
	return toSDK(result)
}

func toSDK(result []*frames.Frame) (data.Frames, error) {
	converted, errs := make(data.Frames, len(result)), make([]error, len(result))
	for i, frame := range result {
		converted[i], errs[i] = frame.SDK()
	}
	return converted, errors.Join(errs...)
}
