// Package outline reads the broad shape of a statement that a user wrote: its
// select items, where it reads from and how it groups. Labels are decided from
// that shape and never from the rows. It is no parser: the server judges the
// statement, and an outline of a faulty one is merely incomplete.
package outline
