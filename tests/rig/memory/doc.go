// Package memory is a plant without a server: a schema and a source of points for the builder, in both data models.
//
// A machine's signal is the series root.t.plant.<site>.<machine>.<signal>, and a field of the table t.plant, whose tags
// are site and machine.
package memory
