// Package read runs the statements of one query under that query's limits, and
// keeps a data source's large answers within a memory budget.
package read
