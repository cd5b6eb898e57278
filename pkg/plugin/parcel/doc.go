// Package parcel gets frames that are already Arrow past the SDK, which takes
// only its own frames and would copy every value three more times.
//
// Send keeps an answer here and returns a ticket: one empty frame. The ticket
// goes through all of the SDK's middleware, so logs, traces, metrics and error
// handling stay as they are. When gRPC writes the response, this package's
// codec puts the answer in the ticket's place, and gRPC sends the columns from
// where they lie.
package parcel
