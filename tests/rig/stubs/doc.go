// Package stubs talks to IoTDB through Apache's generated Thrift stubs and nothing of the plugin's.
//
// Tests load data and read it back with it, so that a fault in the plugin's client cannot hide itself.
// The benchmark measures its floor with it.
package stubs
