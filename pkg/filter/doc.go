// Package filter holds one filter with its variables put in, and applies it
// in two ways that agree: as a test of a label's value, or as a condition in SQL.
package filter
