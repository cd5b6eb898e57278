// Package resolve finds the series that a builder query names, gives them their labels,
// and sorts them into batches that one statement can read.
package resolve
