package iotdb

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/trace"
)

const metricPrefix = "grafana_plugin_iotdb_"

func counter(name, help string, labels ...string) *prometheus.CounterVec {
	return promauto.NewCounterVec(prometheus.CounterOpts{Name: metricPrefix + name, Help: help},
		append([]string{"datasource"}, labels...))
}

func histogram(name, help string, labels ...string) *prometheus.HistogramVec {
	options := prometheus.HistogramOpts{Name: metricPrefix + name, Help: help,
		Buckets: prometheus.ExponentialBuckets(0.001, 4, 9)}
	return promauto.NewHistogramVec(options, append([]string{"datasource"}, labels...))
}

var (
	durations = histogram("statement_duration_seconds", "Time for one statement, with queueing and retries.", "model",
		"outcome")
	queueTimes = histogram("pool_wait_seconds", "Time that a statement waited for a connection.")
	rowsRead   = counter("rows_total", "Rows read from IoTDB.")
	bytesRead  = counter("received_bytes_total", "Bytes of results read from IoTDB.")
	retries    = counter("retries_total", "Reads that were run again.", "cause")
	logins     = counter("logins_total", "Attempts to open a session.", "outcome")
	kills      = counter("killed_queries_total", "Abandoned queries stopped with KILL QUERY.")
	joins      = counter("shared_queries_total", "Queries that joined an identical one that was already running.")
)

// CountSharedQuery notes a query that takes the result of one that is already running, and so sends no statement.
func (c *Client) CountSharedQuery() { joins.WithLabelValues(c.config.Name).Inc() }

// record gathers one statement's figures for its span, metrics and log line.
// The SQL is left out of all three: a script may hold a password.
type record struct {
	config      *Config
	span        trace.Span
	model       Model
	start       time.Time
	queued      time.Duration
	node        string
	rows, bytes int64
	retries     int
}

func (c *Client) observe(ctx context.Context, operation string, statement Statement) (context.Context, *record) {
	ctx, span := otel.Tracer("iotdb").Start(ctx, "iotdb."+operation, trace.WithSpanKind(trace.SpanKindClient))
	return ctx, &record{config: c.config, span: span, model: statement.state().model, start: time.Now()}
}

func (r *record) read(rows *Rows) {
	r.node, r.rows, r.bytes = rows.session.node.address, r.rows+rows.rows, r.bytes+rows.bytes
}

func (r *record) retry(cause *Error) {
	r.retries++
	retries.WithLabelValues(r.config.Name, string(cause.Kind)).Inc()
	r.span.AddEvent("retry", trace.WithAttributes(attribute.String("error.type", string(cause.Kind))))
	if r.retries == 1 {
		r.config.Log.Info("Retrying a read", "node", r.node, "error", cause.Error())
	}
}

func (r *record) finish(err error) {
	name, took, result := r.config.Name, time.Since(r.start), "ok"
	if failed, ok := errors.AsType[*Error](err); ok {
		result = outcome(failed)
	} else if err != nil {
		result = "stopped"
	}
	durations.WithLabelValues(name, string(r.model), result).Observe(took.Seconds())
	queueTimes.WithLabelValues(name).Observe(r.queued.Seconds())
	rowsRead.WithLabelValues(name).Add(float64(r.rows))
	bytesRead.WithLabelValues(name).Add(float64(r.bytes))
	if r.span.IsRecording() {
		r.span.SetAttributes(
			attribute.String("db.system.name", "iotdb"), attribute.String("server.address", r.node),
			attribute.String("iotdb.model", string(r.model)), attribute.Int64("db.response.returned_rows", r.rows),
			attribute.Int64("iotdb.received_bytes", r.bytes), attribute.Int("iotdb.retries", r.retries),
			attribute.Float64("iotdb.pool_wait_seconds", r.queued.Seconds()),
		)
		if err != nil {
			r.span.SetStatus(codes.Error, result)
		}
	}
	r.span.End()
	// The plugin SDK sends every line to Grafana, whatever its level, so quick successes are not logged.
	if err != nil || took > slowStatement {
		r.config.Log.Debug("Statement ended", "outcome", result, "node", r.node, "model", r.model,
			"duration", took.String(), "queued", r.queued.String(), "rows", r.rows, "retries", r.retries)
	}
}

const slowStatement = 100 * time.Millisecond

func outcome(err *Error) string {
	if err == nil {
		return "ok"
	}
	return string(err.Kind)
}

// liveClients holds the clients that are not closed. Their pools are read when metrics are collected.
var liveClients sync.Map

var poolUse = prometheus.NewDesc(metricPrefix+"pool_connections",
	"Connections that are open or busy, the limit, and statements that are waiting.", []string{"datasource", "state"}, nil)

type poolCollector struct{}

func init() { prometheus.MustRegister(poolCollector{}) }

func (poolCollector) Describe(out chan<- *prometheus.Desc) { out <- poolUse }

func (poolCollector) Collect(out chan<- prometheus.Metric) {
	// After a change of settings, two clients have the same name for a moment.
	sums := map[[2]string]int{}
	for key := range liveClients.Range {
		c := key.(*Client)
		name := c.config.Name
		sums[[2]string{name, "open"}] += c.connector.sessions()
		sums[[2]string{name, "busy"}] += int(c.pool.slots.Stat().AcquiredResources())
		sums[[2]string{name, "waiting"}] += int(c.pool.waiting.Load())
		sums[[2]string{name, "limit"}] += c.config.MaxConnections
	}
	for labels, sum := range sums {
		out <- prometheus.MustNewConstMetric(poolUse, prometheus.GaugeValue, float64(sum), labels[:]...)
	}
}
