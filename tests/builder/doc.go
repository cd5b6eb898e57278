// Package builder tests builder queries through the built binary, against plain
// arithmetic on the points that each test writes to the real servers.
package builder
