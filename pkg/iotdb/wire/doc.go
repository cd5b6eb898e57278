// Package wire carries Thrift calls over one socket, in place of Thrift's own
// framed transport. A reply is read once into a reused buffer and its binary
// fields point into that buffer. Sending and receiving are separate steps, so
// the server prepares the next page while the last is decoded, and a read that
// a context interrupted can be resumed.
package wire
