// Package engine answers one validated query. It gives the query its deadline
// and limits, runs identical reads once, and hands it to the code for its kind:
// SQL, the builder, or one of the official plugin's shapes.
package engine
