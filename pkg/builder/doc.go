// Package builder answers builder queries. It looks up the series, sorts them
// into batches that one statement can read, and has the server work out each
// bucket where the server gets it right. Elsewhere it streams the points
// through package reduce, so memory follows the answer and not the range. It
// also keeps finished buckets from one refresh to the next.
package builder
