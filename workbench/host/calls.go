package host

import (
	"context"
	"errors"
	"io"

	"github.com/grafana/grafana-plugin-sdk-go/backend"
	"github.com/grafana/grafana-plugin-sdk-go/genproto/pluginv2"
)

var (
	_ backend.QueryDataHandler      = (*Plugin)(nil)
	_ backend.CheckHealthHandler    = (*Plugin)(nil)
	_ backend.CallResourceHandler   = (*Plugin)(nil)
	_ backend.CollectMetricsHandler = (*Plugin)(nil)
	_ backend.StreamHandler         = (*Plugin)(nil)
)

// QueryData runs a request's queries and decodes their frames.
func (p *Plugin) QueryData(ctx context.Context, req *backend.QueryDataRequest) (*backend.QueryDataResponse, error) {
	raw, err := p.QueryDataRaw(ctx, req)
	if err != nil {
		return nil, err
	}
	return backend.FromProto().ConsumeQueryDataResponse(raw)
}

// QueryDataRaw gives the answer as it crossed the wire, its frames still in Arrow.
func (p *Plugin) QueryDataRaw(ctx context.Context, req *backend.QueryDataRequest) (*pluginv2.QueryDataResponse, error) {
	return p.data.QueryData(ctx, backend.ToProto().QueryDataRequest(req))
}

// CheckHealth is the config page's "Save & test".
func (p *Plugin) CheckHealth(ctx context.Context, req *backend.CheckHealthRequest) (*backend.CheckHealthResult, error) {
	res, err := p.diagnostics.CheckHealth(ctx, &pluginv2.CheckHealthRequest{
		PluginContext: backend.ToProto().PluginContext(req.PluginContext),
		Headers:       req.Headers,
	})
	if err != nil {
		return nil, err
	}
	return backend.FromProto().CheckHealthResponse(res), nil
}

// CollectMetrics gives the process's metrics in Prometheus' text format.
func (p *Plugin) CollectMetrics(ctx context.Context, req *backend.CollectMetricsRequest) (*backend.CollectMetricsResult, error) {
	res, err := p.diagnostics.CollectMetrics(ctx, backend.ToProto().CollectMetricsRequest(req))
	if err != nil {
		return nil, err
	}
	return backend.FromProto().CollectMetricsResponse(res), nil
}

// CallResource hands each chunk of the answer to sender. The first has the status and the headers.
func (p *Plugin) CallResource(ctx context.Context, req *backend.CallResourceRequest, sender backend.CallResourceResponseSender) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	chunks, err := p.resource.CallResource(ctx, backend.ToProto().CallResourceRequest(req))
	if err != nil {
		return err
	}
	return each(chunks.Recv, func(chunk *pluginv2.CallResourceResponse) error {
		return sender.Send(backend.FromProto().CallResourceResponse(chunk))
	})
}

// Resource is CallResource with the chunks joined into one answer.
func (p *Plugin) Resource(ctx context.Context, req *backend.CallResourceRequest) (*backend.CallResourceResponse, error) {
	var whole *backend.CallResourceResponse
	err := p.CallResource(ctx, req, backend.CallResourceResponseSenderFunc(func(chunk *backend.CallResourceResponse) error {
		if whole == nil {
			whole = chunk
		} else {
			whole.Body = append(whole.Body, chunk.Body...)
		}
		return nil
	}))
	if err == nil && whole == nil {
		err = errors.New("The plugin sent no answer to the resource call.")
	}
	return whole, err
}

// SubscribeStream asks whether a viewer may join a channel.
func (p *Plugin) SubscribeStream(ctx context.Context, req *backend.SubscribeStreamRequest) (*backend.SubscribeStreamResponse, error) {
	res, err := p.stream.SubscribeStream(ctx, backend.ToProto().SubscribeStreamRequest(req))
	if err != nil {
		return nil, err
	}
	return backend.FromProto().SubscribeStreamResponse(res), nil
}

// PublishStream asks whether a viewer may write to a channel.
func (p *Plugin) PublishStream(ctx context.Context, req *backend.PublishStreamRequest) (*backend.PublishStreamResponse, error) {
	res, err := p.stream.PublishStream(ctx, backend.ToProto().PublishStreamRequest(req))
	if err != nil {
		return nil, err
	}
	return backend.FromProto().PublishStreamResponse(res), nil
}

// RunStream feeds a channel's packets to sender until the plugin ends the stream or ctx is done.
func (p *Plugin) RunStream(ctx context.Context, req *backend.RunStreamRequest, sender *backend.StreamSender) error {
	return p.RunStreamFunc(ctx, req, sender.SendJSON)
}

// RunStreamFunc is RunStream for callers that want each packet's JSON.
func (p *Plugin) RunStreamFunc(ctx context.Context, req *backend.RunStreamRequest, receive func(packet []byte) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	packets, err := p.stream.RunStream(ctx, backend.ToProto().RunStreamRequest(req))
	if err != nil {
		return err
	}
	return each(packets.Recv, func(packet *pluginv2.StreamPacket) error { return receive(packet.Data) })
}

func each[T any](next func() (T, error), use func(T) error) error {
	for {
		message, err := next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if err := use(message); err != nil {
			return err
		}
	}
}
