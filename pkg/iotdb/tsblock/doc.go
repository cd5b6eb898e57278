// Package tsblock decodes IoTDB's result formats into columns: the TsBlock of
// 1.x and 2.x, and the data sets of 0.12 and 0.13. It reuses the columns'
// memory, and trusts no length it reads: corrupt input is an error, never a
// panic or a large allocation.
package tsblock
