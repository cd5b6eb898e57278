// Package expr runs Grafana's server-side expressions (reduce, math and threshold) over a plugin's frames.
//
// It is as strict as Grafana about what frames it takes, and has Grafana's rules for pairing labels and for
// null, NaN and No Data, since those decide whether a rule fires.
package expr
