// Package frames shapes columns into Grafana's data frames: labelled series,
// tables and log lines. It also names labels and orders series. It writes Arrow
// straight from the columns, because the SDK's frames would copy each value
// twice: see package zerocopy for what that gains. It does no I/O.
package frames
