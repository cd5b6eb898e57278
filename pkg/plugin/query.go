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
	"github.com/native-iotdb/native-iotdb-datasource/pkg/plugin/parcel"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/query"
	"github.com/native-iotdb/native-iotdb-datasource/pkg/read"
)

// QueryData runs a request's queries side by side. Each fails alone.
func (d *DataSource) QueryData(ctx context.Context, request *backend.QueryDataRequest) (*backend.QueryDataResponse, error) {
	response := backend.NewQueryDataResponse()
	if d.invalid != nil {
		for _, stored := range request.Queries {
			response.Responses[stored.RefID] = failedResponse(ctx, d.invalid)
		}
		return response, nil
	}
	ctx, results := d.engine.StartRequest(ctx, len(request.Queries))
	defer results.Close()

	around := d.queryContext()
	around.SkipCache = header(request, "X-Cache-Skip")
	if header(request, "FromAlert") {
		around.Purpose = query.Alert
	} else if header(request, "X-Grafana-From-Expr") {
		around.Purpose = query.Expression
	}

	answers := make([]backend.DataResponse, len(request.Queries))
	var running sync.WaitGroup
	for i, stored := range request.Queries {
		run := func() {
			sent, err := d.answer(ctx, stored, around, request.Format, results)
			if answers[i].Frames = sent; err != nil {
				answers[i] = failedResponse(ctx, err)
			}
		}
		if i < len(answers)-1 {
			running.Go(run)
		} else {
			run() // Growing one more goroutine's stack shows in a read of a few milliseconds.
		}
	}
	running.Wait()

	for i, stored := range request.Queries {
		response.Responses[stored.RefID] = answers[i]
	}
	return response, nil
}

func (d *DataSource) queryContext() query.Context {
	return query.Context{Database: d.settings.Database, Zone: d.settings.Zone, AllowJexl: d.settings.AllowJexl}
}

// header reports whether a header is on. Grafana puts "http_" before those that it forwards.
func header(request *backend.QueryDataRequest, name string) bool {
	for key, value := range request.Headers {
		if strings.EqualFold(strings.TrimPrefix(key, "http_"), name) {
			return value != "" && !strings.EqualFold(value, "false")
		}
	}
	return false
}

func (d *DataSource) run(ctx context.Context, stored backend.DataQuery, around query.Context) (answer []*frames.Frame, err error) {
	defer read.Recover(&err)
	q, err := query.Parse(stored, around)
	if err != nil {
		return nil, err
	}
	return d.engine.Run(ctx, q)
}

func (d *DataSource) answer(
	ctx context.Context, stored backend.DataQuery, around query.Context, format backend.DataFrameFormat, results *read.Request,
) (sent data.Frames, err error) {
	defer read.Recover(&err)
	answer, err := d.run(ctx, stored, around)
	if err := cmp.Or(err, results.Finish(frames.Size(answer))); err != nil {
		return nil, err
	}
	if format == backend.DataFrameFormat_ARROW {
		return parcel.Send(ctx, stored.RefID, answer, d.engine.Sending)
	}
	return toSDK(answer)
}

func toSDK(answer []*frames.Frame) (data.Frames, error) {
	converted, errs := make(data.Frames, len(answer)), make([]error, len(answer))
	for i, frame := range answer {
		converted[i], errs[i] = frame.SDK()
	}
	return converted, errors.Join(errs...)
}
