// Package settings turns what Grafana stores for a data source, JDBC URLs and
// the official plugin's settings included, into one validated value.
package settings
