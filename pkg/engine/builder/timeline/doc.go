// Package timeline is the one definition of holding. It takes a device's signals in order of time, ends each value
// where it stops holding, as at an outage, works out formulas and conditions, and hands the outcome to a consumer:
//
//	source → Reader → Timeline (hold, derive, group) → Bucketer, Episodes, Sampler or Lines
//
// A point before or after the range is a point like any other. Only the consumers know what to make of it.
package timeline
