// Package live follows a builder query and reports the points that arrive.
//
// Each poll asks for every series' last point, and reads only what lies between
// that and the series' last point of the poll before. No series is measured
// against another's clock, and a poll that fails loses nothing.
//
// A tail knows nothing of its viewers. It sends a Message after every poll; a
// viewer reads its range after the first one, and lays the later ones over that.
package live
