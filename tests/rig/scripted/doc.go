// Package scripted is a fake IoTDB server that answers each statement as a test tells it to.
// It is built on Apache's generated Thrift stubs and on nothing of the plugin's.
//
// A Network connects to it in memory, so a test under testing/synctest passes minutes in milliseconds.
// Listen puts it on a loopback port, for the built binary.
package scripted
