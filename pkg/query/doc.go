// Package query turns a stored query and the request around it into one
// validated value. testdata/model.json describes the stored fields once, and
// tests hold this package and the frontend's model to it.
package query
