// Package interpolate puts the request into a query's text: macros, dashboard
// variables and ad hoc filters. A value is written as the place it stands at
// needs it, so that it cannot change the statement's structure.
//
// SQL goes through these steps: raw variables are pasted in; the text is scanned
// into atoms; each variable gets a slot that knows its place; the slots are
// written for each combination of values; and empty lists are mended.
package interpolate
