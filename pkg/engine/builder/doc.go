// Package builder answers builder queries, with one file for each read mode.
// Package resolve finds the series, and package fetch reads them.
package builder
