// Package hidden tests that nothing of the server's own databases reaches a user. It asks a server of its own the same
// questions before and after those databases exist.
package hidden
