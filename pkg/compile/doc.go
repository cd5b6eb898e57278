// Package compile writes the statements of a builder query. It keeps clear of
// the faults that servers have, and does no I/O. Every name and condition that
// it is given has already been quoted or checked.
package compile
