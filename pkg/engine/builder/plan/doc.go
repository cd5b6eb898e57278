// Package plan turns a builder query into one value that says all that is to be worked out. It holds every default,
// refuses what has no meaning, and does no I/O.
package plan
