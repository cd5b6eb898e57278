// Package official reads what Apache's own Grafana plugin stored: its three
// query shapes and its variable queries. It writes and runs their SQL, gives their
// results that plugin's field names and wide frames, and converts a stored
// query to this plugin's fields.
package official
