// Package variables answers the variables that are picked from the schema without
// SQL: nodes, devices, measurements, tag values, databases, tables and columns.
package variables
