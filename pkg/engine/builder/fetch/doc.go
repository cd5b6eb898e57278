// Package fetch is the source that asks an IoTDB server. It writes and runs the builder's statements, and works around
// the server's faults.
package fetch
