// Package builder answers builder queries, with one file for each read mode.
// Package resolve finds the series, package fetch reads them, and package held merges a device's signals.
package builder
