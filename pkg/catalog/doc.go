// Package catalog answers questions about a server's schema: which series a
// pattern matches, what lies below a node, and what a table holds. It serves
// the builder, the series browser, completion, variables and ad hoc filters,
// gives the same results on every server version, and only ever reads.
package catalog
