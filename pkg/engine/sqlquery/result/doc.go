// Package result shapes what a hand-written statement returns. A Plan, made
// from the statement's outline and the result's header, says which columns are
// the time, the labels and the values; the rows are then split into series
// block by block, or kept as a table.
package result
