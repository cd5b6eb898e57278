// Package held merges the signals of one device in order of time, each starting from its last point before
// the range. It works out which rows meet the conditions, and hands them to a consumer that makes points,
// samples, buckets or episodes of them. Memory follows the result, not the range. It does no I/O, and its
// times are in the server's ticks.
package held
