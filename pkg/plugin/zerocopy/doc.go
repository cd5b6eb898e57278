// Package zerocopy sends frames that are already Arrow without copying them. The SDK takes
// only its own frames, and would copy every value three more times. On the benchmark's reads of
// 1,000,000 points, that takes 1.5 to 2 times as long, and 1.7 to 2.1 times the memory.
//
// Send keeps a result here and returns a placeholder: one empty frame. The placeholder
// goes through all of the SDK's middleware, so logs, traces, metrics and error
// handling stay as they are. When gRPC writes the response, this package's
// codec replaces the placeholder with the result.
package zerocopy
