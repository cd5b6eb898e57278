// Package frames shapes columns into Grafana's data frames: labelled series,
// tables and log lines. It keeps the columns as they were decoded and writes
// Arrow straight from them, because the SDK's frames would copy each value
// twice. It does no I/O.
package frames
