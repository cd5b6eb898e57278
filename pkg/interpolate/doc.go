// Package interpolate puts the request into a query's text: macros, dashboard
// variables and ad hoc filters. A value is written as the place it stands at
// needs it, so that it cannot change the statement's structure.
package interpolate
