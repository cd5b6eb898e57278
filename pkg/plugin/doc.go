// Package plugin holds Grafana's entry points: queries, the health check,
// resources and live streams. It translates, and leaves the work to the
// packages below it.
package plugin
