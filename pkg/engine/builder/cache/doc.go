// Package cache keeps finished buckets from one refresh to the next, for as long as the source still seems to have the
// points that they came from.
package cache
