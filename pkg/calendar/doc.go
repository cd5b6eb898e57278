// Package calendar divides time by the clock and calendar of a zone. IoTDB's own
// day buckets are always 24 hours long, so the plugin decides where buckets
// start and asks the server only for runs of equal ones. Times are epoch
// milliseconds.
package calendar
