// Package catalog tests the routes that the editors read the schema through,
// on the built binary and on every server version.
package catalog
