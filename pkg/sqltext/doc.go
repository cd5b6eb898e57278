// Package sqltext holds IoTDB's lexical rules: tokens, quoting, paths, scripts, limits
// and the read-only check. It knows nothing of Grafana or of the wire, and
// whatever puts a user's text into a statement goes through it.
package sqltext
