// Package sql tests hand-written SQL through the built binary against real
// servers: types, macros, variables, formats, labels and the read-only rule.
package sql
