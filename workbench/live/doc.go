// Package live shares a plugin's streams as Grafana Live does: one run for each channel, started by its
// first subscriber, run again when it fails, and cancelled a while after the last subscriber has left.
package live
