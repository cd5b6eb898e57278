// Package fetch writes and runs the statements of a builder query, and alone knows their SQL and the
// server's faults. The server works out each bucket where it gets it right. Elsewhere the points stream
// through package aggregate, so memory follows the result and not the range. Finished buckets are cached
// from one refresh to the next. Every name and condition that it is given has been quoted or checked.
package fetch
