// Package iotdb is the client: pooled sessions over one or more nodes, reads
// that stream columns, retries where they are safe, and the one place that
// knows how server versions differ. It knows nothing of Grafana.
package iotdb
