// Package engine tests what builder queries mean. Each test runs in memory, and unchanged on the real servers in both
// data models.
//
// The scripts in testdata state results for a few readings. The property test draws all options together, and checks
// them against plain arithmetic.
package engine
