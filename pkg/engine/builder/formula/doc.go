// Package formula parses a formula's expression, and evaluates it on columns. The expression is never
// sent to a server. A missing input or a division by zero gives null. It does no I/O.
package formula
