// Package refresh tests that reused buckets and shared reads never change an answer.
package refresh
