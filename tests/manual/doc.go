// Package manual runs the examples of the READMEs and of docs/ against the demo.
//
// A block fenced as "sql tree" or "sql table" is one query that must return data. A block fenced as "yaml"
// is a provisioning file. Other blocks are not run.
package manual
