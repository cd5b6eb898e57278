// Package limits runs the statements of one query under that query's limits, and
// keeps a data source's large results within a memory budget.
package limits
