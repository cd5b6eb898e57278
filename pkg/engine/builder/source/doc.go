// Package source declares where facts about points come from: the points, the nearest one, and summaries. The server,
// the SQL preview and the tests' memory are sources. None of them works out an answer.
package source
