// Package faults tests the built plugin with a faulty network before a real
// server, with a server that restarts, and under more load than it has connections.
package faults
