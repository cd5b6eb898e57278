// Package aggregate does the arithmetic of buckets. It keeps a few partial results
// for each bucket, which come from a stream of points or ready-made from the
// server. A bucket's partial results do not depend on its neighbours, so a
// range can be read in parts, cached, and combined across devices. Times are
// in the server's ticks.
package aggregate
