package client

import (
	"testing"

	"github.com/stretchr/testify/require"
	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"
	"go.opentelemetry.io/otel/trace/noop"

	"github.com/native-iotdb/native-iotdb-datasource/tests/rig"
)

func TestEachStatementIsASpanUnderTheCallers(t *testing.T) {
	device, _, _ := ramp(t, rig.V2, 3000)
	recorder := tracetest.NewSpanRecorder()
	otel.SetTracerProvider(trace.NewTracerProvider(trace.WithSpanProcessor(recorder)))
	defer otel.SetTracerProvider(noop.NewTracerProvider())
	ctx, request := otel.Tracer("test").Start(t.Context(), "request")
	c := open(t, rig.V2.Address)

	_, err := tryRead(ctx, c, tree("select v from "+device))
	require.NoError(t, err)
	_, err = tryRead(ctx, c, tree("selec"))
	require.Error(t, err)

	spans := recorder.Ended()
	require.Len(t, spans, 2)
	require.Equal(t, request.SpanContext().SpanID(), spans[0].Parent().SpanID())
	require.Contains(t, spans[0].Attributes(), attribute.Int64("db.response.returned_rows", 3000))
	require.Equal(t, trace.Status{Code: codes.Error, Description: "syntax"}, spans[1].Status())
}
