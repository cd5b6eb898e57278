// Package official tests queries as the official IoTDB plugin stored them,
// through the built binary: its field names must stay, and its faults must not.
package official
