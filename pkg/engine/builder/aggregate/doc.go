// Package aggregate is the table of aggregates, and the partial results that they are worked out from. It does no I/O,
// and knows nothing of holding: package timeline says which points, steps and time belong to which bucket.
package aggregate
