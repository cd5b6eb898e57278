// Package engine answers one validated query. It gives the query its deadline
// and limits, runs identical reads once, and hands it to the package for its kind.
package engine
